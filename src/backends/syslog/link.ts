/** What a connection tells the outbox. It says nothing more after `down`. */
export interface LinkEvents {
  /** It can take records, or take more. */
  ready(): void;
  /** The oldest `count` records that it was given are out of our hands. */
  sent(count: number): void;
  down(error: unknown): void;
}

/** One connection. It keeps the process alive only when asked to. */
export interface Link {
  /** Whether it takes another record now. */
  readonly isReady: boolean;
  /** How many of the records not yet reported as sent will arrive even if the process exits now. */
  readonly safe: number;
  send(record: Buffer): void;
  hold(keepsAlive: boolean): void;
  close(): void | Promise<void>;
}

export interface Transport {
  connect(events: LinkEvents): Link;
  /** Sends without the event loop, for a process that is exiting. Throws if it cannot. */
  sendNow(records: readonly Buffer[]): void;
}

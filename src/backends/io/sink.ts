/** Takes whole records and gets their bytes out, in order. Failures go to the dispatcher's BackendHost. */
export interface Sink {
  /** `records` says how many reports `data` holds, for the count of those lost. */
  write(data: string | Buffer, records: number): void;
  flush(): void | Promise<void>;
  close(): void | Promise<void>;
  isBusy?(): boolean;
}

export function queueFull(): Error {
  return Object.assign(new Error('its queue is full, so reports are being dropped'), { code: 'ENOBUFS' });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

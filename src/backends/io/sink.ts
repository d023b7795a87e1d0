import type { BackendHost } from '../../dispatch/backend';

/** The part of the host that is told what became of records. */
export type Tally = Pick<BackendHost, 'written' | 'dropped' | 'fail'>;

/** Takes whole records and gets their bytes out, in order. It tells the host of each, and never throws. */
export interface Sink {
  /** `records` says how many reports `data` holds. Bytes are the caller's again when this returns. */
  write(data: string | Uint8Array, records: number): void;
  flush(): void | Promise<void>;
  /** The last, synchronous try. */
  exit(): void;
  close(): void | Promise<void>;
}

export function queueFull(): Error {
  return Object.assign(new Error('its queue is full, so reports are being dropped'), { code: 'ENOBUFS' });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Whether the reader of a pipe or socket has left. Windows may say EOF, and macOS ENOTCONN. */
export function isHangUp(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF'].includes(codeOf(error) ?? '');
}

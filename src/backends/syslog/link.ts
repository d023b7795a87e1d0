import { readSync } from 'node:fs';
import type { Socket } from 'node:net';

/** What became of the oldest records that a transport was given. */
export interface Receipts {
  sent(count: number): void;
  /** They were refused, or cannot be known to have arrived. To send them again could double them. */
  lost(count: number, error: unknown): void;
}

/** What a connection tells the outbox, never from within `connect` or `send`. */
export interface LinkEvents extends Receipts {
  /** It can take records, or take more. */
  ready(): void;
  /** It has ended, in good order if there is no error. Records without a receipt have not left. */
  down(error?: unknown): void;
}

/** One connection. It does not keep the process alive while it is idle. */
export interface Link {
  /** Whether it takes another record now. */
  readonly isReady: boolean;
  send(record: Buffer): void;
  /** Ends at once, and goes `down` for this reason. */
  abort(error: Error): void;
  /** Ends in good order. Rejects if the server leaves it in doubt that it has read all. */
  close(): void | Promise<void>;
  /** Gives the receipts that it can without the event loop. Throws if another attempt has no hope. */
  exit(): void;
}

export interface Transport {
  connect(events: LinkEvents): Link;
  /** Sends without the event loop, for a process that is exiting. Throws if it cannot send all. */
  sendNow(records: readonly Buffer[], receipts: Receipts): void;
}

/** Failures are told apart, and each kind is announced, by their code. */
export function failure(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** What Node shows of a socket only on its private handle, which for TLS lies under another. */
interface Handle {
  readonly fd?: number;
  readonly writeQueueSize?: number;
  readonly _parent?: Handle;
}

function handleOf(socket: Socket): Handle {
  const handle = (socket as { _handle?: Handle | null })._handle;
  return handle?._parent ?? handle ?? {};
}

/** Whether the kernel lacks a part of what was written. `writableLength` also counts what TLS has yet to confirm. */
export function isMidRecord(socket: Socket): boolean {
  return (handleOf(socket).writeQueueSize ?? socket.writableLength) > 0;
}

/** Reads without the event loop: nothing for now, as always on Windows, is `undefined`, and the end is empty. */
export function readNow(socket: Socket): Buffer | undefined {
  const descriptor = handleOf(socket).fd ?? -1;
  if (descriptor < 0) return undefined;
  const bytes = Buffer.allocUnsafe(65_536);
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}

import type { Writable } from 'node:stream';
import { hub } from '../../dispatch/hub';
import { LIMITS } from '../../support/limits';
import { isThenable } from '../../support/wait';
import { queueFull, type Sink, type Tally } from './sink';

/** What the stream keeps for each write beside its bytes. */
const OVERHEAD = 200;

/** A writable stream, or any other object with `write()`. */
export type Writer = Pick<Writable, 'write'> & Partial<Writable> & { flushSync?(): void };

/** Writes one chunk, and calls `done` when it is out or has failed. */
export type Send = (data: string | Uint8Array, done: (error?: unknown) => void) => void;

interface Write {
  readonly records: number;
  readonly size: number;
}

/** Runs a stream's `write`, marked as ours so that `capture()` lets it pass. If it throws, the records are dropped. */
export function writeToStream(write: () => void, records: number, host: Tally): boolean {
  hub.writing++;
  try {
    write();
    return true;
  } catch (error) {
    host.fail(error);
    host.dropped(records);
    return false;
  } finally {
    hub.writing--;
  }
}

/** A stream calls back. Any other writer is done when it returns, or when the promise that it returns has settled. */
function sendTo(writer: Writer): Send {
  const callsBack = writer.writableLength !== undefined || (writer.on && writer.write.length >= 2);
  if (callsBack) return (data, done) => writer.write(data, done);
  return (data, done) => {
    // What looks like a stream may call a callback that it does not declare, as `write(...args)` can.
    const result: unknown = writer.on ? writer.write(data, done) : writer.write(data);
    if (!isThenable(result)) return done();
    result.then(
      () => done(),
      (error: unknown) => done(error || new Error('write() was rejected')),
    );
  };
}

/** The application's writable. It stays the application's: it is never ended here. */
export class StreamSink implements Sink {
  readonly #stream: Writer;
  readonly #host: Tally;
  readonly #send: Send;
  /** Whether the stream's `writableLength` tells what it has yet to write. */
  readonly #hasLength: boolean;
  readonly #onError = (error: unknown): void => this.#host.fail(error);
  readonly #flushes: (() => void)[] = [];
  /** The writes that have not called back. */
  readonly #unfinished = new Set<Write>();
  #unfinishedSize = 0;

  /** `send` is for a stream whose `write` has been replaced. */
  constructor(stream: Writer, host: Tally, send?: Send) {
    this.#stream = stream;
    this.#host = host;
    this.#send = send ?? sendTo(stream);
    this.#hasLength = !send && stream.writableLength !== undefined;
    stream.on?.('error', this.#onError);
  }

  write(data: string | Uint8Array, records: number): void {
    if (this.#held + this.#unfinished.size * OVERHEAD > LIMITS.queue) {
      this.#host.fail(queueFull());
      return this.#host.dropped(records);
    }
    const write = { records, size: data.length };
    this.#unfinished.add(write);
    this.#unfinishedSize += write.size;
    const send = (): void => this.#send(data, (error) => this.#finish(write, error));
    if (!writeToStream(send, records, this.#host)) this.#forget(write);
  }

  flush(): void | Promise<void> {
    this.#flushWriter();
    if (this.#unfinished.size > 0) return new Promise((resolve) => this.#flushes.push(resolve));
  }

  /** A stream that writes at once still calls back in a later tick, which will not come. */
  exit(): void {
    this.#flushWriter();
    if (this.#held !== 0 || !this.#stream.writable) return;
    for (const write of this.#unfinished) this.#finish(write);
  }

  close(): void {
    // A stream emits its error some time after the write that met it, and without a listener that is fatal.
    if (!this.#stream.errored && this.#unfinished.size === 0) this.#stream.off?.('error', this.#onError);
  }

  /** How much the stream has yet to write. */
  get #held(): number {
    return this.#hasLength ? (this.#stream.writableLength as number) : this.#unfinishedSize;
  }

  /** A writer that collects lines by itself, as pino's destinations do, has to be asked to write them. */
  #flushWriter(): void {
    try {
      if (!this.#stream.destroyed) this.#stream.flushSync?.();
    } catch (error) {
      this.#host.fail(error);
    }
  }

  /** Returns whether the write was still unfinished. */
  #forget(write: Write): boolean {
    if (!this.#unfinished.delete(write)) return false;
    this.#unfinishedSize -= write.size;
    return true;
  }

  #finish(write: Write, error?: unknown): void {
    if (!this.#forget(write)) return;
    if (error) {
      this.#host.fail(error);
      this.#host.dropped(write.records);
    } else this.#host.written(write.records);
    if (this.#unfinished.size === 0) for (const resolve of this.#flushes.splice(0)) resolve();
  }
}

import type { Writable } from 'node:stream';
import type { BackendHost } from '../../dispatch/backend';
import { hub } from '../../dispatch/hub';
import { LIMITS } from '../../support/limits';
import { queueFull, type Sink } from './sink';

/** What the stream keeps for each write beside its bytes. */
const OVERHEAD = 200;

export type Done = (error?: Error | null) => void;

/** Runs a stream's `write`, marked as ours so that `capture()` lets it pass. If it throws, the records are dropped. */
export function writeToStream(write: () => void, records: number, host: BackendHost): boolean {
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

/** The application's writable. It stays the application's: it is never ended here. */
export class StreamSink implements Sink {
  readonly #stream: Writable;
  readonly #host: BackendHost;
  readonly #onError = (error: unknown): void => this.#host.fail(error);
  readonly #flushes: (() => void)[] = [];
  /** The writes that have not called back. */
  readonly #unfinished = new Set<{ readonly records: number }>();

  constructor(stream: Writable, host: BackendHost) {
    this.#stream = stream;
    this.#host = host;
    stream.on('error', this.#onError);
  }

  write(data: string | Uint8Array, records: number): void {
    const stream = this.#stream;
    if (this.held + this.#unfinished.size * OVERHEAD > LIMITS.queue) {
      this.#host.fail(queueFull());
      return this.#host.dropped(records);
    }
    const write = { records };
    this.#unfinished.add(write);
    if (!writeToStream(() => this.send(data, (error) => this.#finish(write, error)), records, this.#host)) {
      this.#unfinished.delete(write);
    } else if (stream.writableLength === undefined && stream.write.length < 2) {
      // It only looks like a stream, and takes no callback.
      this.#finish(write);
    }
  }

  flush(): void | Promise<void> {
    if (this.#unfinished.size > 0) return new Promise((resolve) => this.#flushes.push(resolve));
  }

  /** A stream that writes at once still calls back in a later tick, which will not come. */
  exit(): void {
    if (this.held !== 0 || !this.#stream.writable) return;
    for (const write of this.#unfinished) this.#finish(write);
  }

  close(): void {
    // A stream emits its error some time after the write that met it, and without a listener that is fatal.
    if (!this.#stream.errored && this.#unfinished.size === 0) this.#stream.off?.('error', this.#onError);
  }

  /** How much the stream has yet to write. */
  protected get held(): number {
    return this.#stream.writableLength;
  }

  protected send(data: string | Uint8Array, done: Done): void {
    this.#stream.write(data, done);
  }

  #finish(write: { readonly records: number }, error?: Error | null): void {
    if (!this.#unfinished.delete(write)) return;
    if (error) {
      this.#host.fail(error);
      this.#host.dropped(write.records);
    } else this.#host.written(write.records);
    if (this.#unfinished.size === 0) for (const resolve of this.#flushes.splice(0)) resolve();
  }
}

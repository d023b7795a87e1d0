import type { Writable } from 'node:stream';
import type { BackendHost } from '../../dispatch/backend';
import { LIMITS } from '../../support/limits';
import { codeOf, queueFull, type Sink } from './sink';

/** What the stream keeps for each write beside its bytes. */
const OVERHEAD = 200;

/** The application's writable. It stays the application's: it is never ended here. */
export class StreamSink implements Sink {
  readonly #stream: Writable;
  readonly #host: BackendHost;
  readonly #onError: (error: unknown) => void;
  #unfinished = 0;
  #waiters: (() => void)[] = [];

  constructor(stream: Writable, host: BackendHost) {
    this.#stream = stream;
    this.#host = host;
    this.#onError = (error) => {
      if (codeOf(error) !== 'EPIPE') host.fail(error);
    };
    stream.on('error', this.#onError);
  }

  write(data: string | Buffer, records: number): void {
    if (this.#stream.writableLength + this.#unfinished * OVERHEAD > LIMITS.queue) {
      this.#host.fail(queueFull());
      return this.#host.dropped(records);
    }
    this.#stream.write(data, (error) => {
      if (error) this.#onError(error);
      if (error && codeOf(error) !== 'EPIPE') this.#host.dropped(records);
      else this.#host.written(records);
      if (--this.#unfinished === 0) for (const wake of this.#waiters.splice(0)) wake();
    });
    this.#unfinished++;
  }

  isBusy(): boolean {
    return this.#unfinished > 0;
  }

  flush(): void | Promise<void> {
    if (this.isBusy()) return new Promise((resolve) => this.#waiters.push(resolve));
  }

  close(): void {
    this.#stream.off('error', this.#onError);
  }
}

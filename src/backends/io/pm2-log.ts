import type { Writable } from 'node:stream';
import type { BackendHost } from '../../dispatch/backend';
import { type Done, StreamSink } from './stream';

/** Standard output or error in pm2's cluster mode. Lines wait in a stream of pm2's, which the exit cuts off. */
export class Pm2LogSink extends StreamSink {
  readonly #stream: Writable;
  #held = 0;

  constructor(stream: Writable, host: BackendHost) {
    super(stream, host);
    this.#stream = stream;
  }

  protected override get held(): number {
    return this.#held;
  }

  protected override send(data: string | Uint8Array, done: Done): void {
    const { length } = data;
    this.#held += length;
    // pm2 looks for the callback in the third place only.
    this.#stream.write(data, 'utf8', (error) => {
      this.#held -= length;
      done(error);
    });
  }
}

import fs = require('node:fs');
import type { BackendHost } from '../../dispatch/backend';
import { pause } from '../../node/pause';
import { isExiting } from '../../support/exit';
import { LIMITS } from '../../support/limits';
import { Queue } from './queue';
import { codeOf, type Sink } from './sink';

/** How long a call waits for a full pipe before it leaves the rest to a timer. */
const STALL_MS = 1_000;
const RETRY_MS = 50;

/** Encoding into this gives the length in bytes too, which a short write is recognised by. */
const SCRATCH_BYTES = 65_536;
let scratch: Buffer | undefined;

/**
 * Writes to a descriptor before it returns. What the descriptor refuses (a full disk, a reader that
 * has stopped) is held in order, and goes out as soon as it is taken again.
 */
export class DescriptorSink implements Sink {
  fd: number;
  readonly #host: BackendHost;
  readonly #held: Queue;
  #isStalled = false;
  #isGone = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(fd: number, host: BackendHost) {
    this.fd = fd;
    this.#host = host;
    this.#held = new Queue(host);
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  write(data: string | Buffer, records: number): void {
    if (this.#isGone) return this.#host.written(records);
    let written = 0;
    if (this.#held.length === 0) {
      try {
        const fits = typeof data === 'string' && data.length * 3 <= SCRATCH_BYTES;
        const bytes = fits ? (scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES)) : Buffer.from(data);
        const length = fits ? bytes.write(data) : bytes.length;
        written = fs.writeSync(this.fd, bytes, 0, length);
        if (written === length) return this.#host.written(records);
      } catch {
        // The next attempt meets the same error, and deals with it.
      }
    }
    this.#held.add(Buffer.from(data).subarray(written), records);
    if (isExiting()) this.close();
    else this.#drain(this.#isStalled ? 0 : STALL_MS);
  }

  flush(): void {
    this.#drain(this.#isStalled ? 0 : STALL_MS);
  }

  /** A last try. The descriptor itself is its owner's to close. */
  close(): void {
    this.#drain(this.#isStalled ? STALL_MS : LIMITS.patience);
    // Waiting again for each report made while exiting would hold up the exit without end.
    this.#isGone = this.#isStalled && this.isHolding;
    this.#held.abandon();
    this.#rest();
  }

  #drain(patience: number): void {
    let waited = 0;
    for (let parcel = this.#held.at(0); parcel; parcel = this.#held.at(0)) {
      let written = 0;
      try {
        written = fs.writeSync(this.fd, parcel.bytes);
      } catch (error) {
        if (codeOf(error) === 'EPIPE') {
          // The reader has left, as `head` does. That is its right, and no news.
          this.#isGone = true;
          while (this.isHolding) this.#held.consume();
          break;
        }
        if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') {
          this.#retryLater().unref();
          return this.#host.fail(error);
        }
      }
      if (written > 0 || parcel.bytes.length === 0) {
        this.#held.consume(written);
        waited = 0;
      } else if (waited++ < patience) {
        pause(1);
      } else {
        this.#isStalled = true;
        this.#retryLater(); // keeps the process alive, as a slow reader of stdout does
        return;
      }
    }
    this.#isStalled = false;
    this.#rest();
  }

  #retryLater(): NodeJS.Timeout {
    return (this.#timer ??= setInterval(() => this.#drain(0), RETRY_MS));
  }

  #rest(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

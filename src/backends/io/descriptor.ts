import { pause } from '../../node/pause';
import { clearTimeout, setTimeout, uptime } from '../../node/timers';
import { LIMITS } from '../../support/limits';
import { type Parcel, Queue } from './queue';
import { codeOf, isHangUp, type Sink, type Tally } from './sink';

/** What a sink writes to. */
export interface Target {
  /** Equal for all targets that lead to the same file or pipe. */
  readonly key: string;
  /** Whether a reader that has left may come back, or had the right to leave. Else it is a failure. */
  readonly hangUp?: 'returns' | 'expected';
  /** As `fs.writeSync()`. Returns 0 when the event loop has to turn first. */
  write(bytes: Uint8Array, length: number): number;
  /** Says whether records wait for room, so that others who write there can stand back. */
  reserve?(isWaiting: boolean): void;
  close?(): void;
}

type Outcome = 'moved' | 'full' | 'busy' | 'absent' | 'failed';

/** How long a call waits for a full pipe before it leaves the rest to a timer. */
const STALL_MS = 1_000;
const RETRY_MS = 50;

/** Encoding into this gives the length in bytes too, which a short write is recognised by. */
const SCRATCH_BYTES = 65_536;
let scratch: Buffer | undefined;

/** The sinks that hold bytes, oldest first. Those of one target take turns, so none writes into another's line. */
const holders: DescriptorSink[] = [];

/** Whether a sink holds bytes for this target. */
export function isHeldFor(key: string): boolean {
  return holders.some((sink) => sink.key === key);
}

/**
 * Writes to a descriptor before it returns. What the descriptor refuses (a full disk, a reader that
 * has stopped) is held in order, and goes out as soon as it is taken again.
 */
export class DescriptorSink implements Sink {
  readonly #target: Target;
  readonly #host: Tally;
  readonly #keepsAlive: boolean;
  readonly #held: Queue;
  readonly #flushes: (() => void)[] = [];
  /** When the target last took some of what is held, or the holding began. */
  #movedAt = 0;
  #hasGivenUp = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(target: Target, host: Tally, keepsAlive = true) {
    this.#keepsAlive = keepsAlive;
    this.#target = target;
    this.#host = host;
    this.#held = new Queue(host);
  }

  get key(): string {
    return this.#target.key;
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  write(data: string | Uint8Array, records: number): void {
    let written = 0;
    if (holders.length === 0) {
      try {
        let bytes: Uint8Array;
        let length: number;
        if (typeof data === 'string' && data.length * 3 <= SCRATCH_BYTES) {
          bytes = scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES);
          length = scratch.write(data);
        } else {
          bytes = typeof data === 'string' ? Buffer.from(data) : data;
          length = bytes.length;
        }
        written = this.#target.write(bytes, length);
        if (written === length) return this.#host.written(records);
      } catch {
        // The next attempt meets the same error, and deals with it.
      }
    }
    this.#hold(Buffer.from(data), records, written);
  }

  /** Settles when all is out, or the target has failed. */
  flush(): void | Promise<void> {
    this.#drain(() => false);
    if (this.#timer?.hasRef()) return new Promise((resolve) => this.#flushes.push(resolve));
  }

  exit(): void {
    // Waiting again for each report made while exiting would hold up the exit without end.
    this.#drain(() => !this.#hasGivenUp && this.#idleMs < LIMITS.patience);
    this.#hasGivenUp ||= this.isHolding;
    this.#abandon();
  }

  close(): void {
    this.#drain(() => false);
    this.#abandon();
    this.#target.close?.();
  }

  get #idleMs(): number {
    return uptime() - this.#movedAt;
  }

  #hold(bytes: Buffer, records: number, written: number): void {
    const isFirst = !this.isHolding;
    const start = uptime();
    if (isFirst) {
      holders.push(this);
      this.#movedAt = start;
    }
    this.#held.add(bytes, records);
    if (written > 0) this.#held.consume(written);
    // A slow reader slows the caller down, which loses nothing. One that has stalled is left to the timer,
    // and so is the catching up afterwards, for as long as the queue has room.
    this.#drain(
      (outcome) =>
        outcome === 'full' &&
        (isFirst || this.#held.isFilling) &&
        Math.max(uptime() - start, this.#idleMs) < STALL_MS,
    );
  }

  #drain(mayWait: (outcome: Outcome) => boolean): void {
    while (this.isHolding) {
      const first = holders.find((sink) => sink.key === this.key) ?? this;
      const outcome = first.#step(this.#host);
      if (outcome === 'moved') this.#movedAt = uptime();
      else if (outcome !== 'failed' && mayWait(outcome)) pause(Math.min(0.05 + this.#idleMs / 4, 10));
      else return this.#retryLater(outcome);
    }
  }

  /** `host` is that of the sink which waits for this step, and so is the one that fails. */
  #step(host: Tally): Outcome {
    const { bytes } = this.#held.at(0) as Parcel;
    try {
      const written = this.#target.write(bytes, bytes.length);
      if (written === 0 && bytes.length > 0) return 'busy';
      this.#held.consume(written);
      if (!this.isHolding) this.#rest();
      return 'moved';
    } catch (error) {
      return this.#refused(error, host);
    }
  }

  #refused(error: unknown, host: Tally): Outcome {
    const { hangUp } = this.#target;
    if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR') return 'full';
    if (isHangUp(error) && hangUp === 'returns') {
      if (this.#idleMs >= STALL_MS) host.fail(error);
      return 'absent';
    }
    if (isHangUp(error)) this.#abandon(hangUp === 'expected');
    if (!isHangUp(error) || hangUp !== 'expected') host.fail(error);
    return isHangUp(error) ? 'moved' : 'failed';
  }

  #retryLater(outcome: Outcome): void {
    // An announcement may have come back here, and found room.
    if (!this.isHolding) return;
    const hasReader = outcome === 'full' || outcome === 'busy';
    this.#target.reserve?.(hasReader);
    this.#timer ??= setTimeout(
      () => {
        this.#timer = undefined;
        this.#drain(() => false);
      },
      Math.min(1 + this.#idleMs / 4, RETRY_MS),
    );
    // The reader of stdout may be a person with a pager, and keeps the process alive as it does for
    // console.log. Any other does so until it has taken nothing for too long.
    const isPatient = this.#idleMs < LIMITS.patience || this.#target.hangUp === 'expected';
    const isAwaited = outcome !== 'failed' && isPatient;
    if (isAwaited && this.#keepsAlive) this.#timer.ref();
    else {
      this.#timer.unref();
      this.#endFlushes();
      if (hasReader)
        this.#host.fail(Object.assign(new Error('its reader has stalled'), { code: 'ETIMEDOUT' }));
    }
  }

  #abandon(isExpected = false): void {
    this.#rest();
    this.#held.abandon(isExpected);
  }

  #rest(): void {
    if (holders.includes(this)) holders.splice(holders.indexOf(this), 1);
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#target.reserve?.(false);
    this.#endFlushes();
  }

  #endFlushes(): void {
    for (const resolve of this.#flushes.splice(0)) resolve();
  }
}

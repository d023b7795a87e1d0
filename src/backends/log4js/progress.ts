import { uptime } from '../../node/timers';
import { platform } from '../../support/platform';

const POLL_MS = 100;
const HURRIED_POLL_MS = 2;
/** A program may always have a file operation under way. */
const ENOUGH_MS = 1_000;

const isWritingFiles = (): boolean => process.getActiveResourcesInfo().includes('FSReqCallback');

/**
 * Tells when appenders that write later, as `file` does, are done with the events that they were given. log4js
 * does not say, but such an appender has a file operation under way for as long as it holds any.
 */
export class Progress {
  readonly #written: (count: number) => void;
  readonly #onPause = (isPaused: unknown): void => void (this.#isPaused = isPaused === true);
  /** Events of this turn of the event loop, whose operation may not have begun. */
  #fresh = 0;
  #begun: { count: number; at: number }[] = [];
  #isPaused = false;
  #cancelPoll: (() => void) | undefined;
  #waiters: (() => void)[] = [];

  constructor(written: (count: number) => void) {
    this.#written = written;
    process.on('log4js:pause', this.#onPause);
  }

  add(): void {
    if (this.#fresh++ > 0) return;
    platform.after(0, () => {
      this.#begun.push({ count: this.#fresh, at: uptime() });
      this.#fresh = 0;
      this.#cancelPoll ??= this.#pollLater();
    });
  }

  flush(): void | Promise<void> {
    if (this.#fresh + this.#begun.length === 0) return;
    const done = new Promise<void>((resolve) => this.#waiters.push(resolve));
    this.#cancelPoll?.();
    this.#cancelPoll = this.#pollLater();
    return done;
  }

  /** Counts what is done by now. */
  check(): void {
    const isIdle = !isWritingFiles();
    if (isIdle) this.#isPaused = false;
    const before = isIdle ? Infinity : this.#isPaused ? 0 : uptime() - ENOUGH_MS;
    for (const { count, at } of this.#begun) if (at < before) this.#written(count);
    this.#begun = this.#begun.filter(({ at }) => at >= before);
  }

  close(): void {
    process.off('log4js:pause', this.#onPause);
    this.#cancelPoll?.();
  }

  #pollLater(): () => void {
    return platform.after(this.#waiters.length > 0 ? HURRIED_POLL_MS : POLL_MS, () => {
      this.check();
      const isDone = this.#fresh + this.#begun.length === 0;
      if (isDone) for (const wake of this.#waiters.splice(0)) wake();
      this.#cancelPoll = isDone ? undefined : this.#pollLater();
    });
  }
}

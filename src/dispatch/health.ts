import { atExit, isExiting } from '../support/exit';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { isError, messageOf, read } from '../value/values';
import { announce } from './announce';

const QUIET_MS = 60_000;
const SETTLE_MS = 1_000;

/** For a failure that may meet every report of a flood: to make an Error costs more than to write a record. */
export function reusedError(code: string, message: string): () => Error {
  return lazy(() => Object.assign(new Error(message), { code }));
}

/** Announces one dispatcher's failures once, and counts what they cost. */
export class Health {
  readonly #name: string;
  readonly #dispatcher: object;
  /** When each kind of failure was last seen. It is news again after a quiet minute. */
  readonly #seen = new Map<string, number>();
  #dropped = 0;
  #isExpected = false;
  #stopWaiting: (() => void) | undefined;

  constructor(name: string, dispatcher: object) {
    this.#name = name;
    this.#dispatcher = dispatcher;
  }

  fail(error: unknown): void {
    // By code or class, not by message: one that quotes the report would be new each time.
    const kind = isError(error) ? messageOf(read(error, 'code') ?? read(error, 'name')) : typeof error;
    const now = Date.now();
    const last = this.#seen.get(kind);
    if (last === undefined && this.#seen.size >= 16) return;
    this.#seen.set(kind, now);
    if (last !== undefined && now - last < QUIET_MS) return;
    announce('ALERT', `dispatcher "${this.#name}" failed`, error, this.#dispatcher);
  }

  drop(count: number, isExpected: boolean): void {
    if (count === 0) return;
    this.#isExpected = isExpected && (this.#dropped === 0 || this.#isExpected);
    this.#dropped += count;
    if (isExiting()) this.settle();
    else this.#stopWaiting ??= this.#settleLater();
  }

  /** Announces how many reports were dropped since the last time. */
  settle(): void {
    this.#stopWaiting?.();
    this.#stopWaiting = undefined;
    const count = this.#dropped;
    this.#dropped = 0;
    if (count === 0) return;
    const text = `dispatcher "${this.#name}" dropped ${count} ${count === 1 ? 'report' : 'reports'}`;
    announce('WARNING', text, undefined, this.#dispatcher, this.#isExpected);
  }

  /** Waits until the dropping stops, or for a minute, so that one outage gives few lines. */
  #settleLater(): () => void {
    let stopTimer: (() => void) | undefined;
    let isStopped = false;
    const look = (before: number, waited: number): void => {
      const now = this.#dropped;
      if (now === before || waited >= QUIET_MS) this.settle();
      else stopTimer = platform.after(SETTLE_MS, () => look(now, waited + SETTLE_MS));
    };
    // On a fresh stack: if this one overflowed, a timer that is half made would keep the program alive.
    void Promise.resolve().then(() => isStopped || look(0, 0));
    const cancel = atExit(() => this.settle());
    return () => {
      isStopped = true;
      stopTimer?.();
      cancel();
    };
  }
}

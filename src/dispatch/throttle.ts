import type { Entry } from '../entry/entry';
import { atExit, isExiting } from '../support/exit';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';
import { contextOf } from '../value/context';
import { isAnnouncement } from './announce';

interface Window {
  readonly start: number;
  readonly stopTimer: () => void;
  repeats: number;
  latest: Entry | undefined;
}

/** Lets the first report of a template through, and then one for all its repeats within the window. */
export class Throttle {
  readonly #milliseconds: number;
  readonly #write: (entry: Entry) => void;
  readonly #windows = new Map<string, Window>();
  #cancelExit: (() => void) | undefined;

  constructor(milliseconds: number, write: (entry: Entry) => void) {
    this.#milliseconds = milliseconds;
    this.#write = write;
  }

  admits(entry: Entry): boolean {
    const { source } = entry.message;
    // The program may end on a fatal report, and the operator must see it as it was.
    if (entry.isFatal || source.length > LIMITS.cacheKey || isExiting()) return true;
    // A logger's calls with only an object have no text to tell them apart by.
    if (source === '') return true;
    // An announcement is a summary already, and its count has to stay as it is.
    if (isAnnouncement(entry)) return true;
    const key = `${entry.reason} ${entry.domain} ${source}`;
    const window = this.#windows.get(key);
    // The timer alone would be late in a program that does not yield, or under a test's fake clock.
    if (window && entry.milliseconds - window.start >= this.#milliseconds) this.#end(key);
    else if (window) {
      window.repeats++;
      window.latest = entry;
      return false;
    }
    if (this.#windows.size >= LIMITS.cache) this.#end(this.#windows.keys().next().value as string);
    const stopTimer = platform.after(this.#milliseconds, () => this.#end(key));
    this.#windows.set(key, { start: entry.milliseconds, stopTimer, repeats: 0, latest: undefined });
    this.#cancelExit ??= atExit(() => this.flush());
    return true;
  }

  flush(): void {
    for (const key of [...this.#windows.keys()]) this.#end(key);
    this.#cancelExit?.();
    this.#cancelExit = undefined;
  }

  #end(key: string): void {
    const window = this.#windows.get(key);
    this.#windows.delete(key);
    window?.stopTimer();
    if (!window?.latest) return;
    const { latest, repeats } = window;
    this.#write(latest.derive({ bound: latest.bound.merge(contextOf({ repeated: repeats })) }));
  }
}

import type { Entry } from '../entry/entry';
import { atExit, isExiting } from '../support/exit';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';
import { contextOf } from '../value/context';
import { isAnnouncement } from './announce';
import { MOST_HELD } from './backlog';
import type { HeldEntry } from './open-dispatcher';

interface Window {
  readonly start: number;
  readonly stopTimer: () => void;
  repeats: number;
  latest: HeldEntry | undefined;
}

/** Lets the first report of a template through, and then one for all its repeats within the window. */
export class Throttle {
  readonly #milliseconds: number;
  readonly #snapshot: (entry: Entry) => HeldEntry;
  readonly #write: (entry: Entry) => void;
  readonly #windows = new Map<string, Window>();
  /** Of the reports that the windows hold. */
  #size = 0;
  #cancelExit: (() => void) | undefined;

  constructor(milliseconds: number, snapshot: (entry: Entry) => HeldEntry, write: (entry: Entry) => void) {
    this.#snapshot = snapshot;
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
      this.#hold(window, entry);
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

  #hold(window: Window, entry: Entry): void {
    const latest = this.#snapshot(entry);
    this.#size += latest.size - (window.latest?.size ?? 0);
    window.repeats++;
    window.latest = latest;
    // The oldest windows end early, to make room.
    for (const key of this.#windows.keys()) {
      if (this.#size <= MOST_HELD) return;
      this.#end(key);
    }
  }

  #end(key: string): void {
    const window = this.#windows.get(key);
    this.#windows.delete(key);
    window?.stopTimer();
    if (!window?.latest) return;
    const { entry, size } = window.latest;
    this.#size -= size;
    this.#write(entry.derive({ bound: entry.bound.merge(contextOf({ repeated: window.repeats })) }));
  }
}

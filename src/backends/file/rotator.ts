import fs = require('node:fs');
import type { BackendHost } from '../../dispatch/backend';
import { pause } from '../../node/pause';
import { uptime } from '../../node/timers';
import { type FileStats, statsAt } from '../io/stats';
import { Archive } from './archive';
import { tryLock } from './lock';
import { isSameFile } from './open';
import type { Rotation } from './options';
import { dateLabel, endOfPeriod } from './period';

/** Moving a file takes no time, so a lock of this age has lost its owner. */
const ROTATING_MS = 5_000;
const WAIT_MS = 100;
const RETRY_MS = 1_000;
/** File times come from a coarser clock than Date.now(), which can be this far ahead. */
const CLOCK_SLACK_MS = 20;
/** A clock that is set back by less than this is being corrected, and the file carries on. */
const CORRECTION_MS = 60_000;

/** Decides when one log is moved aside, and moves it once however many processes write to it. */
export class Rotator {
  readonly archive: Archive;
  readonly #file: string;
  readonly #rotation: Rotation;
  readonly #host: BackendHost;
  /** When the period of the file's content ends. Unknown while it is empty. */
  #periodEnd: number | undefined;
  /** A time that is known to be within that period. */
  #within = 0;
  #notBefore = 0;

  constructor(file: string, rotation: Rotation, host: BackendHost) {
    this.#file = file;
    this.#rotation = rotation;
    this.#host = host;
    this.archive = new Archive(file, rotation, (error) => host.fail(error));
  }

  /** To be called when the log is another file than before. */
  reset(): void {
    this.#periodEnd = undefined;
    this.#notBefore = 0;
  }

  /** The file's content belongs to the period that holds `time`. */
  begin(time: number): void {
    const { every } = this.#rotation;
    this.#within = time;
    if (every) this.#periodEnd = endOfPeriod(every, time, this.#host.utc);
  }

  /** Whether a file of `size` bytes, last seen as `stats`, has to go before `bytes` more are written. */
  isDue(stats: FileStats, size: number, bytes: number, now: number): boolean {
    const { every, size: most = Infinity } = this.#rotation;
    if (size === 0) return false;
    if (every && this.#periodEnd === undefined) {
      const changed = Number(stats.mtimeMs);
      this.begin(Math.min(now - changed < RETRY_MS ? changed + CLOCK_SLACK_MS : changed, now));
    }
    return (size + bytes > most || this.#isOutside(now)) && uptime() >= this.#notBefore;
  }

  /**
   * Moves the file that is open as `stats` aside, unless another process has. Returns false if it is
   * still in place: writing then goes on, and nobody waits for a holder of the lock that is stuck.
   */
  rotate(stats: FileStats, now: number, target?: string): boolean {
    const isInPlace = (): boolean => isSameFile(statsAt(this.#file), stats);
    this.#notBefore = uptime() + RETRY_MS;
    for (let waited = 0; isInPlace(); waited++) {
      const release = tryLock(this.archive.hidden(`rotate-${stats.ino}`), ROTATING_MS);
      if (release) {
        try {
          const name = target ?? this.#nextName(now);
          if (isInPlace()) fs.renameSync(this.#file, name);
        } finally {
          release();
        }
        if (target === undefined) this.archive.tidy();
        break;
      }
      if (waited >= WAIT_MS) return false;
      pause(1);
    }
    return true;
  }

  /** Whether `now` is past the period of the file's content or, after the clock was set back, before it. */
  #isOutside(now: number): boolean {
    const { every } = this.#rotation;
    if (!every || this.#periodEnd === undefined) return false;
    if (now + CORRECTION_MS >= this.#within) return now >= this.#periodEnd;
    if (endOfPeriod(every, now + CORRECTION_MS, this.#host.utc) !== this.#periodEnd) return true;
    this.#within = now + CORRECTION_MS;
    return false;
  }

  #nextName(now: number): string {
    const last = this.#isOutside(now) ? (this.#periodEnd as number) - 1 : now;
    return this.archive.nextName(dateLabel(this.#rotation.every, last, this.#host.utc));
  }
}

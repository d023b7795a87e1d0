import fs = require('node:fs');
import type { BackendHost } from '../../dispatch/backend';
import { pause } from '../../node/pause';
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

/** Decides when one log is moved aside, and moves it once however many processes write to it. */
export class Rotator {
  readonly archive: Archive;
  readonly #file: string;
  readonly #rotation: Rotation;
  readonly #host: BackendHost;
  /** When the period of the file's content ends. Unknown while it is empty. */
  #periodEnd: number | undefined;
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
    if (every) this.#periodEnd = endOfPeriod(every, time, this.#host.utc);
  }

  /** Whether a file of `size` bytes, last seen as `stats`, has to go before `data` is written. */
  isDue(stats: fs.Stats, size: number, data: string | Buffer, now: number): boolean {
    const { every, size: most } = this.#rotation;
    if (size === 0 || now < this.#notBefore) return false;
    if (every && this.#periodEnd === undefined)
      this.begin(Math.min(Math.floor(stats.mtimeMs) + CLOCK_SLACK_MS, now));
    return (
      now >= (this.#periodEnd ?? Infinity) || (most !== undefined && size + Buffer.byteLength(data) > most)
    );
  }

  /**
   * Moves the file that is open as `stats` aside, unless another process has. Returns false if it is
   * still in place: writing then goes on, and nobody waits for a holder of the lock that is stuck.
   */
  rotate(stats: fs.Stats, now: number, target?: string): boolean {
    const isInPlace = (): boolean => isSameFile(fs.statSync(this.#file, { throwIfNoEntry: false }), stats);
    this.#notBefore = now + RETRY_MS;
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

  #nextName(now: number): string {
    const last = Math.min(now, (this.#periodEnd ?? Infinity) - 1);
    return this.archive.nextName(dateLabel(this.#rotation.every, last, this.#host.utc));
  }
}

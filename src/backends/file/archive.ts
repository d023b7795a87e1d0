import fs = require('node:fs');
import path = require('node:path');
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { setTimeout } from '../../node/timers';
import { codeOf } from '../io/sink';
import { tryLock } from './lock';
import { makeLike } from './open';
import type { Rotation } from './options';

/**
 * Another process may have looked at the path just before the rotation, and write just after it.
 * So an old file is compressed only when it has been still for this long.
 */
const STILL_MS = 1_000;
const COMPRESSING_MS = 600_000;

const OLD_FILE = /^\.\d{4}-\d\d-\d\d(?:T\d\d)?\.(\d{4,})(\.gz)?$/;

/** Oldest first. */
export function oldFilesOf(log: string): { file: string; number: number; isCompressed: boolean }[] {
  const base = path.basename(log);
  return fs
    .readdirSync(path.dirname(log))
    .flatMap((name) => {
      const match = name.startsWith(base) ? OLD_FILE.exec(name.slice(base.length)) : null;
      return match ? [{ file: log + match[0], number: Number(match[1]), isCompressed: !!match[2] }] : [];
    })
    .sort((a, b) => a.number - b.number);
}

/** The old files of one log: `app.log.2026-12-18.0007`, with a number that only ever rises. */
export class Archive {
  readonly #file: string;
  readonly #rotation: Rotation;
  readonly #fail: (error: unknown) => void;
  #work: Promise<void> | undefined;

  constructor(file: string, rotation: Rotation, fail: (error: unknown) => void) {
    this.#file = file;
    this.#rotation = rotation;
    this.#fail = fail;
  }

  /** Settles when compressing is over. */
  get work(): Promise<void> | undefined {
    return this.#work;
  }

  /** A name beside the log that a pattern such as `app.log*` does not match. */
  hidden(suffix: string): string {
    return path.join(path.dirname(this.#file), `.${path.basename(this.#file)}.${suffix}`);
  }

  /** To be called under the rotation's lock. */
  nextName(label: string): string {
    const number = (oldFilesOf(this.#file).at(-1)?.number ?? 0) + 1;
    return `${this.#file}.${label}.${String(number).padStart(4, '0')}`;
  }

  /** Deletes and compresses old files, also those that another process did not get to. */
  tidy(): void {
    const { keep, compress } = this.#rotation;
    try {
      if (keep !== undefined) {
        const files = oldFilesOf(this.#file);
        const kept = [...new Set(files.map((old) => old.number))].reverse().slice(0, keep);
        for (const old of files) if (!kept.includes(old.number)) fs.rmSync(old.file, { force: true });
      }
      if (!compress || this.#work || oldFilesOf(this.#file).every((old) => old.isCompressed)) return;
      this.#work = this.#compressAll()
        .catch(this.#fail)
        .finally(() => (this.#work = undefined));
    } catch (error) {
      this.#fail(error);
    }
  }

  async #compressAll(): Promise<void> {
    let done = 0;
    for (;;) {
      const next = oldFilesOf(this.#file).find((old) => !old.isCompressed && old.number > done);
      if (!next) return;
      done = next.number;
      try {
        await this.#compress(next.file, this.hidden(`gzip-${next.number}`));
      } catch (error) {
        if (codeOf(error) !== 'ENOENT') throw error; // else another process compressed or deleted it
      }
    }
  }

  async #compress(file: string, scratch: string): Promise<void> {
    const age = Date.now() - fs.statSync(file).ctimeMs;
    if (age < STILL_MS)
      await new Promise((resolve) => setTimeout(resolve, Math.min(STILL_MS - age, STILL_MS)));
    const release = tryLock(scratch, COMPRESSING_MS);
    if (!release) return;
    try {
      let before: fs.Stats;
      do {
        before = fs.statSync(file);
        // What a crash has left there may have another mode and owner.
        fs.rmSync(scratch, { force: true });
        const fd = fs.openSync(scratch, 'wx', before.mode & 0o777);
        makeLike(fd, before, before.mode);
        const output = fs.createWriteStream(scratch, { fd, flush: true });
        await pipeline(fs.createReadStream(file), createGzip(), output);
      } while (fs.statSync(file).size !== before.size);
      fs.renameSync(scratch, `${file}.gz`);
      fs.rmSync(file, { force: true });
    } finally {
      fs.rmSync(scratch, { force: true });
      release();
    }
  }
}

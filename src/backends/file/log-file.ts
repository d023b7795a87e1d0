import fs = require('node:fs');
import path = require('node:path');
import type { BackendHost } from '../../dispatch/backend';
import { clearInterval, setInterval, uptime } from '../../node/timers';
import { lazy } from '../../support/lazy';
import { DescriptorSink, isHeldFor } from '../io/descriptor';
import type { Sink } from '../io/sink';
import { type FileStats, statsAt } from '../io/stats';
import { descriptorAt, followLinks } from './links';
import { endsMidLine, isSameFile, openLog, setMode } from './open';
import type { Rotation } from './options';
import type { Rotator } from './rotator';

const rotating = lazy((): typeof import('./rotator') => require('./rotator'));

/** What is open at a path. */
export interface PathSink extends Sink {
  readonly path: string;
  /** What changes the file, and so has to wait until the dispatcher is sure to open. */
  start(replace: boolean): void;
  /** If the path cannot be opened this throws, and the old file stays in use. */
  reopen(): void;
  rotate(target: string | undefined): void;
}

export interface LogFileSettings {
  readonly permissions: number | undefined;
  readonly rotation: Rotation | undefined;
  /** Whether records are lines that end in the byte 0x0a. */
  readonly hasLines: boolean;
}

/** An external rotator moves the file and then makes the new one, and stumbles if we get there first. */
const MOVED_GRACE_MS = 200;
const IDLE_CHECK_MS = 300;

/** The file at a path, whichever file that is now: it follows deletion, moves and rotation. */
export class LogFile implements PathSink {
  readonly path: string;
  readonly #settings: LogFileSettings;
  readonly #host: BackendHost;
  readonly #out: DescriptorSink;
  readonly #timer: NodeJS.Timeout;
  #rotator: Rotator | undefined;
  #fd: number;
  #stats: FileStats;
  /** As last seen, plus what this process has written since. */
  #size: number;
  #real = '';
  #isRegular = true;
  #mayEndMidLine = false;
  #checkedAt = -1;
  #missingSince: number | undefined;
  /** Why a deleted file cannot be made anew. Lines wait meanwhile: nobody would ever read the old one. */
  #obstacle: Error | undefined;

  constructor(file: string, settings: LogFileSettings, host: BackendHost) {
    const { fd, stats } = openLog(file, settings.permissions);
    this.path = file;
    this.#settings = settings;
    this.#host = host;
    this.#fd = fd;
    const write = (bytes: Uint8Array, length: number): number => {
      if (this.#obstacle) throw this.#obstacle;
      return fs.writeSync(this.#fd, bytes, 0, length);
    };
    this.#out = new DescriptorSink({ key: file, write }, host);
    this.#stats = stats;
    this.#size = Number(stats.size);
    this.#locate();
    this.#timer = setInterval(() => this.#follow(), IDLE_CHECK_MS).unref();
  }

  start(replace: boolean): void {
    setMode(this.#fd, this.#stats, this.#settings.permissions);
    if (replace) fs.truncateSync(this.path);
    this.#follow();
    this.#mayEndMidLine = this.#settings.hasLines;
    if (this.#settings.rotation) this.#rotatorOf().archive.tidy();
  }

  write(data: string | Uint8Array, records: number): void {
    const tick = Math.floor(uptime());
    // One look at the path a millisecond costs nothing that shows, and bounds what can go astray.
    if (tick !== this.#checkedAt) {
      this.#checkedAt = tick;
      this.#follow();
    }
    const rotator = this.#settings.rotation && this.#isRegular ? this.#rotatorOf() : undefined;
    const now = rotator ? Date.now() : 0;
    const bytes = rotator ? Buffer.byteLength(data) : 0;
    const isDue = rotator?.isDue(this.#stats, this.#size, bytes, now);
    // Not sooner: it changes the file's time, which is all that tells the period of its content.
    if (this.#mayEndMidLine) this.#endLine();
    // Bytes that a full disk refused belong to this file, to finish the line that they are part of.
    if (isDue && !this.#out.isHolding)
      this.#guarded(() => rotator?.rotate(this.#stats, now) && this.reopen());
    if (rotator && this.#size === 0) this.#rotatorOf().begin(now);
    this.#size += bytes;
    this.#out.write(data, records);
  }

  rotate(target: string | undefined): void {
    if (target !== undefined) {
      if (fs.existsSync(target)) throw new Error(`cannot rotate ${this.path} to ${target}: that file exists`);
      fs.mkdirSync(path.dirname(target), { recursive: true });
    }
    this.reopen();
    if (!this.#isRegular) throw new Error(`cannot rotate ${this.path}: it is not a regular file`);
    if (!this.#rotatorOf().rotate(this.#stats, Date.now(), target)) {
      throw new Error(`cannot rotate ${this.path}: another process is rotating it`);
    }
    this.reopen();
  }

  reopen(): void {
    const old = this.#fd;
    const { fd, stats } = openLog(this.path, this.#settings.permissions, fs.fstatSync(old));
    if (!isSameFile(stats, this.#stats)) this.#rotator?.reset();
    this.#fd = fd;
    this.#stats = stats;
    this.#size = Number(stats.size);
    this.#missingSince = undefined;
    this.#obstacle = undefined;
    this.#locate();
    fs.closeSync(old);
    setMode(fd, stats, this.#settings.permissions);
  }

  flush(): void | Promise<void> {
    return this.#out.flush();
  }

  exit(): void {
    this.#out.exit();
  }

  close(): void | Promise<void> {
    clearInterval(this.#timer);
    this.#out.close();
    fs.closeSync(this.#fd);
    return this.#rotator?.archive.work;
  }

  /** Rotation moves the file that the links lead to, and leaves the links alone. */
  #locate(): void {
    const real = followLinks(this.path);
    if (real !== this.#real) this.#rotator = undefined;
    this.#real = real;
    this.#isRegular = this.#stats.isFile() && !descriptorAt(real);
  }

  #rotatorOf(): Rotator {
    return (this.#rotator ??= new (rotating().Rotator)(
      this.#real,
      this.#settings.rotation ?? {},
      this.#host,
    ));
  }

  #endLine(): void {
    this.#mayEndMidLine = false;
    // The unfinished line of a dispatcher that waits for room is that one's to finish.
    if (!isHeldFor(this.path) && endsMidLine(this.path)) this.#out.write('\n', 0);
  }

  #follow(): void {
    try {
      const stats = statsAt(this.path);
      if (stats && isSameFile(stats, this.#stats)) {
        this.#stats = stats;
        this.#size = Number(stats.size);
        this.#obstacle = undefined;
        return;
      }
      // A file that was only moved still takes our lines. With our own rotation it is time to move on.
      const canWait = !stats && !this.#settings.rotation && !this.#isDeleted();
      if (!canWait || uptime() - (this.#missingSince ??= uptime()) >= MOVED_GRACE_MS) this.reopen();
    } catch (error) {
      if (this.#isDeleted()) this.#obstacle = error as Error;
      this.#host.fail(error);
    }
  }

  #isDeleted(): boolean {
    try {
      return fs.fstatSync(this.#fd).nlink === 0;
    } catch {
      return true; // as a network file system says it
    }
  }

  #guarded(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.#host.fail(error);
    }
  }
}

import fs = require('node:fs');
import path = require('node:path');
import type { BackendHost } from '../../dispatch/backend';
import { DescriptorSink } from '../io/descriptor';
import type { Sink } from '../io/sink';
import { endsMidLine, isSameFile, openLog } from './open';
import type { Rotation } from './options';
import type { Rotator } from './rotator';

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
export class LogFile implements Sink {
  readonly path: string;
  readonly #settings: LogFileSettings;
  readonly #host: BackendHost;
  readonly #out: DescriptorSink;
  readonly #timer: NodeJS.Timeout;
  #rotator: Rotator | undefined;
  #stats: fs.Stats;
  /** As last seen, plus what this process has written since. */
  #size: number;
  #checkedAt = 0;
  #missingSince: number | undefined;

  constructor(file: string, settings: LogFileSettings, host: BackendHost) {
    const { fd, stats } = openLog(file, settings.permissions);
    this.path = file;
    this.#settings = settings;
    this.#host = host;
    this.#out = new DescriptorSink(fd, host);
    this.#stats = stats;
    this.#size = stats.size;
    this.#timer = setInterval(() => this.#follow(Date.now()), IDLE_CHECK_MS).unref();
  }

  /** What changes the file's content, and so has to wait until the dispatcher is sure to open. */
  start(replace: boolean): void {
    if (!this.#stats.isFile()) return;
    if (replace) fs.truncateSync(this.path);
    else if (this.#settings.hasLines && endsMidLine(this.path)) this.#out.write('\n', 0);
    if (this.#settings.rotation) this.#rotatorOf().archive.tidy();
  }

  write(data: string | Buffer, records: number): void {
    const now = Date.now();
    // One look at the path a millisecond costs nothing that shows, and bounds what can go astray.
    if (now !== this.#checkedAt) this.#follow(now);
    if (this.#settings.rotation && this.#stats.isFile()) {
      // Bytes that a full disk refused belong to this file, to finish the line that they are part of.
      if (this.#rotatorOf().isDue(this.#stats, this.#size, data, now) && !this.#out.isHolding) {
        this.#guarded(() => this.#rotatorOf().rotate(this.#stats, now) && this.reopen());
      }
      if (this.#size === 0) this.#rotatorOf().begin(now);
      this.#size += Buffer.byteLength(data);
    }
    this.#out.write(data, records);
  }

  rotate(target: string | undefined): void {
    if (target !== undefined) {
      if (fs.existsSync(target)) throw new Error(`cannot rotate ${this.path} to ${target}: that file exists`);
      fs.mkdirSync(path.dirname(target), { recursive: true });
    }
    this.reopen();
    if (!this.#stats.isFile()) throw new Error(`cannot rotate ${this.path}: it is not a regular file`);
    if (!this.#rotatorOf().rotate(this.#stats, Date.now(), target)) {
      throw new Error(`cannot rotate ${this.path}: another process is rotating it`);
    }
    this.reopen();
  }

  /** If the path cannot be opened this throws, and the old file stays in use. */
  reopen(): void {
    const { fd, stats } = openLog(this.path, this.#settings.permissions);
    const old = this.#out.fd;
    if (!isSameFile(stats, this.#stats)) this.#rotator?.reset();
    this.#out.fd = fd;
    this.#stats = stats;
    this.#size = stats.size;
    this.#missingSince = undefined;
    fs.closeSync(old);
  }

  flush(): void {
    this.#out.flush();
  }

  close(): void | Promise<void> {
    clearInterval(this.#timer);
    this.#out.close();
    fs.closeSync(this.#out.fd);
    return this.#rotator?.archive.work;
  }

  #rotatorOf(): Rotator {
    return (this.#rotator ??= new (require('./rotator') as typeof import('./rotator')).Rotator(
      this.path,
      this.#settings.rotation ?? {},
      this.#host,
    ));
  }

  #follow(now: number): void {
    this.#checkedAt = now;
    this.#guarded(() => {
      const stats = fs.statSync(this.path, { throwIfNoEntry: false });
      if (stats && isSameFile(stats, this.#stats)) {
        this.#stats = stats;
        this.#size = stats.size;
        return;
      }
      // A file that was only moved still takes our lines. With our own rotation it is time to move on.
      const canWait = !stats && !this.#settings.rotation && fs.fstatSync(this.#out.fd).nlink > 0;
      if (!canWait || Math.abs(now - (this.#missingSince ??= now)) >= MOVED_GRACE_MS) this.reopen();
    });
  }

  #guarded(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.#host.fail(error);
    }
  }
}

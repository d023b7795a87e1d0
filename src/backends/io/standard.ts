import type { BackendHost, BackendTraits } from '../../dispatch/backend';
import { isPm2Log } from '../../node/pm2';
import { atExit, isExiting } from '../../support/exit';
import { lazy } from '../../support/lazy';
import { platform } from '../../support/platform';
import { DescriptorSink } from './descriptor';
import { standardStream } from './neighbours';
import { divert, isPatched, sendThroughPatch } from './patched';
import { isHangUp, type Sink, type Tally } from './sink';
import { statsOf } from './stats';
import { type Send, StreamSink, writeToStream } from './stream';
import { descriptorTarget } from './targets';

const tty = lazy((): typeof import('node:tty') => require('node:tty'));

export function isTerminal(fd: number): boolean {
  try {
    // The first test spares most programs the loading of node:tty. On Windows it can fail for any standard stream.
    return (process.platform === 'win32' || statsOf(fd).isCharacterDevice()) && tty().isatty(fd);
  } catch {
    return false;
  }
}

/** systemd names the stream that it reads, by device and inode. The variable alone may have been inherited. */
function isJournal(fd: number): boolean {
  const stream = platform.env('JOURNAL_STREAM');
  if (!stream) return false;
  try {
    const { dev, ino } = statsOf(fd);
    return stream === `${dev}:${ino}`;
  } catch {
    return false;
  }
}

/** Who reads a descriptor, so that the format can suit them. */
export function readerOf(fd: number | undefined): Pick<BackendTraits, 'isTerminal' | 'isJournal'> {
  return fd === undefined ? {} : { isTerminal: isTerminal(fd), isJournal: isJournal(fd) };
}

/** It needs its own encoding, which only Node's stream gives it. */
function isWindowsConsole(fd: number): boolean {
  return process.platform === 'win32' && isTerminal(fd);
}

/** The reader of standard output may leave, as `head` does. That costs records, but is no failure. */
function allowingHangUp(host: Tally): Tally {
  let hasLeft = false;
  return {
    written: (count) => host.written(count),
    dropped: (count) => host.dropped(count, { isExpected: hasLeft }),
    fail(error) {
      hasLeft ||= isHangUp(error);
      if (!hasLeft) host.fail(error);
    },
  };
}

/**
 * Standard output or error. Node's streams lose what a pipe has not taken when the process exits, so this writes to
 * the descriptor itself. If the stream's `write` is patched, each line passes the patch first. It opens nothing until
 * it writes.
 */
export class StandardSink implements Sink {
  readonly #fd: 1 | 2;
  readonly #host: BackendHost;
  readonly #stream = lazy(() => standardStream(this.#fd));
  readonly #isWindowsConsole: boolean;
  readonly #isPm2Log: boolean;
  #direct: DescriptorSink | undefined;
  /** For lines that have to wait in the stream. */
  #queued: StreamSink | undefined;

  constructor(fd: 1 | 2, host: BackendHost) {
    this.#fd = fd;
    this.#host = host;
    this.#isWindowsConsole = isWindowsConsole(fd);
    this.#isPm2Log = isPm2Log(fd);
  }

  write(data: string | Uint8Array, records: number): void {
    const stream = this.#stream();
    if (!this.#isWindowsConsole && !isPatched(stream)) return this.#writeDirectly(data, records);
    // Whoever has replaced `write` expects text, and may keep it.
    const chunk = typeof data === 'string' || Buffer.isBuffer(data) ? data : Buffer.from(data).toString();
    if (this.#isPm2Log) {
      // pm2 writes to a file later, and looks for the callback in the third place only.
      this.#queue(chunk, records, (text, done) => stream.write(text, 'utf8', done));
    } else if (this.#isWindowsConsole || stream.fd !== this.#fd) {
      // Only the stream knows the way: it has no descriptor in a worker thread.
      if (writeToStream(() => stream.write(chunk), records, this.#host)) this.#host.written(records);
    } else this.#writeThroughPatch(chunk, records);
  }

  flush(): void | Promise<void> {
    const direct = this.#direct?.flush();
    const queued = this.#queued?.flush();
    return direct && queued ? direct.then(() => queued) : (direct ?? queued);
  }

  exit(): void {
    this.#direct?.exit();
    this.#queued?.exit();
  }

  close(): void {
    this.#direct?.close();
    this.#queued?.close();
  }

  #writeDirectly(data: string | Uint8Array, records: number): void {
    (this.#direct ??= new DescriptorSink(descriptorTarget(this.#fd), this.#host)).write(data, records);
  }

  #queue(chunk: string | Buffer, records: number, send: Send): void {
    (this.#queued ??= new StreamSink(this.#stream(), allowingHangUp(this.#host), send)).write(chunk, records);
  }

  /** What the patch passes on to the stream is taken from there, and goes the direct way. */
  #writeThroughPatch(chunk: string | Buffer, records: number): void {
    const stream = this.#stream();
    let isTaken = false;
    const passed = divert(stream, () => {
      // A write that is under way, such as console.log's to a full pipe, makes the stream queue all others.
      if (stream.writableLength > 0) this.#queue(chunk, records, sendThroughPatch(stream));
      else isTaken = writeToStream(() => stream.write(chunk), records, this.#host);
    });
    if (passed.length > 0) this.#writeDirectly(passed, isTaken ? records : 0);
    else if (isTaken) this.#host.written(records);
  }
}

const ignore = (): void => undefined;
const UNTOLD = { written: ignore, dropped: ignore, fail: ignore };
const lastSink = lazy(() => new DescriptorSink(descriptorTarget(2), UNTOLD, false));
const watchExit = lazy(() => atExit(() => lastSink().exit()));

/** For the last resort. The news that a full stderr has cost reports must wait for that same pipe. */
export function writeError(text: string): void {
  if (isWindowsConsole(2)) return void process.stderr.write(text);
  lastSink().write(text, 1);
  if (isExiting()) lastSink().exit();
  else if (lastSink().isHolding) watchExit();
}

/** For a descriptor that was given by its number or its path. */
export function descriptorSink(fd: number, host: BackendHost): Sink {
  const isStandard = fd === 1 || fd === 2;
  if (isStandard && isWindowsConsole(fd)) return new StandardSink(fd, host);
  // This throws for a descriptor that is not open. The standard ones always are, though Windows may not describe them.
  if (!isStandard) statsOf(fd);
  return new DescriptorSink(descriptorTarget(fd), host);
}

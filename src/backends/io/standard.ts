import fs = require('node:fs');
import type { BackendHost, BackendTraits } from '../../dispatch/backend';
import { isPm2Log } from '../../node/pm2';
import { atExit, isExiting } from '../../support/exit';
import { lazy } from '../../support/lazy';
import { platform } from '../../support/platform';
import { DescriptorSink } from './descriptor';
import { standardStream } from './neighbours';
import type { Sink } from './sink';
import { type StreamSink, writeToStream } from './stream';
import { descriptorTarget } from './targets';

const tty = lazy((): typeof import('node:tty') => require('node:tty'));
const pm2 = lazy((): typeof import('./pm2-log') => require('./pm2-log'));

export function isTerminal(fd: number): boolean {
  try {
    // The first test spares most programs the loading of node:tty.
    return fs.fstatSync(fd).isCharacterDevice() && tty().isatty(fd);
  } catch {
    return false;
  }
}

/** systemd names the stream that it reads, by device and inode. The variable alone may have been inherited. */
function isJournal(fd: number): boolean {
  const stream = platform.env('JOURNAL_STREAM');
  if (!stream) return false;
  try {
    const { dev, ino } = fs.fstatSync(fd, { bigint: true });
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

/**
 * Standard output or error. Node's streams lose what a pipe has not taken when the process exits, so
 * this writes to the descriptor itself, except where the stream knows better: on a Windows console,
 * and when a test or pm2 has replaced the stream's `write`. It opens nothing until it writes.
 */
export class StandardSink implements Sink {
  readonly #fd: 1 | 2;
  readonly #host: BackendHost;
  readonly #needsStream: boolean;
  readonly #stream = lazy(() => standardStream(this.#fd));
  readonly #isPm2Log: boolean;
  /** What holds lines that wait. */
  #sink: DescriptorSink | StreamSink | undefined;

  constructor(fd: 1 | 2, host: BackendHost) {
    this.#fd = fd;
    this.#host = host;
    this.#needsStream = isWindowsConsole(fd);
    this.#isPm2Log = isPm2Log(fd);
  }

  write(data: string | Uint8Array, records: number): void {
    const stream = this.#stream();
    if (this.#needsStream || Object.hasOwn(stream, 'write')) {
      // Whoever has replaced `write` expects text, and may keep it.
      const chunk = typeof data === 'string' || Buffer.isBuffer(data) ? data : Buffer.from(data).toString();
      if (this.#isPm2Log) (this.#sink ??= new (pm2().Pm2LogSink)(stream, this.#host)).write(chunk, records);
      else if (writeToStream(() => stream.write(chunk), records, this.#host)) this.#host.written(records);
    } else {
      (this.#sink ??= new DescriptorSink(descriptorTarget(this.#fd), this.#host)).write(data, records);
    }
  }

  flush(): void | Promise<void> {
    return this.#sink?.flush();
  }

  exit(): void {
    this.#sink?.exit();
  }

  close(): void {
    this.#sink?.close();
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
  fs.fstatSync(fd);
  if ((fd === 1 || fd === 2) && isWindowsConsole(fd)) return new StandardSink(fd, host);
  return new DescriptorSink(descriptorTarget(fd), host);
}

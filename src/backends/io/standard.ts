import fs = require('node:fs');
import type { BackendHost } from '../../dispatch/backend';
import { lazy } from '../../support/lazy';
import { DescriptorSink } from './descriptor';
import { standardStream } from './neighbours';
import type { Sink } from './sink';
import { writeToStream } from './stream';
import { descriptorTarget } from './targets';

const tty = lazy((): typeof import('node:tty') => require('node:tty'));

export function isTerminal(fd: number): boolean {
  try {
    // The first test spares most programs the loading of node:tty.
    return fs.fstatSync(fd).isCharacterDevice() && tty().isatty(fd);
  } catch {
    return false;
  }
}

/** It needs its own encoding, which only Node's stream gives it. */
function isWindowsConsole(fd: number): boolean {
  return process.platform === 'win32' && isTerminal(fd);
}

/**
 * Standard output or error. Node's streams lose what a pipe has not taken when the process exits, so
 * this writes to the descriptor itself, except where the stream knows better: on a Windows console,
 * and when a test has replaced the stream's `write`. It opens nothing until it writes.
 */
export class StandardSink implements Sink {
  readonly #fd: 1 | 2;
  readonly #host: BackendHost;
  readonly #needsStream: boolean;
  readonly #stream = lazy(() => standardStream(this.#fd));
  #direct: DescriptorSink | undefined;

  constructor(fd: 1 | 2, host: BackendHost) {
    this.#fd = fd;
    this.#host = host;
    this.#needsStream = isWindowsConsole(fd);
  }

  write(data: string | Buffer, records: number): void {
    const stream = this.#stream();
    if (this.#needsStream || Object.hasOwn(stream, 'write')) {
      if (writeToStream(() => stream.write(data), records, this.#host)) this.#host.written(records);
    } else {
      (this.#direct ??= new DescriptorSink(descriptorTarget(this.#fd), this.#host)).write(data, records);
    }
  }

  flush(): void | Promise<void> {
    return this.#direct?.flush();
  }

  exit(): void {
    this.#direct?.exit();
  }

  close(): void {
    this.#direct?.close();
  }
}

/** For a descriptor that was given by its number or its path. */
export function descriptorSink(fd: number, host: BackendHost): Sink {
  fs.fstatSync(fd);
  if ((fd === 1 || fd === 2) && isWindowsConsole(fd)) return new StandardSink(fd, host);
  return new DescriptorSink(descriptorTarget(fd), host);
}

import fs = require('node:fs');
import type { BackendHost } from '../../dispatch/backend';
import { lazy } from '../../support/lazy';
import { DescriptorSink } from './descriptor';
import type { Sink } from './sink';

export function isTerminal(fd: number): boolean {
  try {
    // The first test spares most programs the loading of node:tty.
    return (
      fs.fstatSync(fd).isCharacterDevice() && (require('node:tty') as typeof import('node:tty')).isatty(fd)
    );
  } catch {
    return false;
  }
}

/**
 * Standard output or error. Node's streams lose what a pipe has not taken when the process exits, so
 * this writes to the descriptor itself, except where the stream knows better: on a Windows console,
 * which needs its own encoding, and when a test has replaced the stream's `write`.
 */
export class StandardSink implements Sink {
  readonly #host: BackendHost;
  readonly #direct: DescriptorSink;
  readonly #stream: () => NodeJS.WriteStream;
  readonly #needsStream: boolean;

  constructor(fd: 1 | 2, host: BackendHost) {
    this.#host = host;
    this.#direct = new DescriptorSink(fd, host);
    this.#stream = lazy(() => (fd === 1 ? process.stdout : process.stderr));
    this.#needsStream = process.platform === 'win32' && isTerminal(fd);
  }

  write(data: string | Buffer, records: number): void {
    const stream = this.#stream();
    if (this.#needsStream || Object.hasOwn(stream, 'write')) {
      stream.write(data);
      this.#host.written(records);
    } else this.#direct.write(data, records);
  }

  flush(): void {
    this.#direct.flush();
  }

  close(): void {
    this.#direct.close();
  }
}

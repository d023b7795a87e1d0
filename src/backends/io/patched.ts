// Tests, progress bars and monitoring agents replace the `write` of process.stdout, and expect to see all output.
import type { Writable } from 'node:stream';
import type { Send } from './stream';

/** The `write` that the stream has from its class. */
function inheritedWrite(stream: Writable): Writable['write'] {
  return (Object.getPrototypeOf(stream) as Writable).write;
}

/** Bun gives each standard stream a built-in `write` of its own. */
function isBunsOwn(write: Writable['write']): boolean {
  return write.name === 'writeFast' && process.versions.bun !== undefined;
}

/** A patch that was undone by assignment leaves an own member too, but that is the original function. */
export function isPatched(stream: Writable): boolean {
  return (
    Object.hasOwn(stream, 'write') && stream.write !== inheritedWrite(stream) && !isBunsOwn(stream.write)
  );
}

/**
 * Runs `work`, and returns the bytes that reached the bottom of the stream meanwhile, in place of writing them.
 * Those include what the stream held back because it was corked.
 */
export function divert(stream: Writable, work: () => void): Buffer {
  const chunks: Buffer[] = [];
  const { _write, _writev, writableCorked } = stream;
  stream._writev = undefined;
  stream._write = (chunk: string | Buffer, encoding, done): void => {
    chunks.push(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
    done();
  };
  try {
    for (let count = 0; count < writableCorked; count++) stream.uncork();
    work();
  } finally {
    for (let count = 0; count < writableCorked; count++) stream.cork();
    Object.assign(stream, { _write, _writev });
  }
  return Buffer.concat(chunks);
}

/** A patch may not pass a callback on, so an empty write behind the record tells when that is out. */
export function sendThroughPatch(stream: Writable): Send {
  return (data, done) => {
    stream.write(data);
    inheritedWrite(stream).call(stream, '', 'utf8', done);
  };
}

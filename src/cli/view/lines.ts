import fs from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { oldFilesOf } from '../../backends/file/archive';
import { isSameFile } from '../../backends/file/open';
import { markedEncoding } from '../../node/decode';
import { lazy } from '../../support/lazy';
import { LIMITS } from '../../support/limits';

const iconv = lazy((): typeof import('iconv-lite') => require('iconv-lite'));

type Chunks = AsyncIterable<Buffer>;

/** A longer line is given in pieces, which then pass through as text. */
export const MOST_CHARACTERS = 8 * LIMITS.text;
const POLL_MS = 100;

/** The first bytes, and then all the chunks again. */
async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < 4) {
    const next = await iterator.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* again(): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [start, again()];
}

/** Lines in batches, from plain or gzipped bytes. What ends without a newline comes last, also after an error. */
export async function* linesOf(source: Chunks): AsyncIterable<string[]> {
  let [start, chunks] = await peek(source);
  if (start[0] === 0x1f && start[1] === 0x8b) {
    [start, chunks] = await peek(pipeline(Readable.from(chunks), createGunzip(), () => undefined));
  }
  const encoding = markedEncoding(start);
  const decoder = encoding ? iconv().getDecoder(encoding) : new StringDecoder();
  let rest = '';
  try {
    for await (const chunk of chunks) {
      const lines = decoder.write(chunk).split(/\r\n?|\n/);
      lines[0] = rest + (lines[0] as string);
      rest = lines.pop() as string;
      if (rest.length > MOST_CHARACTERS) {
        lines.push(rest);
        rest = '';
      }
      yield lines;
    }
  } finally {
    rest += decoder.end() ?? '';
    if (rest !== '') yield [rest];
  }
}

/** The files that our own rotation has moved aside, oldest first. */
function rotatedAfter(file: string, last: fs.Stats): string[] {
  const old = oldFilesOf(file)
    .filter(({ isCompressed }) => !isCompressed)
    .map((one) => one.file);
  const index = old.findIndex((name) => isSameFile(fs.statSync(name, { throwIfNoEntry: false }), last));
  return index < 0 ? [] : old.slice(index + 1);
}

function tryOpen(file: string): number[] {
  try {
    return [fs.openSync(file, 'r')];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    return [];
  }
}

/** A file's bytes from its start and without end, through rotation and truncation. */
export async function* follow(file: string): Chunks {
  let fd = fs.openSync(file, 'r');
  let position = 0;
  let endsLine = true;
  /** Newer files, opened as soon as they are seen, so that compression cannot take them away. */
  const waiting: number[] = [];
  for (;;) {
    const newest = fs.fstatSync(waiting.at(-1) ?? fd);
    const [current] = tryOpen(file);
    if (current !== undefined && !isSameFile(fs.fstatSync(current), newest)) {
      const between = rotatedAfter(file, newest).flatMap(tryOpen);
      // If the path has moved on again meanwhile, `current` is among the old files by now.
      const isAmong = between.some((other) => isSameFile(fs.fstatSync(other), fs.fstatSync(current)));
      waiting.push(...between, ...(isAmong ? [] : [current]));
      if (isAmong) fs.closeSync(current);
      await sleep(POLL_MS); // for writers that have not noticed yet
    } else if (current !== undefined) {
      fs.closeSync(current);
    }

    if (fs.fstatSync(fd).size < position) position = 0;
    const chunk = Buffer.allocUnsafe(1 << 16);
    const count = fs.readSync(fd, chunk, 0, chunk.length, position);
    position += count;
    if (count > 0) {
      endsLine = chunk[count - 1] === 0x0a;
      yield chunk.subarray(0, count);
    } else if (waiting.length > 0) {
      if (!endsLine) yield Buffer.from('\n');
      fs.closeSync(fd);
      [fd, position, endsLine] = [waiting.shift() as number, 0, true];
    } else {
      await sleep(POLL_MS);
    }
  }
}

import { isExiting } from '../../support/exit';
import type { Target } from './descriptor';
import { type FileStats, statsOf } from './stats';

/** What Node knows of a stream's write that is under way. Where it is missing, nothing is. */
export type StandardStream = NodeJS.WriteStream & {
  fd?: number;
  _handle?: { writeQueueSize?: number; setBlocking?(isBlocking: boolean): void };
  _writableState?: { writelen?: number };
};

/** A pipe takes a write of up to this many bytes whole, or not at all. */
const ATOMIC_BYTES = process.platform === 'linux' ? 4096 : 512;
const NEWLINE = Buffer.from('\n');

/** The streams whose unfinished line the exit has cut off, and we have ended. */
const ended = new WeakSet<StandardStream>();

/** For each pipe, who has written a part of a line. */
const unfinished = new Map<string, Target>();

export function standardStream(fd: 1 | 2): StandardStream {
  return fd === 1 ? process.stdout : process.stderr;
}

export function keyOf({ dev, ino }: FileStats): string {
  return `${dev} ${ino}`;
}

function unwritten(stream: StandardStream): number {
  return stream.writableLength === 0 ? 0 : (stream._handle?.writeQueueSize ?? 0);
}

function isMidLine(stream: StandardStream): boolean {
  const left = unwritten(stream);
  // Node counts text in UTF-16 units, each of up to three bytes.
  const length = stream._writableState?.writelen ?? Infinity;
  return left > 0 && left !== length && length * 3 > ATOMIC_BYTES && !ended.has(stream);
}

/**
 * `console.log` may write to the same pipe, and finishes in a later turn what a full pipe did not take.
 * This keeps the lines of both whole: we stay out of a line that it has begun, and it is corked while we wait.
 */
export function besideConsole(target: Target): Target {
  const streams = ([1, 2] as const).filter((fd) => keyOf(statsOf(fd)) === target.key).map(standardStream);
  if (streams.length === 0) return target;
  let isCorked = false;

  const roomFor = (bytes: Uint8Array, length: number): number => {
    if (isExiting()) {
      // The rest of that line will never come.
      for (const stream of streams.filter(isMidLine)) if (target.write(NEWLINE, 1)) ended.add(stream);
      return length;
    }
    if (streams.some(isMidLine)) return 0;
    // Its write may go out at any turn, so we write only what cannot be left half done.
    return length <= ATOMIC_BYTES ? length : bytes.lastIndexOf(0x0a, ATOMIC_BYTES - 1) + 1;
  };

  return {
    ...target,
    write(bytes, length) {
      const writer = unfinished.size === 0 ? undefined : unfinished.get(target.key);
      // Sinks take turns, so another one has given up on its line.
      if (writer && writer !== target && target.write(NEWLINE, 1)) unfinished.delete(target.key);
      const room = writer === target || !streams.some(unwritten) ? length : roomFor(bytes, length);
      if (room === 0) return 0;
      const written = target.write(bytes, room);
      if (written < room) unfinished.set(target.key, target);
      else if (writer) unfinished.delete(target.key);
      return written;
    },
    reserve(isWaiting) {
      if (isWaiting === isCorked) return;
      isCorked = isWaiting;
      for (const stream of streams) stream[isWaiting ? 'cork' : 'uncork']();
    },
  };
}

import { cached } from '../support/cache';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';
import { shared } from '../support/shared';
import { trouble } from '../support/trouble';

/** A place in the source. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
  /** The function's name, in a frame of a stack. */
  readonly name?: string;
}

export type SkipTest = (frame: Location) => boolean;
export type Boundary = (...args: never[]) => unknown;

export const skipTests = shared('skipTests', () => new Set<SkipTest>());

const dirname = (file: string): string =>
  file.slice(0, Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\'), 0));

// In an application's bundle our frames share a file with its own, and `module` has no file name.
// There the boundary function alone keeps us off the top of the stack.
const ownFolders = shared('ownFolders', () => new Set<string>());
if (typeof module === 'object' && module.filename) ownFolders.add(dirname(module.filename));

const V8_FRAME = /^\s+at (?:async )?(?:(.*?) \((.*):(\d+):(\d+)\)|(.*):(\d+):(\d+))$/;
/** Firefox and Safari write `name@file:line:column`, and no message above the frames. */
const OTHER_FRAME = /^(?:\w+\*)?([^@]*)@(.*):(\d+):(\d+)$/;
/** Where Node, Deno and Bun say that their own code is. */
const RUNTIME = /^(?:node:|ext:|native$)/;

export function isRuntimeFrame({ file }: Location): boolean {
  return RUNTIME.test(file);
}

const parseFrame = cached((text): Location | null => {
  const match = text.length > LIMITS.cacheKey ? null : (V8_FRAME.exec(text) ?? OTHER_FRAME.exec(text));
  const place = match?.[2] ?? match?.[5];
  if (!match || !place) return null;
  const file = /^file:\/\/\/(?!.*%2f)/i.test(place) ? platform.toPath(place) : place;
  if (ownFolders.has(dirname(file))) return null;
  const frame = { file, line: Number(match[3] ?? match[6]), column: Number(match[4] ?? match[7]) };
  return Object.freeze(match[1] ? { ...frame, name: match[1] } : frame);
});

function isSkipped(frame: Location): boolean {
  for (const test of skipTests) {
    try {
      if (test(frame)) return true;
    } catch (error) {
      trouble('a test given to addSkipStack()', error);
    }
  }
  return false;
}

/** The frames in the text of a stack, apart from this library's. Reading the text is what makes source maps apply. */
function readFrames(stack: unknown): Location[] {
  if (typeof stack !== 'string') return [];
  const lines = stack.slice(-LIMITS.stackFrames * LIMITS.cacheKey).split('\n');
  // The frames are the last run of lines that look like frames. What stands above them is the error's message.
  const isBare = lines.every((line) => /^(?:[^@:]*@|\[native code]|$)/.test(line));
  const isFrame = (line: string): boolean => /^\s+at /.test(line);
  const end = isBare ? lines.length : lines.findLastIndex(isFrame) + 1;
  const start = isBare ? 0 : lines.findLastIndex((line, index) => index < end && !isFrame(line)) + 1;
  return lines.slice(start, end).flatMap((line) => parseFrame(line) ?? []);
}

/** The frames of the application and its packages. */
export function parseStack(stack: unknown): Location[] {
  return readFrames(stack).filter((frame) => !isRuntimeFrame(frame) && !isSkipped(frame));
}

/** The frames of the application, its packages and the runtime. */
export function parseWholeStack(stack: unknown): Location[] {
  return readFrames(stack).filter((frame) => isRuntimeFrame(frame) || !isSkipped(frame));
}

/** Without a count, errors get no stack at all, which is faster than one of 0 frames. */
export function limitFrames(count: number | undefined): void {
  try {
    Error.stackTraceLimit = count as number;
  } catch {
    // Under --frozen-intrinsics the limit stays as it is.
  }
}

function capture(boundary: Boundary, depth: number): Location[] {
  // Nothing else can tell our frames from the caller's in a bundle, and no location is better than a wrong one.
  if (!Error.captureStackTrace) return [];
  const holder: { stack?: unknown } = {};
  const { stackTraceLimit } = Error;
  limitFrames(depth);
  Error.captureStackTrace(holder, boundary);
  limitFrames(stackTraceLimit);
  return parseStack(holder.stack);
}

/** The calls that led to `boundary`. */
export function captureStack(boundary: Boundary): Location[] {
  return capture(boundary, LIMITS.stackFrames);
}

/** The caller of `boundary`. Each frame costs time, so it looks deeper only if the first is skipped. */
export function captureLocation(boundary: Boundary): Location | undefined {
  return capture(boundary, 1)[0] ?? captureStack(boundary)[0];
}

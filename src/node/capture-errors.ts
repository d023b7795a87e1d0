import { currentState } from '../entry/async-state';
import type { Entry } from '../entry/entry';
import type { Location } from '../entry/locations';
import { defaultOrigin } from '../entry/origin';
import { entryOfThrown } from '../report/thrown';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { isError, read } from '../value/values';
import type { Undo } from './capture-hook';
import { watch, watchUncaught } from './uncaught';

const vm = lazy((): typeof import('node:vm') => require('node:vm'));

/** `file:line`, the source and a row of carets: what Node puts above the message of an error in compiling. */
const PLACE = /^(.+):(\d+)\r?\n[^\n]*\n(?:([ \t]*)\^+)?\s*\n/;
const FROM_MODULE_LOADER = /^SyntaxError: .*\n +at (?:.* \()?node:internal\/modules\//;
const PROBE = 'reasonlog:probe';

/**
 * Node keeps the place of an ES module's SyntaxError out of sight until it prints the error. Passing
 * through a script makes it put the place in the stack, where that of a CommonJS module is already.
 */
function stackWithPlace(error: Error): unknown {
  const stack = read(error, 'stack');
  if (typeof stack !== 'string' || !FROM_MODULE_LOADER.test(stack)) return stack;
  try {
    vm().runInNewContext('throw error', { error }, PROBE);
  } catch {
    if (error.stack?.startsWith(PROBE)) error.stack = stack;
  }
  return error.stack;
}

function placeInSource(error: Error): Location | undefined {
  const stack = stackWithPlace(error);
  const [, file, line, indent] = (typeof stack === 'string' && PLACE.exec(stack)) || [];
  if (file === undefined || file.startsWith('node:') || file.startsWith(String(read(error, 'name'))))
    return undefined;
  return {
    file: file.startsWith('file:') ? platform.toPath(file) : file,
    line: Number(line),
    column: indent === undefined ? undefined : indent.length + 1,
  };
}

function entryOfUncaught(thrown: unknown): Entry {
  const location = isError(thrown) ? placeInSource(thrown) : undefined;
  return entryOfThrown(thrown, defaultOrigin(), currentState()).derive({
    tags: ['uncaught'],
    ...(location && { location }),
  });
}

export function captureUncaught(): Undo {
  watch.convert = entryOfUncaught;
  watchUncaught();
  return () => {
    watch.convert = undefined;
  };
}

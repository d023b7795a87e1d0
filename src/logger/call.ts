// What the arguments of one call mean to a logger that has no destination of its own.
import { httpView } from '../value/http';
import { isPlainValues, membersOf } from '../value/members';
import { copyOf, hasMethods, isError, isPlainObject, isRenderable } from '../value/values';
import { placesIn } from './text';

export interface Call {
  /** A message and what fills it; empty if none was given. */
  words: readonly unknown[];
  /** A copy, which is ours to change. */
  values: Record<string, unknown> | undefined;
}

/** Makes a call of the arguments of a method. */
export type ReadCall = (args: readonly unknown[]) => Call;

/** pino's rule for what stands in first place. */
function valuesOf(first: object): Record<string, unknown> {
  if (isPlainValues(first)) return copyOf(first);
  if (isPlainObject(first)) return membersOf(first);
  if (isError(first)) return { err: first };
  try {
    if (httpView(first)) return hasMethods(first, 'getHeaders') ? { res: first } : { req: first };
  } catch {
    // What is wrong with it is announced when it is shown.
  }
  return membersOf(first);
}

/** pino drops what no placeholder takes. Here objects are values as in winston, and the rest stays in the text. */
function takeSurplus(call: Call): void {
  const used = isError(call.words[0]) ? 0 : 1 + placesIn(call.words[0]);
  if (call.words.length <= used) return;
  call.words = call.words.filter((word, index) => {
    if (index < used) return true;
    if (isError(word) && call.values?.err === undefined) call.values = { ...call.values, err: word };
    else if (isPlainObject(word)) call.values = { ...membersOf(word as object), ...call.values };
    else return word !== undefined;
    return false;
  });
}

/** `(message, ...args)` or `(values, message, ...args)`. */
export function pinoCall(args: readonly unknown[]): Call {
  const first = args[0];
  const hasValues =
    typeof first === 'object'
      ? first === null
        ? args.length > 1
        : !isRenderable(first)
      : first === undefined;
  const call: Call = hasValues
    ? {
        words: args.length > 2 ? args.slice(1) : args[1] === undefined ? [] : [args[1]],
        values: first ? valuesOf(first) : undefined,
      }
    : { words: args, values: undefined };
  if (call.words.length > 1 || isError(call.words[0])) takeSurplus(call);
  return call;
}

/** All is text, and the first Error is the cause as well. */
export function consoleCall(args: readonly unknown[]): Call {
  const err = args.find(isError);
  return { words: args.length > 0 ? args : [''], values: err && { err } };
}

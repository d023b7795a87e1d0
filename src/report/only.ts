// The try option `only`.
import { type Check, refuse } from '../support/check';

type Guard = (caught: unknown) => boolean;
type Kind = { readonly is: Guard } | (abstract new (...args: never[]) => unknown);

/** What `defineErrors()` returned, one of its errors, a class, or a list of those. */
export type Only = Kind | readonly Kind[];

/** The type of what a try block with the option `only` catches. */
export type CaughtBy<O> = O extends readonly (infer Item)[]
  ? CaughtBy<Item>
  : O extends abstract new (...args: never[]) => infer Instance
    ? Instance
    : O extends { readonly is: (caught: unknown) => caught is infer Guarded }
      ? Guarded
      : unknown;

function guardOf(kind: unknown, where: string): Guard {
  // A class may have a static `is` of its own. A defined error is an arrow function, so it has no prototype.
  const { is, prototype } = Object(kind) as { is?: unknown; prototype?: unknown };
  if (typeof kind === 'function' && prototype) return (caught) => caught instanceof kind;
  if (typeof is === 'function') return (caught) => Boolean(is.call(kind, caught));
  return refuse(where, kind, 'what defineErrors() returned, one of its errors, a class, or a list of those');
}

/** Gives the test for what the block catches. */
export const checkOnly: Check<Guard> = (value, where) => {
  const guards = [value].flat().map((kind) => guardOf(kind, where));
  return (caught) => guards.some((guard) => guard(caught));
};

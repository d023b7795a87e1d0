import { checkOptions } from '../support/check';
import { INTERCEPTOR } from '../support/older-copies';
import { currentState } from './async-state';
import { travel } from './deliver';
import type { Entry } from './entry';
import { changesOf, type Overrides, OVERRIDES } from './options';

/**
 * Reports entries again, in order, and returns the last fatal one for the caller to throw. Only one can be
 * thrown, so earlier fatal ones go as non-fatal.
 */
export function replay(
  entries: readonly Entry[],
  overrides: Overrides | undefined,
  where: string,
): Entry | undefined {
  const options = overrides === undefined ? undefined : checkOptions(overrides, OVERRIDES, where);
  const changed = entries.map((entry) => (options ? entry.derive(changesOf(entry, options)) : entry));
  const fatal = changed.findLast((entry) => entry.isFatal);
  const state = currentState();
  for (const entry of changed) {
    const replayed = entry.isFatal && entry !== fatal ? entry.derive({ isFatal: false }) : entry;
    travel(replayed, state, state[INTERCEPTOR]);
  }
  return fatal;
}

import { currentState } from './async-state';
import type { Entry } from './entry';
import type { Overrides } from './options';
import { changesOf, OVERRIDES } from './options';
import { ReportError } from './report-error';
import { checkOptions } from '../support/check';
import { INTERCEPTOR } from '../support/older-copies';
import { platform } from '../support/platform';
import { travel } from './gates';

/**
 * Reports entries again, in order. Only one can be thrown, and none may be lost to that: the last
 * fatal one is thrown after all have gone out, and earlier fatal ones go as non-fatal.
 */
export function replay(entries: readonly Entry[], overrides: Overrides | undefined, where: string): void {
  const options = overrides === undefined ? undefined : checkOptions(overrides, OVERRIDES, where);
  const changed = entries.map((entry) => (options ? entry.derive(changesOf(entry, options)) : entry));
  const fatal = changed.findLast((entry) => entry.isFatal);
  const state = currentState();
  for (const entry of changed) {
    travel(
      entry.isFatal && entry !== fatal ? entry.derive({ isFatal: false }) : entry,
      state,
      state[INTERCEPTOR],
    );
  }
  if (!fatal) return;
  platform.watchUncaught();
  throw new ReportError(fatal);
}

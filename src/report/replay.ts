import { currentState } from '../entry/async-state';
import { type Entry, replayWith } from '../entry/entry';
import type { Overrides } from '../entry/options';
import { changesOf, OVERRIDES } from '../entry/options';
import { ReportError } from '../entry/report-error';
import { checkOptions } from '../support/check';
import { fatalReports } from './fatal';
import { travel } from './travel';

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
    travel(entry.isFatal && entry !== fatal ? entry.derive({ isFatal: false }) : entry, state, state.station);
  }
  if (!fatal) return;
  fatalReports.onThrow();
  throw new ReportError(fatal);
}

replayWith(replay);

import { checkOptions } from '../support/check';
import type { Overrides, Report } from '../entry/entry';
import { currentFrame } from '../entry/async-state';
import { changesOf, OVERRIDES } from '../entry/options';
import { ReportError } from '../entry/report-error';
import { travel } from './travel';
import { watchUncaught } from '../node/uncaught';

/**
 * Reports entries again, in order. Only one can be thrown, and none may be lost to that: the last
 * fatal one is thrown after all have gone out, and earlier fatal ones go as non-fatal.
 */
export function replay(entries: readonly Report[], overrides: Overrides | undefined, where: string): void {
  const options = overrides === undefined ? undefined : checkOptions(overrides, OVERRIDES, where);
  const changed = entries.map((entry) => (options ? entry.derive(changesOf(entry, options)) : entry));
  const fatal = changed.findLast((entry) => entry.isFatal);
  const frame = currentFrame();
  for (const entry of changed) {
    travel(entry.isFatal && entry !== fatal ? entry.derive({ isFatal: false }) : entry, frame, frame.station);
  }
  if (!fatal) return;
  watchUncaught();
  throw new ReportError(fatal);
}

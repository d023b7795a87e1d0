import { type Entry, isEntry } from '../entry/entry';
import { trouble } from '../support/trouble';
import type { Dispatcher, Filter } from './dispatcher';

/** What the filters leave of a report. One that throws is announced, and passed over. */
export function filtered(
  original: Entry,
  filters: readonly Filter[],
  dispatcher: Dispatcher,
): Entry | undefined {
  let entry = original;
  for (const filter of filters) {
    try {
      const result: unknown = filter(entry, dispatcher);
      if (!result) return undefined;
      if (!isEntry(result)) throw new TypeError('a filter returns an Entry or undefined');
      entry = result;
    } catch (error) {
      trouble(`the filter ${filter.name || String(filter).slice(0, 60)}`, error);
    }
  }
  return entry;
}

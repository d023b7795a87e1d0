import type { Location } from '../../entry/locations';
import type { Reason } from '../../entry/reasons';
import { isRecord } from '../../support/check';
import { NO_VALUES, type Values } from '../../value/values';

/** One report of a log, whichever format it was written in. */
export interface Stored {
  /** Since 1970. pino can be told to write no time. */
  readonly milliseconds: number | undefined;
  readonly reason: Reason;
  /** A logger's own word for its level, where the line gives no reason. */
  readonly levelName?: string;
  readonly msg: string;
  readonly domain: string;
  readonly code: string | undefined;
  readonly hint: string | undefined;
  readonly field: string | undefined;
  readonly tags: readonly string[];
  readonly values: Values;
  readonly context: Values;
  /** The keys that are not the format's own, such as those of the option `fields`. */
  readonly fields: Values;
  /** The cause, as the format `json` has it. */
  readonly err: unknown;
  readonly location: Location | undefined;
  readonly stack: readonly Location[] | undefined;
  /** The template with its `msgctxt`, `plural`, `count`, `parts` and `msgdata`, in the formats that keep it. */
  readonly source?: Values & { readonly msgid: string };
  /** All of the line, under the format's own names. */
  readonly line: Values;
}

export function stringOrNone(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function recordOrEmpty(value: unknown): Values {
  return isRecord(value) ? value : NO_VALUES;
}

export function without(values: Values, keys: Iterable<string>): Values {
  const unwanted = new Set(keys);
  return Object.fromEntries(Object.entries(values).filter(([key]) => !unwanted.has(key)));
}

/** `undefined` for a text that is no JSON object, or is cut short. */
export function parseObject(text: string): Values | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    // The comma is that of a list with one object a line.
    return JSON.parse(text.trim().replace(/,$/, '')) as Values;
  } catch {
    return undefined;
  }
}

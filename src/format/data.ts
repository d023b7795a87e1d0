import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import type { Secrets } from '../value/secrets';
import type { Values } from '../value/values';
import { formatJson } from './json';
import { redact } from './redact';

/** What a report holds, as JSON data without secrets: for a back-end that hands on fields and not a line. */
export interface EntryData {
  readonly msg: string;
  readonly msgid?: string;
  readonly values?: Values;
  readonly context?: Values;
  /** The cause. An Error has `type`, `message` and `stack`, its own fields, `cause` and `errors`. */
  readonly err?: unknown;
}

export function dataOf(entry: Entry, locale: string | undefined, secrets: Secrets): EntryData {
  return JSON.parse(formatJson(redact(entry, secrets), MODES.NORMAL, locale)) as EntryData;
}

/** The message alone. */
export function textOf(entry: Entry, locale: string | undefined, secrets: Secrets): string {
  const shown = redact(entry, secrets);
  return shown.message.render(entry.locale ?? locale, shown.context);
}

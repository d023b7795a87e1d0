import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import { textOf } from '../message/render';
import { CENSOR } from '../value/credentials';
import { finish, type JsonWriter, takeWriter } from '../value/json';
import type { Secrets } from '../value/secrets';
import type { Values } from '../value/values';
import { fieldsData, asContextKey } from './fields';
import { writeJson } from './json';

/** What a report holds, as JSON data without secrets: for a back-end that hands on fields and not a line. */
export interface EntryData {
  readonly msg: string;
  readonly msgid?: string;
  /** The code of an error from `defineErrors()`. */
  readonly code?: string;
  /** What to do about that error, translated as `msg` is. */
  readonly hint?: string;
  /** The dotted path of the input that a mistake from `validate()` is about. */
  readonly field?: string;
  readonly values?: Values;
  readonly context?: Values;
  readonly tags?: readonly string[];
  /** The dispatcher's option of that name. */
  readonly fields?: Values;
  /** The cause. An Error has `type`, `message` and `stack`, its own fields, `cause` and `errors`. */
  readonly err?: unknown;
}

/** A writer that holds the entry's record in the format `json`. */
export function recordWriter(entry: Entry, locale: string | undefined, secrets: Secrets): JsonWriter {
  const writer = takeWriter(secrets, entry.locale ?? locale);
  writeJson(writer, entry, MODES.NORMAL);
  return writer;
}

export function dataOf(
  entry: Entry,
  locale: string | undefined,
  secrets: Secrets,
  fields?: Values,
): EntryData {
  const data = JSON.parse(finish(recordWriter(entry, locale, secrets))) as EntryData;
  return fields ? { ...data, fields: fieldsData(fields, secrets) } : data;
}

/** The message alone. */
export function messageText(entry: Entry, locale: string | undefined, secrets: Secrets): string {
  return textOf(entry.message, entry.locale ?? locale, entry.context, secrets);
}

/** Context and values as one record, in which a value wins. Keys that a mask has made equal both stay. */
export function contextAndValues({
  context = {},
  values = {},
}: Pick<EntryData, 'context' | 'values'>): Values {
  const apart = Object.entries(context).map(([key, value]) => [
    key.includes(CENSOR) && Object.hasOwn(values, key) ? asContextKey(key) : key,
    value,
  ]);
  return { ...(Object.fromEntries(apart) as Values), ...values };
}

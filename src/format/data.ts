import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import { textOf as messageText } from '../message/render';
import { finish, takeWriter } from '../value/json';
import type { Secrets } from '../value/secrets';
import type { Values } from '../value/values';
import { writeJson } from './json';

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
  const writer = takeWriter(secrets, entry.locale ?? locale);
  writeJson(writer, entry, MODES.NORMAL);
  return JSON.parse(finish(writer)) as EntryData;
}

/** The message alone. */
export function textOf(entry: Entry, locale: string | undefined, secrets: Secrets): string {
  return messageText(entry.message, entry.locale ?? locale, entry.context, secrets);
}

import { type Draft, Entry } from '../../entry/entry';
import type { Location } from '../../entry/locations';
import { bitOf, type Reason, REASONS } from '../../entry/reasons';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { shownNames } from '../../message/content';
import { Message, NO_EXTRAS } from '../../message/message';
import { formatMessage, looksLikeMessageFormat } from '../../message/message-format';
import { fromJSON } from '../../message/restore';
import { translationOf } from '../../message/render';
import { isRecord } from '../../support/check';
import { contextOf } from '../../value/context';
import { toError } from '../../value/errors';
import { NO_VALUES, type Values } from '../../value/values';

/** One line of a JSON log, as far as it has been checked. */
export interface Stored extends Values {
  readonly time: string;
  readonly reason: Reason;
  readonly msg: string;
}

/** `undefined` for a line that is not ours, or is cut short. */
export function parseLine(line: string): Stored | undefined {
  if (!/^\s*\{/.test(line)) return undefined;
  try {
    // The comma is that of a list with one report a line.
    const data = JSON.parse(line.trim().replace(/,$/, '')) as Values;
    const hasTime = typeof data.time === 'string' && !Number.isNaN(Date.parse(data.time));
    return hasTime && typeof data.msg === 'string' && REASONS.includes(data.reason as Reason)
      ? (data as Stored)
      : undefined;
  } catch {
    return undefined;
  }
}

export const stringOrNone = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;
const recordOf = (value: unknown): Values => (isRecord(value) ? value : NO_VALUES);
const isLocation = (value: unknown): value is Location =>
  isRecord(value) &&
  typeof value.file === 'string' &&
  typeof value.line === 'number' &&
  typeof value.column !== 'object';

export const domainOf = (stored: Stored): string => stringOrNone(stored.domain) ?? DEFAULT_DOMAIN;
export const tagsOf = ({ tags }: Stored): string[] =>
  (Array.isArray(tags) ? tags.filter(stringOrNone) : []) as string[];

function causeOf(err: unknown, depth = 0): unknown {
  if (!isRecord(err) || typeof err.message !== 'string' || depth > 50) return err;
  const errors = Array.isArray(err.errors) ? err.errors.map((one) => causeOf(one, depth + 1)) : undefined;
  return toError({ ...err, cause: causeOf(err.cause, depth + 1), errors });
}

/** The message to translate anew. The log has no markers, so every key of its context may choose. */
function sourceMessage(stored: Stored, msgid: string): Message {
  const values = recordOf(stored.values);
  const isMessageFormat = looksLikeMessageFormat(msgid);
  const keys = isMessageFormat
    ? []
    : Object.keys(recordOf(stored.context)).filter((key) => /^\w+$/.test(key));
  return new Message(
    isMessageFormat ? 'mf' : 'gettext',
    msgid + keys.map((key) => `{<${key}}`).join(''),
    values,
    domainOf(stored),
    {
      msgctxt: stringOrNone(stored.msgctxt),
      plural: stringOrNone(stored.plural),
      count: typeof stored.count === 'number' ? stored.count : undefined,
      parts: Array.isArray(stored.parts) ? stored.parts.map(fromJSON) : undefined,
      formatter: formatMessage,
    },
  );
}

function messageFor(stored: Stored, locale: string | undefined): Message {
  const msgid = stringOrNone(stored.msgid);
  const values = recordOf(stored.values);
  if (msgid === undefined) return new Message('literal', stored.msg, values, domainOf(stored), NO_EXTRAS);
  const source = sourceMessage(stored, msgid);
  if (
    locale !== undefined &&
    (isSourceLanguage(locale) || translationOf(source, locale, recordOf(stored.context)))
  )
    return source;
  // The text as it was logged, and beside it the values that it does not show.
  const shown = shownNames(source);
  const rest = Object.fromEntries(Object.entries(values).filter(([key]) => !shown.has(key)));
  return new Message('literal', stored.msg, rest, domainOf(stored), NO_EXTRAS);
}

function isSourceLanguage(locale: string): boolean {
  return /^(C|POSIX|en)([-_.]|$)/i.test(locale);
}

/** The report that a line stands for; in `locale`, if its message is translated there. */
export function toEntry(stored: Stored, locale: string | undefined): Entry {
  const { reason, location, stack } = stored;
  const context = contextOf(recordOf(stored.context));
  const entry: Draft = new Entry(
    reason,
    bitOf(reason),
    messageFor(stored, locale),
    domainOf(stored),
    context,
    Date.parse(stored.time),
  );
  entry.tags = tagsOf(stored);
  entry.cause = causeOf(stored.err);
  entry.location = isLocation(location) ? location : undefined;
  entry.stack = Array.isArray(stack) ? stack.filter(isLocation) : undefined;
  return entry;
}

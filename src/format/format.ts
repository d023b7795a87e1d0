import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import { type Reason, REASONS } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { callableOr, type Check, type Checked, flag, oneOf, refuse, text } from '../support/check';
import { platform } from '../support/platform';
import { ownWord } from '../translate/words';
import { finish, takeWriter } from '../value/json';
import type { Secrets } from '../value/secrets';
import { type Clock, clock, isoTime, patternTime } from './clock';
import { escapeText } from './escape';
import { writeJson } from './json';
import { redact } from './redact';
import { formatText, paint, type TextStyle } from './text';

/** Makes the record for a report, newline included. */
export type Format = (entry: Entry, detail: Detail) => string;

const CASES = {
  LOWERCASE: (word: string): string => `${word}: `,
  UPPERCASE: (word: string): string => `${word.toUpperCase()}: `,
  UCFIRST: (word: string): string => `${word.charAt(0).toUpperCase()}${word.slice(1)}: `,
  IGNORE: (): string => '',
};
type Case = keyof typeof CASES;

const time: Check<string | boolean> = (value, where) => {
  if (typeof value !== 'string' || /^(true|false)$/i.test(value)) return flag(value, where);
  try {
    patternTime(value, false)(0);
    return value;
  } catch (error) {
    return refuse(where, value, `a date-fns pattern (${(error as Error).message.split(';', 1)[0]})`);
  }
};

export const FORMAT_OPTIONS = {
  locale: text,
  formatReason: callableOr<(reason: Reason) => string, Case>(oneOf(Object.keys(CASES) as Case[])),
  format: callableOr<(text: string, entry: Entry) => string, 'text' | 'long' | 'json'>(
    oneOf(['text', 'long', 'json']),
  ),
  time,
  utc: flag,
};

type FormatSettings = Checked<typeof FORMAT_OPTIONS>;

function labeller(formatReason: FormatSettings['formatReason'] = 'LOWERCASE'): TextStyle['label'] {
  if (typeof formatReason === 'function') {
    return (reason) => {
      const word = formatReason(reason);
      return word ? `${word}: ` : '';
    };
  }
  const toLabel = CASES[formatReason];
  const english = new Map(REASONS.map((reason) => [reason, toLabel(reason.toLowerCase())]));
  return (reason, language) => {
    const word = language === undefined ? undefined : ownWord(reason, language);
    return word === undefined ? (english.get(reason) as string) : toLabel(word);
  };
}

function stamp(pattern: string | true, utc: boolean, color: boolean): Clock {
  const show = pattern === true ? isoTime : patternTime(pattern, utc);
  return clock((milliseconds) =>
    color ? `${paint('2', `[${show(milliseconds)}]`)} ` : `[${show(milliseconds)}] `,
  );
}

export function createFormat(
  settings: FormatSettings,
  secrets: Secrets,
  { color = false, sendsContext = false }: { color?: boolean; sendsContext?: boolean } = {},
): Format {
  const { format = 'text', locale } = settings;
  if (format === 'json')
    return (entry, detail) => {
      const writer = takeWriter(secrets, entry.locale ?? locale);
      writeJson(writer, entry, detail);
      return finish(writer);
    };
  const label = labeller(settings.formatReason);
  const style: TextStyle = {
    locale,
    label,
    secrets,
    color: color && typeof format !== 'function',
    showsContext: !sendsContext,
  };
  if (typeof format === 'function') {
    return (entry, detail) => {
      const record: unknown = format(formatText(entry, detail, style), redact(entry, secrets));
      return typeof record === 'string' ? record : refuse('the result of format', record, 'a string');
    };
  }
  if (format === 'long') {
    const start = clock((milliseconds) => `[${isoTime(milliseconds).slice(0, -5)} ${platform.pid}] `);
    return (entry, detail) => {
      const domain = entry.domain === DEFAULT_DOMAIN ? '-' : escapeText(entry.domain);
      return `${start(entry.milliseconds)}${domain} ${formatText(entry, detail, style)}`;
    };
  }
  if (!settings.time) return (entry, detail) => formatText(entry, detail, style);
  const start = stamp(settings.time, settings.utc ?? false, color);
  return (entry, detail) => start(entry.milliseconds) + formatText(entry, detail, style);
}

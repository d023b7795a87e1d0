import type { Entry } from '../entry/entry';
import { type Mask, type Reason, REASONS } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { callableOr, type Check, type Checked, flag, oneOf, record, refuse, text } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { ownWord } from '../translate/words';
import { contextOf } from '../value/context';
import { finish, takeWriter } from '../value/json';
import type { Secrets } from '../value/secrets';
import { NO_VALUES, type Values } from '../value/values';
import { type Clock, clock, isoTime, patternTime } from './clock';
import { escapeText } from './escape';
import type { Format, FormatSetup, WriteRecord } from './fields';
import { contextPairs } from './pairs';
import { redact } from './redact';
import { formatText, paint, type TextStyle } from './text';

export type { Format };

const json = lazy((): typeof import('./json') => require('./json'));
const constants = lazy((): typeof import('./fields') => require('./fields'));
const pino = lazy((): typeof import('./pino') => require('./pino'));
const collectors = lazy((): typeof import('./collectors') => require('./collectors'));
const logfmt = lazy((): typeof import('./logfmt') => require('./logfmt'));
const patterns = lazy((): typeof import('./pattern') => require('./pattern'));

const JSON_FORMATS: Readonly<Record<string, (setup: FormatSetup) => WriteRecord>> = {
  json: (setup) => json().jsonFormat(setup),
  pino: (setup) => pino().pinoFormat(setup),
  ecs: (setup) => collectors().collectorFormat('ecs', setup),
  gcp: (setup) => collectors().collectorFormat('gcp', setup),
  datadog: (setup) => collectors().collectorFormat('datadog', setup),
};
const NAMES = ['text', 'long', ...Object.keys(JSON_FORMATS), 'logfmt'];

const nameOrPattern: Check<string> = (value, where) => {
  if (typeof value === 'string' && value.includes('{')) return patterns().checkPattern(value, where);
  const name = typeof value === 'string' ? value.trim().toLowerCase() : '';
  if (NAMES.includes(name)) return name;
  return refuse(where, value, `one of ${NAMES.join(', ')}, or a pattern such as "{time} {reason} {text}"`);
};

/** A function among them is asked once. One that is `undefined`, as from an unset variable, is not there. */
const fields: Check<Values> = (value, where) => {
  const { values } = contextOf(record(value, where)).resolved();
  return Object.fromEntries(Object.entries(values).filter(([, field]) => field !== undefined));
};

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
  format: callableOr<(text: string, entry: Entry) => string, string>(nameOrPattern),
  fields,
  time,
  utc: flag,
};

type FormatSettings = Checked<typeof FORMAT_OPTIONS> & { readonly location?: Mask };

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
  const { format = 'text', locale, fields = NO_VALUES, location = 0 } = settings;
  const setup: FormatSetup = { fields, secrets, location };
  const write = typeof format === 'string' ? JSON_FORMATS[format]?.(setup) : undefined;
  if (write) {
    return (entry, detail) => {
      const writer = takeWriter(secrets, entry.locale ?? locale);
      write(writer, entry, detail);
      return finish(writer);
    };
  }
  if (format === 'logfmt') return logfmt().logfmtFormat(setup, locale);
  const label = labeller(settings.formatReason);
  const style: TextStyle = {
    locale,
    label,
    secrets,
    color: color && typeof format !== 'function',
    showsContext: !sendsContext,
    fields:
      fields === NO_VALUES
        ? ''
        : contextPairs(contextOf(constants().fieldsData(fields, secrets)), locale, secrets),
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
  if (format !== 'text') {
    const show =
      typeof settings.time === 'string' ? clock(patternTime(settings.time, settings.utc ?? false)) : isoTime;
    return patterns().patternFormat(format, setup, style, show);
  }
  if (!settings.time) return (entry, detail) => formatText(entry, detail, style);
  const start = stamp(settings.time, settings.utc ?? false, color);
  return (entry, detail) => start(entry.milliseconds) + formatText(entry, detail, style);
}

// Every format but plain text, which is all that the default console needs.
import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import type { ReasonSet } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { type Check, flag, record, refuse } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { contextOf } from '../value/context';
import { finish, type JsonWriter, takeWriter } from '../value/json';
import { NO_VALUES, type Values } from '../value/values';
import { type Clock, clock, isoTime, patternTime } from './clock';
import { escapeText } from '../support/escape';
import { fieldsData, type Format, type FormatSetup, type WriteRecord } from './fields';
import { jsonFormat } from './json';
import { contextPairs } from './pairs';
import { redact } from './redact';
import { formatText, paint, type TextStyle } from './text';

const pino = lazy((): typeof import('./pino') => require('./pino'));
const collectors = lazy((): typeof import('./collectors') => require('./collectors'));
const logfmt = lazy((): typeof import('./logfmt') => require('./logfmt'));
const patterns = lazy((): typeof import('./pattern') => require('./pattern'));

const JSON_FORMATS: Readonly<Record<string, (setup: FormatSetup) => WriteRecord>> = {
  json: jsonFormat,
  pino: (setup) => pino().pinoFormat(setup),
  ecs: (setup) => collectors().collectorFormat('ecs', setup),
  gcp: (setup) => collectors().collectorFormat('gcp', setup),
  datadog: (setup) => collectors().collectorFormat('datadog', setup),
};
const NAMES = ['text', 'long', ...Object.keys(JSON_FORMATS), 'logfmt'];

export const checkFormat: Check<string> = (value, where) => {
  if (typeof value === 'string' && value.includes('{')) return patterns().checkPattern(value, where);
  const name = typeof value === 'string' ? value.trim().toLowerCase() : '';
  if (NAMES.includes(name)) return name;
  return refuse(where, value, `one of ${NAMES.join(', ')}, or a pattern such as "{time} {reason} {text}"`);
};

/** A function among them is asked once. One that is `undefined`, as from an unset variable, is not there. */
export const checkFields: Check<Values> = (value, where) => {
  const { values } = contextOf(record(value, where)).resolved();
  return Object.fromEntries(Object.entries(values).filter(([, field]) => field !== undefined));
};

export const checkTime: Check<string | boolean> = (value, where) => {
  if (typeof value !== 'string' || /^(true|false)$/i.test(value)) return flag(value, where);
  try {
    patternTime(value, false)(0);
    return value;
  } catch (error) {
    return refuse(where, value, `a date-fns pattern (${(error as Error).message.split(';', 1)[0]})`);
  }
};

function stamp(pattern: string | true, utc: boolean, color: boolean): Clock {
  const show = pattern === true ? isoTime : patternTime(pattern, utc);
  // join() gives one run of characters, where + would leave parts to be gathered again for each record.
  return clock((milliseconds) => {
    const text = `[${show(milliseconds)}]`;
    return [color ? paint('2', text) : text, ' '].join('');
  });
}

export interface OtherSettings {
  readonly format?: string | ((text: string, entry: Entry) => string);
  readonly fields?: Values;
  readonly time?: string | boolean;
  readonly utc?: boolean;
  readonly location?: ReasonSet;
}

export function otherFormat(settings: OtherSettings, given: TextStyle): Format {
  const { format = 'text', fields = NO_VALUES, location = 0 } = settings;
  const { locale, secrets } = given;
  const setup: FormatSetup = { fields, secrets, location };
  const write = typeof format === 'string' ? JSON_FORMATS[format]?.(setup) : undefined;
  if (write) {
    const toWriter = (entry: Entry, detail: Detail): JsonWriter => {
      const writer = takeWriter(secrets, entry.locale ?? locale);
      write(writer, entry, detail);
      return writer;
    };
    return Object.assign((entry: Entry, detail: Detail) => finish(toWriter(entry, detail)), { toWriter });
  }
  if (format === 'logfmt') return logfmt().logfmtFormat(setup, locale);
  const style =
    fields === NO_VALUES
      ? given
      : { ...given, fields: contextPairs(contextOf(fieldsData(fields, secrets)), locale, secrets) };
  if (typeof format === 'function') {
    const plain = { ...style, color: false };
    return (entry, detail) => {
      const record: unknown = format(formatText(entry, detail, plain), redact(entry, secrets));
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
  const start = stamp(settings.time, settings.utc ?? false, style.color);
  return (entry, detail) => start(entry.milliseconds) + formatText(entry, detail, style);
}

import { lazy } from '../support/lazy';
import { isDate } from '../value/values';

const format = lazy((): typeof import('date-fns/format').format => require('date-fns/format').format);
const english = lazy((): import('date-fns').Locale => require('date-fns/locale/en-US').enUS);

const NAMED_PATTERNS = new Map([
  ['FT', 'yyyy-MM-dd HH:mm:ss'],
  ['ISO', "yyyy-MM-dd'T'HH:mm:ssxxx"],
  ['RFC2822', 'EEE, dd MMM yyyy HH:mm:ss xx'],
  ['RFC822', 'EEE, dd MMM yy HH:mm:ss xx'],
  ['ASC', 'EEE MMM dd HH:mm:ss yyyy'],
]);
const CLOCK = /^(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)?$/;
const LOCAL_DATE = /^(\d{4})([-/.]?)(\d{1,2})\2(\d{1,2})(?:[ T](\d{1,2}):(\d\d)(?::(\d\d))?)?$/;

/** `pattern` is a date-fns pattern or one of the named ones. Throws on a bad pattern. */
export function formatDate(date: Date, pattern: string): string {
  // Named outright, or the application's setDefaultOptions() would change what logs say.
  const options = { locale: english(), weekStartsOn: 1, firstWeekContainsDate: 4 } as const;
  const text = format()(date, NAMED_PATTERNS.get(pattern) ?? pattern, options);
  return pattern === 'ASC' ? text.replace(/^(.{8})0/, '$1 ') : text;
}

function parseDate(text: string): Date | undefined {
  const match = LOCAL_DATE.exec(text);
  if (match && (match[2] || text.length >= 8)) {
    const part = (index: number): number => Number(match[index] ?? 0);
    const date = new Date(part(1), part(3) - 1, part(4), part(5), part(6), part(7));
    return date.getMonth() === part(3) - 1 && date.getDate() === part(4) ? date : undefined;
  }
  if (/^\d{4}$/.test(text)) return new Date(Number(text), 0);
  // Date would read almost anything ("room 12"), so it gets only the two standard forms.
  return /^\d{4}-\d\d-\d\d[T ]|^(\w{3}, )?\d\d? \w{3} \d{4} /.test(text) ? new Date(text) : undefined;
}

/** The moment that a value means. Text without a zone is local time, and a number is milliseconds. */
export function toDate(value: unknown): Date | undefined {
  let date: Date | undefined;
  if (typeof value === 'string') date = parseDate(value.trim());
  else if (typeof value === 'number' || typeof value === 'bigint') date = new Date(Number(value));
  else if (isDate(value)) date = new Date(value);
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** A time of day without a date, such as `7:05`, as `07:05:00`. */
export function toClock(value: unknown): string | undefined {
  const match = typeof value === 'string' ? CLOCK.exec(value.trim()) : null;
  return match ? `${match[1]?.padStart(2, '0')}:${match[2]}:${match[3] ?? '00'}` : undefined;
}

// The modifiers that follow the reader's locale. Each throws for an argument that it does not take.
import { cached } from '../support/cache';
import { integer, oneOf, refuse } from '../support/check';
import { LIMITS } from '../support/limits';
import { toDate } from './dates';

type Format = (value: unknown, show: (value: unknown) => string) => unknown;

const STYLES = ['short', 'medium', 'long', 'full', 'none'] as const;
/** Each with its length in seconds, and the count from which the next one takes over: 0 for one that has to be asked for. */
const UNITS = [
  ['second', 1, 60],
  ['minute', 60, 60],
  ['hour', 3_600, 24],
  ['day', 86_400, 30],
  ['week', 604_800, 0],
  ['month', 2_629_746, 12],
  ['quarter', 7_889_238, 0],
  ['year', 31_556_952, Infinity],
] as const;

/** Text stays text, since Intl reads more digits than a number holds. */
function numeric(value: unknown): number | undefined {
  if (typeof value === 'string')
    return /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value) ? (value as never) : undefined;
  return typeof value === 'number' || typeof value === 'bigint' ? (value as number) : undefined;
}

function numbers(locale: string, options: Intl.NumberFormatOptions): Format {
  const { format } = new Intl.NumberFormat(locale, options);
  return (value, show) => {
    // A decimal class, as databases give for money, is the number that it shows.
    const amount = numeric(typeof value === 'object' && !Array.isArray(value) ? show(value) : value);
    return amount === undefined ? value : format(amount);
  };
}

function number(locale: string, argument: string): Format {
  const digits = argument ? integer(0, 20)(argument, 'NUMBER') : undefined;
  return numbers(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

function currency(locale: string, code: string): Format {
  if (!/^[a-z]{3}$/i.test(code)) refuse('CURRENCY', code || undefined, 'a code such as EUR');
  return numbers(locale, { style: 'currency', currency: code });
}

function dateTime(locale: string, argument: string): Format {
  const [date = '', time = date] = (argument || 'medium').split(/,(.*)/s);
  const [dateStyle, timeStyle] = [date, time]
    .map((word) => oneOf(STYLES)(word, 'DATETIME'))
    .map((style) => (style === 'none' ? undefined : style));
  if (!dateStyle && !timeStyle) refuse('DATETIME', argument, 'a style for the date or the time');
  const { format } = new Intl.DateTimeFormat(locale, { dateStyle, timeStyle });
  return (value) => {
    const moment = toDate(value);
    return moment ? format(moment) : value;
  };
}

function relative(locale: string, argument: string): Format {
  const names = UNITS.map(([name]) => name);
  const unit = argument ? oneOf(names)(argument.replace(/s$/i, ''), 'RELATIVE') : undefined;
  // "Yesterday" is a day of the calendar, and 30 hours ago need not have been that.
  const counted = new Intl.RelativeTimeFormat(locale);
  const worded = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
  return (value) => {
    if (unit && Number.isFinite(Number(numeric(value)))) return worded.format(Number(value), unit);
    const moment = toDate(value);
    if (!moment) return value;
    const seconds = (moment.getTime() - Date.now()) / 1000;
    const count = (length: number): number => Math.round(Math.abs(seconds) / length);
    const [name, length] =
      UNITS.find(([name, length, most]) => (unit ? name === unit : count(length) < most)) ?? UNITS[0];
    return (count(length) === 0 && !unit ? worded : counted).format(Math.sign(seconds) * count(length), name);
  };
}

function list(locale: string, argument: string): Format {
  const type = oneOf(['and', 'or'])(argument || 'and', 'LIST') === 'or' ? 'disjunction' : 'conjunction';
  const formatter = new Intl.ListFormat(locale, { type });
  return (value, show) => {
    const items: unknown = value instanceof Set ? [...value] : value;
    if (!Array.isArray(items) || items.length > LIMITS.breadth) return value;
    let room = LIMITS.text;
    const texts: string[] = [];
    for (const item of items) {
      const text = show(item);
      if ((room -= text.length) < 0) return value; // which is then shown cut, as any long list is
      texts.push(text);
    }
    return formatter.format(texts);
  };
}

const MAKERS = { NUMBER: number, CURRENCY: currency, DATETIME: dateTime, RELATIVE: relative, LIST: list };

export const INTL_NAMES: readonly string[] = Object.keys(MAKERS);

// An Intl object is slow to make, and holds much memory outside the heap.
const formats = cached((key): Format => {
  const [name, locale = '', ...argument] = key.split(' ');
  return MAKERS[name as keyof typeof MAKERS](locale, argument.join(' '));
}, 200);

/** `name` is one of `INTL_NAMES`. */
export function intlFormat(name: string, locale: string, argument = ''): Format {
  return formats(`${name} ${locale} ${argument.trim()}`);
}

// The functions that a MessageFormat text can call: those of the library, which also take the spellings of LDML 46.
import { lazy } from '../support/lazy';
import { isDate, type Values } from '../value/values';
import { toDate } from './dates';

type Library = typeof import('messageformat/functions', { with: { 'resolution-mode': 'import' } });
type Options = Record<string, unknown>;
type Context = Parameters<Library['DraftFunctions']['date']>[0];
type Result = { type: string };
type MessageFunction = (context: Context, options: Options, operand?: unknown) => Result;

const library = lazy(() => {
  const { DefaultFunctions, DraftFunctions }: Library = require('messageformat/functions');
  return { ...DefaultFunctions, ...DraftFunctions };
});

const DATE_STYLES = new Map<unknown, Options>([
  ['short', { dateLength: 'short' }],
  ['medium', {}],
  ['long', { dateLength: 'long' }],
  ['full', { dateLength: 'long', dateFields: 'year-month-day-weekday' }],
]);
const TIME_STYLES = new Map<unknown, Options>([
  ['short', {}],
  ['medium', { timePrecision: 'second' }],
  ['long', { timePrecision: 'second', timeZoneStyle: 'short' }],
  ['full', { timePrecision: 'second', timeZoneStyle: 'long' }],
]);
/** The function that each `style` of `:number` stands for. */
const NUMBER_STYLES = new Map<unknown, 'number' | 'percent' | 'currency' | 'unit'>([
  ['decimal', 'number'],
  ['percent', 'percent'],
  ['currency', 'currency'],
  ['unit', 'unit'],
]);

function styled<T>(styles: Map<unknown, T>, style: unknown, context: Context): T | undefined {
  if (style !== undefined && !styles.has(style))
    context.onError('bad-option', `unknown style ${style}; use ${[...styles.keys()].join(', ')}`);
  return styles.get(style);
}

function moment(format: MessageFunction): MessageFunction {
  const { date, time, datetime } = library();
  return (context, options, operand) => {
    const { style, dateStyle = format === date ? style : undefined } = options;
    const { timeStyle = format === time ? style : undefined } = options;
    const set = {
      ...styled(DATE_STYLES, dateStyle, context),
      ...styled(TIME_STYLES, timeStyle, context),
      ...options,
    };
    // One style alone shows that part alone.
    const part = format !== datetime || !dateStyle === !timeStyle ? format : dateStyle ? date : time;
    const all = { length: set.dateLength, fields: set.dateFields, precision: set.timePrecision, ...set };
    // Text is read as the date modifiers read it. Date would take "2026-03-04" for UTC, a day early in the Americas.
    return part(context, all, typeof operand === 'string' ? toDate(operand) : operand);
  };
}

export const messageFunctions = lazy((): Record<string, MessageFunction> => ({
  ...library(),
  number: (context, options, operand) =>
    library()[styled(NUMBER_STYLES, options.style, context) ?? 'number'](context, options, operand),
  date: moment(library().date),
  time: moment(library().time),
  datetime: moment(library().datetime),
}));

/** A date without a function would be shown by its toString(), which is English whoever reads it. */
export function withDates(values: Values, locale: string): Values {
  const readable = (value: Date): Date => {
    const toString = (): string => value.toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });
    return Object.assign(new Date(value), { toString });
  };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, isDate(value) ? readable(value) : value]),
  );
}

const ROUNDING =
  'useGrouping minimumSignificantDigits maximumSignificantDigits roundingMode roundingPriority trailingZeroDisplay';
const DECIMALS = `signDisplay minimumFractionDigits maximumFractionDigits ${ROUNDING}`;
const PADDING = 'minimumIntegerDigits roundingIncrement';
/** What each function reads. The library passes over any other option without a word. */
const OPTIONS = new Map([
  ['string', ''],
  ['number', `style select ${DECIMALS} ${PADDING}`],
  ['integer', 'select signDisplay useGrouping minimumIntegerDigits maximumSignificantDigits'],
  ['percent', DECIMALS],
  ['offset', 'add subtract'],
  ['currency', `currency currencyDisplay currencySign fractionDigits ${ROUNDING} ${PADDING}`],
  ['unit', `unit unitDisplay ${DECIMALS} ${PADDING}`],
  ['date', 'length fields style dateStyle timeZone calendar'],
  ['time', 'precision style timeStyle hour12 timeZone timeZoneStyle calendar'],
  [
    'datetime',
    'dateLength dateFields timePrecision dateStyle timeStyle hour12 timeZone timeZoneStyle calendar',
  ],
]);

/** A line for each option of a call that would have no effect. One with a namespace is meant for another reader. */
export function unknownOptions({
  name,
  options = {},
}: {
  name: string;
  options?: Record<string, object>;
}): string[] {
  const { value: style = '' }: { value?: string } = options.style ?? {};
  const known = OPTIONS.get((name === 'number' && NUMBER_STYLES.get(style)) || name);
  const names = [...(known?.split(' ') ?? []), ...(name === 'number' ? ['style'] : [])];
  return Object.keys(known === undefined ? {} : options)
    .filter((option) => !option.includes(':') && !names.includes(option))
    .map(
      (option) => `:${name} has no option ${option}${known && ` (there are ${known.replaceAll(' ', ', ')})`}`,
    );
}

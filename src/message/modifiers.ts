import { LIMITS } from '../support/limits';
import { shared } from '../support/shared';
import { columns, fit } from './columns';
import { formatDate, toClock, toDate } from './dates';
import { INTL_NAMES, intlFormat } from './intl';
import { toJson } from '../value/json';
import { PRINTF, printf } from './printf';
import { tagsFor } from './reader-locale';
import { type Audience, escapeHtml, show } from '../value/show';

/** An application's own modifier: `{price EUR}`, or with an argument, `{price MONEY(EUR)}`. `locale` is the reader's, as Intl takes it. */
export type Modifier = (value: unknown, argument: string | undefined, locale: string) => unknown;

export interface Setting extends Audience {
  /** The whole text is escaped afterwards, so the HTML modifier must not do it twice. */
  readonly isHtml: boolean;
  /** The locale that the text is in: that of its catalog, or the source's. */
  readonly language?: string;
}

export type Step = (value: unknown, setting: Setting) => unknown;

export interface Modifiers {
  readonly steps: readonly Step[];
  /** Each step as it is written, such as `EL(20)`. */
  readonly modifiers: readonly string[];
  readonly hasDefault: boolean;
  /** The names that are not built in. Until all are registered, the braces stay as written. */
  readonly custom: readonly string[];
}

export const customModifiers = shared('modifiers', () => new Map<string, Modifier>());

const DEFAULT = /^\/\/\s*(?:"([^"]*)"|'([^']*)'|([^\s%]*))/;
const WORD = /^([A-Z][A-Z0-9_]*)(?:\(((?:'[^']*'|[^')])*)\))?/;
const UNITS = ['kB', 'MB', 'GB', 'TB', 'PB', 'EB'];

function bytes(value: unknown): unknown {
  let size = ['number', 'bigint', 'string'].includes(typeof value) && value !== '' ? Number(value) : NaN;
  if (!Number.isFinite(size)) return value;
  if (Math.abs(size) < 1000) return `${Math.round(size)} B`;
  let unit = 0;
  for (size /= 1024; Math.abs(size) >= 999.5 && unit < UNITS.length - 1; unit++) size /= 1024;
  return `${size.toFixed(Math.abs(size) < 9.95 ? 1 : 0)} ${UNITS[unit]}`;
}

function date(pattern: string): Step {
  return (value) => {
    const moment = toDate(value);
    return moment ? formatDate(moment, pattern) : value;
  };
}

/** Cuts to `width` columns, the mark included. `mark` is given the number of characters left out. */
function shorten(argument: string | undefined, mark: (rest: number) => string): Step | undefined {
  if (argument !== undefined && !/^\s*\d+\s*$/.test(argument)) return undefined;
  const width = Math.min(Number(argument ?? 30), LIMITS.width);
  const count = (text: string): number => text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '.').length;
  return (value, setting) => {
    const text = show(value, setting);
    if (fit(text, width) === text) return text;
    const total = count(text);
    for (let room = width - 1; ; room--) {
      const head = fit(text, room);
      const end = mark(total - count(head));
      if (room <= 0 || columns(head) + end.length <= width) return head + end;
    }
  };
}

function unknown(argument: string | undefined): Step | undefined {
  const ellipsis = shorten(argument ?? '40', () => '…');
  if (!ellipsis) return undefined;
  return (value, setting) => {
    const isBare = value === undefined || typeof value === 'bigint' || typeof value === 'number';
    const json = isBare ? String(value) : toJson(value, setting.locale);
    const short = ellipsis(json, setting) as string;
    const closer = { '"': '"', '[': ']', '{': '}' }[json.charAt(0)] ?? '';
    return short === json ? json : short + closer;
  };
}

const BUILT_IN = new Map<string, (argument: string | undefined) => Step | undefined>([
  ['BYTES', () => bytes],
  ['YEAR', () => date('yyyy')],
  ['DATE', () => date('yyyy-MM-dd')],
  ['TIME', () => (value, setting) => toClock(value) ?? date('HH:mm:ss')(value, setting)],
  ['DT', (pattern) => date(pattern?.trim() || 'FT')],
  ['EL', (width) => shorten(width, () => '…')],
  ['CHOP', (width) => shorten(width, (rest) => `[+${rest}]`)],
  ['UNKNOWN', unknown],
  ['HTML', () => (value, setting) => (setting.isHtml ? value : escapeHtml(show(value, setting)))],
]);

/** The application's modifier of that name, or else the one that Intl gives. Applications had those names first. */
function localized(word: string, argument: string | undefined): Step {
  return (value, setting) => {
    const { reader } = tagsFor(setting.locale, setting.language);
    const own = customModifiers.get(word);
    if (own) return own(value, argument, reader);
    return intlFormat(word, reader, argument)(value, (item) => show(item, setting));
  };
}

export function isFreeModifierName(name: string): boolean {
  return /^[A-Z][A-Z0-9_]*$/.test(name) && !BUILT_IN.has(name);
}

/** Parses what follows the name in a placeholder; `undefined` if that is not a list of modifiers. */
export function parseModifiers(source: string, name: string): Modifiers | undefined {
  const steps: Step[] = [];
  const modifiers: string[] = [];
  const custom: string[] = [];
  let hasDefault = false;
  let rest = source.trim();
  while (rest !== '') {
    let match: RegExpExecArray | null;
    if ((match = PRINTF.exec(rest))) {
      const format = printf(match);
      // No value stays no value while a default is still to come.
      const waits = rest.includes('//');
      steps.push((value, setting) =>
        waits && value == null ? value : format(value, () => show(value, setting)),
      );
    } else if ((match = DEFAULT.exec(rest))) {
      const fallback = match[1] ?? match[2] ?? match[3];
      steps.push((value) => (value == null || value === '' ? fallback : value));
      hasDefault = true;
    } else if ((match = /^=/.exec(rest))) {
      steps.push((value, setting) => `${name}=${show(value, setting)}`);
    } else if ((match = WORD.exec(rest))) {
      const [, word = '', argument] = match;
      const builtIn = BUILT_IN.get(word);
      if (!builtIn && !INTL_NAMES.includes(word)) custom.push(word);
      const step = builtIn ? builtIn(argument) : localized(word, argument);
      if (!step) return undefined;
      const waits = word !== 'UNKNOWN' && rest.includes('//');
      steps.push((value, setting) => (waits && value == null ? value : step(value, setting)));
    } else {
      return undefined;
    }
    modifiers.push(match[0]);
    rest = rest.slice(match[0].length).trimStart();
  }
  return { steps, modifiers, hasDefault, custom };
}

import { shared } from './shared';

/**
 * Checks for what callers and configuration files pass in. Each check takes the value and the words
 * that name its place, and returns the value in its working form or throws a TypeError.
 * Numbers and booleans may be quoted, because the environment and many files give only text.
 */
export type Check<T> = (value: unknown, where: string) => T;
export type Checks = Readonly<Record<string, Check<unknown>>>;
export type Checked<C extends Checks> = { [Name in keyof C]?: ReturnType<C[Name]> };

function glimpse(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function refuse(where: string, value: unknown, accepted: string): never {
  const problem = value === undefined ? 'a value is required' : `${glimpse(value)} is not accepted`;
  throw new TypeError(`${where}: ${problem}; use ${accepted}`);
}

export function isList(value: unknown): value is unknown[] {
  try {
    return Array.isArray(value);
  } catch {
    return false; // a revoked proxy
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

export const record: Check<Record<string, unknown>> = (value, where) =>
  isRecord(value) ? value : refuse(where, value, 'an object');

export const text: Check<string> = (value, where) =>
  (typeof value === 'string' && value !== '') || typeof value === 'number'
    ? String(value)
    : refuse(where, value, 'a string that is not empty');

export const texts: Check<string[]> = (value, where) =>
  (Array.isArray(value) ? value : [value]).map((item) => text(item, where));

export const flag: Check<boolean> = (value, where) => {
  const word = typeof value === 'object' ? '' : String(value).trim().toLowerCase();
  if (['true', 'yes', 'on'].includes(word)) return true;
  return ['false', 'no', 'off'].includes(word) ? false : refuse(where, value, 'true or false');
};

export function integer(least: number, most: number = Number.MAX_SAFE_INTEGER): Check<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `from ${least} up` : `from ${least} to ${most}`;
  return (value, where) => {
    const number = typeof value === 'string' && /^\s*-?\d+\s*$/.test(value) ? Number(value) : value;
    return typeof number === 'number' && Number.isInteger(number) && number >= least && number <= most
      ? number
      : refuse(where, value, `a whole number ${range}`);
  };
}

/** One of `words`, in any letter case. */
export function oneOf<const T extends string>(words: readonly T[]): Check<T> {
  return (value, where) => {
    const wanted = typeof value === 'object' ? '' : String(value).trim().toLowerCase();
    return (
      words.find((word) => word.toLowerCase() === wanted) ??
      refuse(where, value, `one of ${words.join(', ')}`)
    );
  };
}

/** A positive number, bare or followed by one of `units`. */
export function quantity(units: Readonly<Record<string, number>>, accepted: string): Check<number> {
  return (value, where) => {
    const match =
      typeof value === 'object' ? null : /^\s*(\d+(?:\.\d+)?)\s*([a-z]*)\s*$/i.exec(String(value));
    const unit = match?.[2] ? new Map(Object.entries(units)).get(match[2].toLowerCase()) : 1;
    const amount = Math.round(Number(match?.[1]) * (unit ?? NaN));
    return amount > 0 ? amount : refuse(where, value, accepted);
  };
}

export function callable<F>(): Check<F> {
  return (value, where) => (typeof value === 'function' ? (value as F) : refuse(where, value, 'a function'));
}

/** A function as it is, or else what `check` accepts. */
export function callableOr<F, T>(check: Check<T>): Check<F | T> {
  return (value, where) => (typeof value === 'function' ? (value as F) : check(value, where));
}

/** @internal */
export const signal: Check<NodeJS.Signals> = (value, where) =>
  oneOf(['SIGHUP', 'SIGUSR1', 'SIGUSR2', 'SIGWINCH'])(value, where);

/** Options from a file match in any letter case and in snake_case; the file's reader marks them so. */
export const looseKeys = shared('looseKeys', () => new WeakSet<object>());

export function fold(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

/** Checks each option by name. One that is `undefined` counts as not given. */
export function checkOptions<C extends Checks>(given: unknown, checks: C, where: string): Checked<C> {
  const options = record(given, where);
  const checked: Record<string, unknown> = {};
  const isLoose = looseKeys.has(options);
  for (const key of Object.keys(options)) {
    const name = isLoose ? (Object.keys(checks).find((n) => fold(n) === fold(key)) ?? key) : key;
    const check = Object.hasOwn(checks, name) ? checks[name] : undefined;
    if (!check) {
      throw new TypeError(`${where}: unknown option ${glimpse(key)}; use ${Object.keys(checks).join(', ')}`);
    }
    if (isLoose && name in checked) throw new TypeError(`${where}: the option ${name} is given twice`);
    if (options[key] !== undefined) checked[name] = check(options[key], `${where}.${name}`);
  }
  return checked as Checked<C>;
}

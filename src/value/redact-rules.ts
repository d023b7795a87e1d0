import { cached } from '../support/cache';
import { type Check, checkOptions, flag, isRecord, refuse } from '../support/check';
import { LIMITS } from '../support/limits';
import { CENSOR, type Path } from './credentials';
import { wordsAndPatterns } from './patterns';
import type { Secrets } from './secrets';
import { kindOf } from './values';

/** Key names, paths and patterns: one, a list, or a comma list. */
type RedactPaths = string | RegExp | readonly (string | RegExp)[];

/** What to hide, and optionally what to show in its place. */
export type RedactOption =
  | RedactPaths
  | {
      /** The keys to hide. */
      paths: RedactPaths;
      /** What is shown in place of a hidden value, or a function that gives it. Default `'[REDACTED]'`. */
      // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the application knows what its paths lead to
      censor?: string | number | boolean | null | ((value: any, path: string[]) => unknown);
      /** Leaves hidden members out, keys included. Default `false`. */
      remove?: boolean;
    };

/** Gives what is shown in place of the member `key`, or `undefined` to leave it out. */
type Censor = (value: unknown, above: Path, key: string) => unknown;

export interface Rule {
  /** Whether what stands under `key` is hidden: always, never, or depending on the path above it. */
  (key: string): boolean | ((above: Path) => boolean);
  /** Without one, the value becomes `[REDACTED]`. */
  readonly censor?: Censor;
  /** Whether that runs a function of the application. */
  readonly computes?: boolean;
  /** It names a path as pino does: no part of a flattened key, and nothing inside a text. */
  readonly isExact?: boolean;
  /** For such a path: hides it in an object before that object's `toJSON()` runs. */
  readonly beforeToJson?: (object: object, path: Path, secrets: Secrets) => object;
}

const ACCEPTED = 'key names, dotted paths and regular expressions';
const SEGMENT = /\[\s*(?:"([^"]*)"|'([^']*)'|`([^`]*)`)\s*\]|"([^"]*)"|'([^']*)'|([^.[\]]+)/g;
const INDEX = /^\d+$/;

/** The keys of a path such as `a.b[0]["c.d"]`. */
export function segmentsOf(path: string): string[] {
  return Array.from(
    path.matchAll(SEGMENT),
    (match) => match.slice(1, -1).find((quoted) => quoted !== undefined) ?? match[0].trim(),
  );
}

/** A test for one key; `undefined` stands for `**`, any number of them. */
type Step = ((key: string) => boolean) | undefined;

function namePattern(name: string): RegExp {
  const pieces = name.split(/\*+/).map((piece) => piece.replace(/[^\w]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`, 'is');
}

function nameTest(name: string): Step {
  const pattern = namePattern(name);
  return cached((key) => pattern.test(key));
}

/** A rule matches the end of the path, at any depth. It may pass over array indexes that it does not name. */
function endsWith(path: Path, end: number, steps: readonly Step[], count: number): boolean {
  if (count === 0) return true;
  const step = steps[count - 1];
  if (!step && endsWith(path, end, steps, count - 1)) return true;
  if (end === 0) return false;
  const key = String(path[end - 1]);
  const fits = step?.(key) || (end === 1 && key === 'err' && step?.('cause'));
  if (fits && endsWith(path, end - 1, steps, count - 1)) return true;
  return (!step || INDEX.test(key)) && endsWith(path, end - 1, steps, count);
}

function patternRule(pattern: RegExp): Rule {
  // One with a literal dot may be meant for a path.
  const isDotted = pattern.source.includes('\\.');
  const keysOf = (above: Path): Path => above.filter((key) => typeof key === 'string');
  return (key) =>
    key.search(pattern) >= 0 ||
    (isDotted &&
      ((above): boolean =>
        keysOf(above).some((_, start, keys) => [...keys.slice(start), key].join('.').search(pattern) >= 0)));
}

function nameRule(rule: string, where: string): Rule {
  const segments = segmentsOf(rule.replace(/^\$(?=[.[])/, ''));
  if (segments.length === 0 || segments.length > LIMITS.depth + 2) return refuse(where, rule, ACCEPTED);
  const whole = namePattern(rule); // a key may itself hold dots
  const last = namePattern(segments.pop() as string);
  const steps = segments.map((segment) => (segment === '**' ? undefined : nameTest(segment)));
  const isBelow =
    steps.length === 0 || ((above: Path): boolean => endsWith(above, above.length, steps, steps.length));
  return (key) => whole.test(key) || (last.test(key) && isBelow);
}

/** The keys that lead to a member in pino's line, where values, context and fields stand at the top. */
export function lineKeys(above: Path): string[] {
  return above.slice(above[0] === 'err' ? 0 : 1).map(String);
}

/** Reads both forms of the option: the paths alone, or `{ paths, censor, remove }`. */
export function rulesOf(value: unknown, where: string, usual: string, check: Check<Rule[]>): Rule[] {
  const hasOptions = isRecord(value) && kindOf(value) !== 'RegExp';
  const given = (option: unknown): unknown => option;
  const options = hasOptions ? checkOptions(value, { paths: given, censor: given, remove: flag }, where) : {};
  const shown = hasOptions && value.censor !== undefined ? value.censor : usual;
  const censor: Censor = (hidden, above, key) => {
    if (options.remove) return undefined;
    if (typeof shown !== 'function') return shown;
    // A lazy value is not computed only to be hidden.
    return typeof hidden === 'function' ? usual : shown(hidden, [...lineKeys(above), key]);
  };
  const rules = hasOptions ? check(value.paths, `${where}.paths`) : check(value, where);
  return rules.map((rule) => Object.assign(rule, { censor, computes: typeof shown === 'function' }));
}

export const checkRedact: Check<Rule[]> = (value, where) =>
  rulesOf(value, where, CENSOR, (paths, where) =>
    wordsAndPatterns(paths, where, ACCEPTED).map((rule) =>
      typeof rule === 'string' ? nameRule(rule, where) : patternRule(rule),
    ),
  );

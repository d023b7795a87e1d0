import { cached } from '../support/cache';
import { type Check, refuse } from '../support/check';
import { LIMITS } from '../support/limits';
import { body, query } from './encoded';
import { encoded, type Path } from './guards';
import { wordsAndPatterns } from './patterns';

Object.assign(encoded, { query, body });

/** Whether what stands under `key` is hidden: always, never, or depending on the path above it. */
export type Rule = (key: string) => boolean | ((above: Path) => boolean);

const ACCEPTED = 'key names, dotted paths and regular expressions';
const SEGMENT = /"([^"]*)"|'([^']*)'|[^.[\]"']+/g;
const INDEX = /^\d+$/;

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
  const segments = Array.from(
    rule.replace(/^\$(?=[.[])/, '').matchAll(SEGMENT),
    (match) => match[1] ?? match[2] ?? match[0].trim(),
  );
  if (segments.length === 0 || segments.length > LIMITS.depth + 2) return refuse(where, rule, ACCEPTED);
  const whole = namePattern(rule); // a key may itself hold dots
  const last = namePattern(segments.pop() as string);
  const steps = segments.map((segment) => (segment === '**' ? undefined : nameTest(segment)));
  const isBelow =
    steps.length === 0 || ((above: Path): boolean => endsWith(above, above.length, steps, steps.length));
  return (key) => whole.test(key) || (last.test(key) && isBelow);
}

export const checkRedact: Check<Rule[]> = (value, where) =>
  wordsAndPatterns(value, where, ACCEPTED).map((rule) =>
    typeof rule === 'string' ? nameRule(rule, where) : patternRule(rule),
  );

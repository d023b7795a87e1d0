import { cached } from '../support/cache';
import { type Check, refuse } from '../support/check';

/** Whether the value under `key`, inside the members `above`, must not be shown. */
export type Rules = (above: readonly string[], key: string) => boolean;

type Test = (key: string) => boolean;

const INDEX = /^\d+$/;

function patternTest(pattern: RegExp): Test {
  return (key) => key.search(pattern) >= 0;
}

function nameTest(name: string): Test {
  const pieces = name.split(/\*+/).map((piece) => piece.replace(/[^\w]/g, '\\$&'));
  return cached((key) => new RegExp(`^${pieces.join('.*')}$`, 'is').test(key));
}

/** A path matches the end of the trail, at any depth. It may pass over array indexes that it does not name. */
function endsWith(trail: readonly string[], end: number, tests: readonly Test[], count: number): boolean {
  if (count === 0) return true;
  const key = trail[end - 1];
  if (key === undefined) return false;
  if ((tests[count - 1] as Test)(key) && endsWith(trail, end - 1, tests, count - 1)) return true;
  return INDEX.test(key) && endsWith(trail, end - 1, tests, count);
}

export const checkRedact: Check<Rules> = (value, where) => {
  const names: Test[] = [];
  const paths: Test[][] = [];
  for (const rule of Array.isArray(value) ? (value as unknown[]) : [value]) {
    const written = typeof rule === 'string' ? /^\/(.+)\/([a-z]*)$/.exec(rule) : null;
    if (Object.prototype.toString.call(rule) === '[object RegExp]') {
      names.push(patternTest(rule as RegExp));
    } else if (written) {
      try {
        names.push(patternTest(new RegExp(written[1] as string, written[2])));
      } catch {
        refuse(where, rule, 'a valid regular expression');
      }
    } else if (typeof rule === 'string' && /[^.[\]\s]/.test(rule)) {
      const segments = rule.split(/[.[\]"']+/).filter(Boolean);
      names.push(nameTest(rule.trim())); // a key may itself hold dots
      if (segments.join('') !== rule) paths.push(segments.map((segment) => nameTest(segment.trim())));
    } else {
      refuse(where, rule, 'key names, dotted paths and regular expressions');
    }
  }
  const lookUp = cached((key) => ({
    isHidden: names.some((test) => test(key)),
    ends: paths.filter((tests) => (tests.at(-1) as Test)(key)),
  }));
  return (above, key) => {
    const { isHidden, ends } = lookUp(key);
    return (
      isHidden ||
      (ends.length > 0 && ends.some((tests) => endsWith(above, above.length, tests, tests.length - 1)))
    );
  };
};

// The option `redact` of reasonlog/pino. A path starts at the top of the line, and its letter case counts.
import { type Check, refuse } from '../support/check';
import { type Path, PINO_CENSOR } from '../value/credentials';
import { lineKeys, type Rule, rulesOf, segmentsOf } from '../value/redact-rules';
import type { Secrets } from '../value/secrets';
import { isObject, read } from '../value/values';

interface ExactRule extends Rule {
  /** The keys of its path, without the last. */
  readonly parents?: readonly string[];
}

/** What a censor function has given ahead of a `toJSON()`. It is marked, so that it is not censored a second time. */
class Censored {
  private constructor(readonly shown: unknown) {}

  static of(shown: unknown): Censored | undefined {
    return shown === undefined ? undefined : new Censored(shown);
  }

  toJSON(): unknown {
    return this.shown;
  }

  toString(): string {
    return String(this.shown);
  }
}

/** Whether the rule names something inside the value at `path`. */
function leadsThrough({ parents }: ExactRule, path: Path): boolean {
  if (parents === undefined) return false;
  return lineKeys(path).every((key, index) => parents[index] === '*' || parents[index] === key);
}

/**
 * A copy of `object`, which stands at `path`, without what the paths name in it. Itself if they name nothing. pino
 * hides a path before it calls toJSON(), which may then show the member under another name, or inside a text.
 */
function withoutExactPaths(object: object, path: Path, secrets: Secrets): object {
  const { rules } = secrets;
  if (!rules.some((rule) => leadsThrough(rule, path))) return object;
  const changed = Object.keys(object).flatMap((name) => {
    const [censor, below] = [secrets.censorFor(name, path), [...path, name]];
    if (!censor && !rules.some((rule) => leadsThrough(rule, below))) return [];
    const given = read(object, name);
    let value = given;
    if (censor && given !== undefined) value = secrets.computes ? Censored.of(censor(given)) : censor(given);
    else if (isObject(given) && !ArrayBuffer.isView(given)) value = withoutExactPaths(given, below, secrets);
    return Object.is(value, given) ? [] : [[name, { value, enumerable: true, writable: true }] as const];
  });
  if (changed.length === 0) return object;
  const copy = Array.isArray(object)
    ? []
    : (Object.create(Object.getPrototypeOf(object) as object) as object);
  return Object.defineProperties(copy, {
    ...Object.getOwnPropertyDescriptors(object),
    ...Object.fromEntries(changed),
  });
}

/** `*` is any one key. */
function exactRule(path: unknown, where: string): ExactRule {
  // A comma outside brackets is a slip for two paths.
  const isPath = typeof path === 'string' && !path.replace(/\[.*?]/g, '').includes(',');
  const segments = isPath ? segmentsOf(path) : [];
  const last = segments.pop() ?? refuse(where, path, 'a path such as "user.password"');
  const isBelow = (above: Path): boolean => {
    const start = above[0] === 'err' ? 0 : 1;
    if (above.length - start !== segments.length) return false;
    return segments.every((segment, index) => segment === '*' || segment === String(above[start + index]));
  };
  return Object.assign((key: string) => (last === '*' || last === key) && isBelow, {
    isExact: true,
    parents: segments,
    beforeToJson: withoutExactPaths,
  });
}

export const checkPinoRedact: Check<Rule[]> = (value, where) => {
  const rules = rulesOf(value, where, PINO_CENSOR, (paths, where) =>
    Array.isArray(paths)
      ? paths.map((path) => exactRule(path, where))
      : refuse(where, paths, 'a list of paths'),
  );
  return rules.map((rule) => {
    const { censor } = rule;
    const once: Rule['censor'] = (hidden, above, key) =>
      hidden instanceof Censored ? hidden.shown : censor?.(hidden, above, key);
    return Object.assign(rule, { censor: once });
  });
};

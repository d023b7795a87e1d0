// pino hides a path before it calls toJSON(), which may then show the member under another name, or inside a text.
import { lineKeys, type Path } from './credentials';
import type { Rule } from './redact-rules';
import type { Secrets } from './secrets';
import { isObject, read } from './values';

/** What a censor function has given ahead of a `toJSON()`. It is marked, so that it is not censored a second time. */
export class Censored {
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

/** Whether the rule is an exact path that names something inside the value at `path`. */
function leadsThrough({ parents }: Rule, path: Path): boolean {
  if (parents === undefined) return false;
  return lineKeys(path).every((key, index) => parents[index] === '*' || parents[index] === key);
}

/** A copy of `object`, which stands at `path`, without what pino's paths name in it. Itself if they name nothing. */
export function withoutExactPaths(object: object, path: Path, secrets: Secrets): object {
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

// Redaction inside a URL's query, and inside a body that has been encoded already.
import { LIMITS } from '../support/limits';
import { CENSOR } from './credentials';
import type { Judge, Path } from './guards';

function decoded(name: string): string {
  if (!/[%+]/.test(name)) return name;
  try {
    return decodeURIComponent(name.replaceAll('+', ' '));
  } catch {
    return name;
  }
}

function isHidden(name: string, path: Path, secrets: Judge): boolean {
  const keys = /[.[\]]/.test(name) ? [name, ...name.split(/[.[\]]+/, LIMITS.depth)].filter(Boolean) : [name];
  return keys.some((key, index) => {
    const { guard } = secrets.key(key);
    if (!guard) return false;
    // A framework calls these parameters `query`, beside the `url` that they came in.
    const paths = [path, [...path.slice(0, -1), 'query'], [...path, 'searchParams']];
    return paths.some((above) => guard(0, {}, [...above, ...keys.slice(1, index)]) === CENSOR);
  });
}

/** A value may itself be a URL with parameters, so one parameter can hold several names. */
const NAME = /(?:^|\?)([^?=]+)=/g;

export function query(text: string, path: Path, secrets: Judge): string {
  return text.replace(/[^&#]+/g, (parameter) => {
    NAME.lastIndex = 0;
    for (let match = NAME.exec(parameter); match; match = NAME.exec(parameter)) {
      const end = NAME.lastIndex;
      if (isHidden(decoded(match[1] as string), path, secrets)) return parameter.slice(0, end) + CENSOR;
    }
    return parameter;
  });
}

export function body(text: string, path: Path, secrets: Judge): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : query(text, path, secrets);
  } catch {
    return text;
  }
}

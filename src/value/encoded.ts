// Redaction inside a URL's query, and inside a body that has been encoded already.
import { LIMITS } from '../support/limits';
import { replaceEach } from '../support/escape';
import { CENSOR, type Path } from './credentials';
import type { Secrets } from './secrets';

function decoded(name: string): string {
  if (!/[%+]/.test(name)) return name;
  try {
    return decodeURIComponent(name.replaceAll('+', ' '));
  } catch {
    return name;
  }
}

/** What to show in place of a parameter's value; `undefined` if no rule names it. */
function censored(name: string, value: string, path: Path, secrets: Secrets): string | undefined {
  const keys = /[.[\]]/.test(name) ? [name, ...name.split(/[.[\]]+/, LIMITS.depth)].filter(Boolean) : [name];
  // A framework calls these parameters `query`, beside the `url` that they came in.
  for (const above of [path, [...path.slice(0, -1), 'query'], [...path, 'searchParams']]) {
    for (const [index, key] of keys.entries()) {
      const censor = secrets.censorFor(key, [...above, ...keys.slice(1, index)]);
      if (censor) return String(censor(decoded(value)) ?? CENSOR);
    }
  }
  return undefined;
}

/** A URL or a form's text, without the values of the parameters that a rule names. */
export function redactQuery(text: string, path: Path, secrets: Secrets): string {
  if (!secrets.readsText || !text.includes('=')) return text;
  return replaceEach(text, /[^&#]+/g, (parameter) => {
    // A value may itself be a URL with parameters, so one parameter can hold several names.
    for (const match of parameter.matchAll(/(?:^|\?)([^?=]+)=/g)) {
      const end = match.index + match[0].length;
      const shown = censored(decoded(match[1] as string), parameter.slice(end), path, secrets);
      if (shown !== undefined) return parameter.slice(0, end) + shown;
    }
    return parameter;
  });
}

/** A body in JSON becomes data, in which the walk finds the keys. Any other is read as a form. */
export function redactBody(text: string, path: Path, secrets: Secrets): unknown {
  if (!secrets.readsText || !/^\s*[[{]/.test(text)) return redactQuery(text, path, secrets);
  // As data, a longer one could fill the heap.
  if (text.length > LIMITS.text / 4) return `[${text.length} characters]`;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

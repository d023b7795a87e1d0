// What a rule hides in an error, although it does not stand under the key that the rule names.
import { replaceEach } from '../support/escape';
import { LIMITS } from '../support/limits';
import { CENSOR, type Guard, type Path } from './credentials';
import { redactQuery } from './encoded';
import type { Secrets } from './secrets';
import { isObject, keysOf, read } from './values';

/** A message may quote only the start of a long input. */
const QUOTED_LENGTH = 10;
/** A shorter input would be found in any text. */
const TELLING_LENGTH = 3;
/** What stands above a stack's frames, or a whole message. */
const HEADING = /^[^]*?(?=\n +at |$)/;

/** Validators, such as those of Mongoose and Sequelize, tell of a refused input as `{ path, value, message }`. */
function censorOfIssue(
  issue: object,
  above: Path,
  secrets: Secrets,
): ((value: unknown) => unknown) | undefined {
  const path = read(issue, 'path');
  return typeof path === 'string' ? secrets.censorFor(path, above) : undefined;
}

/** The message of `error`, without the messages of its issues that quote a hidden input. It may be an issue itself. */
function withoutQuotedInputs(message: string, error: object, above: Path, secrets: Secrets): string {
  const errors = read(error, 'errors');
  const issues = isObject(errors)
    ? keysOf(errors)
        .slice(0, LIMITS.breadth)
        .map((key) => read(errors, key))
    : [];
  for (const issue of [error, ...issues]) {
    if (!isObject(issue) || !censorOfIssue(issue, above, secrets)) continue;
    const [text, input] = [read(issue, 'message'), read(issue, 'value')];
    const quote = typeof input === 'string' || typeof input === 'number' ? String(input) : '';
    const start = quote.slice(0, QUOTED_LENGTH);
    if (start && typeof text === 'string' && text.includes(start)) message = message.replaceAll(text, CENSOR);
    // The issue's message may have been changed since it was copied here.
    if (start.length >= TELLING_LENGTH)
      message = message.replace(HEADING, (heading) => (heading.includes(start) ? CENSOR : heading));
  }
  return message;
}

export function errorGuardOf(name: string, secrets: Secrets): Guard | undefined {
  if (name === 'value' || name === 'stringValue') {
    return (value, owner, above) => {
      const censor = censorOfIssue(owner, above, secrets);
      return censor ? censor(value) : value;
    };
  }
  // Some errors have their message twice, as in `shortMessage`.
  if (!/^stack$|(?:message|msg)$/i.test(name)) return undefined;
  return (value, owner, above) => {
    if (typeof value !== 'string') return value;
    const text = withoutQuotedInputs(value, owner, above, secrets);
    if (!('stack' in owner)) return text;
    // HTTP clients put a request's whole URL in the message.
    return replaceEach(text, /\?[^\s"]+/g, (query) => redactQuery(query, [...above, 'url'], secrets));
  };
}

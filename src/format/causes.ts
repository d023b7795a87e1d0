import type { Location } from '../entry/locations';
import { parseStack } from '../entry/locations';
import { isList } from '../support/check';
import { LIMITS } from '../support/limits';
import { errorType } from '../value/errors';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { serializerFor } from '../value/serializers';
import { type Audience, show } from '../value/show';
import { cut, isError, NO_VALUES, read } from '../value/values';
import { CIRCULAR } from '../value/walk';
import { escapeText } from '../support/escape';

const MOST_CAUSES = 100;
const audience = (secrets?: Secrets): Audience => ({
  locale: undefined,
  context: NO_VALUES,
  join: ', ',
  secrets,
});

/** A cause and all behind it, depth first, each once, as a log may show them. */
export function causesOf(cause: unknown, secrets: Secrets): unknown[] {
  const redaction = new Redaction(secrets);
  const causes = new Map<unknown, unknown>();
  const waiting = [cause];
  redaction.path.push('err');
  while (waiting.length > 0) {
    const next = waiting.pop();
    if (next == null || next === CIRCULAR || causes.has(next)) continue;
    if (causes.size >= MOST_CAUSES) return [...causes.values(), '…[more causes]'];
    // Of a plain error only the message is shown, so its fields need no look.
    const isPlain = isError(next) && !secrets.areNamed && !read(next, 'toJSON') && !serializerFor(next);
    const shown = isPlain ? next : isError(next) ? redaction.value(next) : redaction.ifNeeded(next);
    causes.set(next, shown);
    if (!isError(shown)) continue;
    const errors = read(shown, 'errors');
    waiting.push(read(shown, 'cause'), ...(isList(errors) ? errors.slice(0, MOST_CAUSES).reverse() : []));
  }
  return [...causes.values()];
}

/** `; ` and the message of each cause. One that only repeats `text`, as a reported Error does, is left out. */
export function causeText(causes: readonly unknown[], text: string, secrets: Secrets): string {
  const messages = causes.map((cause) => {
    const message = show(cause, audience(secrets)) || (isError(cause) ? errorType(cause) : '""');
    return escapeText(cut(message, LIMITS.text / causes.length));
  });
  if (messages[0] === text) messages.shift();
  return messages.map((message) => `; ${message}`).join('');
}

export function frameLine({ file, line, column }: Location, indent = '  '): string {
  return `\n${indent}at ${escapeText(`${file}:${line}${column === undefined ? '' : `:${column}`}`)}`;
}

/** The stack of each cause that has one. */
export function causeStacks(causes: readonly unknown[]): string {
  return causes
    .filter(isError)
    .map((error) => {
      const title = escapeText(`${errorType(error)}: ${cut(show(error, audience()), 200)}`);
      const frames = parseStack(read(error, 'stack')).map((frame) => frameLine(frame, '    '));
      return `\n  caused by ${title}${frames.join('')}`;
    })
    .join('');
}

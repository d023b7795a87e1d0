// The errors behind a report, as the text format lists them after its message.
import { isList } from '../support/check';
import { escapeText } from '../support/escape';
import { LIMITS } from '../support/limits';
import { errorType } from '../value/errors';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { show } from '../value/show';
import { cut, isError, MORE_KEYS, NO_VALUES, read } from '../value/values';
import { CIRCULAR } from '../value/walk';

const MOST_CAUSES = 100;
const MORE_CAUSES = '…[more causes]';

/** A cause and all behind it, depth first, each once, as the walk gives them. */
export function causesOf(cause: unknown, secrets: Secrets): unknown[] {
  const walk = new Redaction(secrets);
  const waiting = [walk.under('err', () => (isError(cause) ? walk.value(cause) : walk.ifNeeded(cause)))];
  const causes = new Set<unknown>();
  while (waiting.length > 0) {
    const next = waiting.pop();
    if (next == null || next === CIRCULAR || causes.has(next)) continue;
    if (causes.size >= MOST_CAUSES) return [...causes, MORE_CAUSES];
    causes.add(next);
    if (!isError(next)) continue;
    const errors = read(next, 'errors');
    // The walk may have run out of room before it came to the cause.
    waiting.push(read(next, MORE_KEYS) ? MORE_CAUSES : read(next, 'cause'));
    if (isList(errors)) waiting.push(...errors.slice(0, MOST_CAUSES).reverse());
  }
  return [...causes];
}

/** `; ` and the message of each cause. Those at the start that only repeat `text`, as a reported Error does, are left out. */
export function causeText(causes: readonly unknown[], text: string, secrets: Secrets): string {
  const audience = { locale: undefined, context: NO_VALUES, join: ', ', secrets };
  const messages = causes.map((cause) => {
    const message = show(cause, audience) || (isError(cause) ? errorType(cause) : '""');
    return escapeText(cut(message, LIMITS.text / causes.length));
  });
  while (messages[0] === text) messages.shift();
  return messages.map((message) => `; ${message}`).join('');
}

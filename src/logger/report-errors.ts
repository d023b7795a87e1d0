// A ReportError's message was filled in from values. pino's way of writing an error would keep `redact` from them.
import { LIMITS } from '../support/limits';
import { reportOf } from '../value/error-text';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { copyOf, isError, read, type Values } from '../value/values';

function holdsReport(value: unknown, depth: number): boolean {
  if (!isError(value) || depth === 0) return false;
  return reportOf(value) !== undefined || holdsReport(read(value, 'cause'), depth - 1);
}

/** A copy without secrets, if it is a ReportError or is caused by one. Anything else is given back as it is. */
export function cleanError(value: unknown, secrets: Secrets | undefined): unknown {
  if (secrets === undefined || !holdsReport(value, LIMITS.depth)) return value;
  const redaction = new Redaction(secrets);
  return redaction.under('err', () => redaction.ifNeeded(value));
}

/** The same for the member `key` of values or bindings. */
export function withCleanError(values: Values, key: string, secrets: Secrets | undefined): Values {
  const error = secrets && read(values, key);
  const clean = cleanError(error, secrets);
  return Object.is(clean, error) ? values : { ...copyOf(values), [key]: clean };
}

/** An error's message as the walk shows it, for a call that has no message of its own. */
export function shownMessage(error: object, message: string, walk: Redaction): unknown {
  return walk.under('err', () => walk.value(walk.descend(error, 'message', message)));
}

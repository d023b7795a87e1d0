import type { AsyncState } from '../entry/async-state';
import { type Draft, Entry } from '../entry/entry';
import { scopeOfReport } from '../entry/escaped';
import { parseStack } from '../entry/locations';
import { contextFor, type Origin } from '../entry/origin';
import { bitOf, type Reason } from '../entry/reasons';
import { literalMessage } from '../message/late';
import { Message } from '../message/message';
import { isError, read } from '../value/values';

/** Node's system errors have a number and a name such as ENOENT; `ERR_…` codes blame the program. */
function isSystemError(thrown: unknown): boolean {
  if (!isError(thrown)) return false;
  return (
    typeof read(thrown, 'syscall') === 'string' ||
    (typeof read(thrown, 'errno') === 'number' && /^E[A-Z0-9_]+$/.test(String(read(thrown, 'code'))))
  );
}

/** `throw errors.NO_CD()` compiles, but it throws a Message, which is no error. */
function adviceFor(thrown: unknown): string | undefined {
  const code = thrown instanceof Message ? thrown.extras.details?.code : undefined;
  return (
    code &&
    `the Message of ${code} was thrown by itself; throw new ReportError(message) or use report.error(message)`
  );
}

/** The fatal entry for something thrown that was not a report. `block` is the try block that caught it. */
export function entryOfThrown(
  thrown: unknown,
  origin: Origin,
  state: AsyncState,
  block?: object,
  reason: Reason = isSystemError(thrown) ? 'FAULT' : 'PANIC',
): Entry {
  const { gate } = origin;
  const message = literalMessage(adviceFor(thrown) ?? thrown, gate.domain, 'err');
  const scope = scopeOfReport(thrown, state, block);
  const context = contextFor(origin, gate, state, scope, message);
  const entry: Draft = new Entry(reason, bitOf(reason), message, gate.domain, context);
  entry.cause = thrown;
  entry.isFatal = true;
  entry.scope = scope;
  entry.location = isError(thrown) ? parseStack(read(thrown, 'stack'))[0] : undefined;
  return entry.keep();
}

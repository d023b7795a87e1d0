import type { AsyncState } from '../entry/async-state';
import { type Draft, Entry } from '../entry/entry';
import { scopeOfReport } from '../entry/escaped';
import { parseStack } from '../entry/locations';
import { contextFor, type Origin } from '../entry/origin';
import { bitOf, type Reason } from '../entry/reasons';
import { literalMessage } from '../message/late';
import { isError, read } from '../value/values';

/** Node's system errors have a number and a name such as ENOENT; `ERR_…` codes blame the program. */
function isSystemError(thrown: unknown): boolean {
  if (!isError(thrown)) return false;
  return (
    typeof read(thrown, 'syscall') === 'string' ||
    (typeof read(thrown, 'errno') === 'number' && /^E[A-Z0-9_]+$/.test(String(read(thrown, 'code'))))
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
  const message = literalMessage(thrown, gate.domain, 'err');
  const scope = scopeOfReport(thrown, state, block);
  const context = contextFor(origin, gate, state, scope, message);
  const entry: Draft = new Entry(reason, bitOf(reason), message, gate.domain, context);
  entry.cause = thrown;
  entry.isFatal = true;
  entry.scope = scope;
  entry.location = isError(thrown) ? parseStack(read(thrown, 'stack'))[0] : undefined;
  return entry.keep();
}

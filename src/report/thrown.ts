import type { AsyncState } from '../entry/async-state';
import { type Draft, Entry } from '../entry/entry';
import { parseStack } from '../entry/locations';
import { complete } from '../entry/provided';
import { bitOf, type Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { literalMessage } from '../message/late';
import { NO_CONTEXT } from '../value/context';
import { isError, read } from '../value/values';
import { escapedFrom } from './escaped';

/** Node's system errors have a number and a name such as ENOENT; `ERR_…` codes blame the program. */
function isSystemError(thrown: unknown): boolean {
  if (!isError(thrown)) return false;
  return (
    typeof read(thrown, 'syscall') === 'string' ||
    (typeof read(thrown, 'errno') === 'number' && /^E[A-Z0-9_]+$/.test(String(read(thrown, 'code'))))
  );
}

/** The fatal entry for something thrown that was not a report. */
export function entryOfThrown(
  thrown: unknown,
  state: AsyncState,
  domain = DEFAULT_DOMAIN,
  chosen?: Reason,
  own = NO_CONTEXT,
): Entry {
  const reason = chosen ?? (isSystemError(thrown) ? 'FAULT' : 'PANIC');
  const left = escapedFrom(thrown, state);
  const context = complete(
    (textSources.get(domain)?.context ?? NO_CONTEXT).merge((left ?? state).context).merge(own),
  );
  const entry: Draft = new Entry(
    reason,
    bitOf(reason),
    literalMessage(thrown, domain, 'err'),
    domain,
    context,
  );
  entry.cause = thrown;
  entry.isFatal = true;
  entry.scope = (left ?? state).scope;
  entry.location = isError(thrown) ? parseStack(read(thrown, 'stack'))[0] : undefined;
  return entry.keep();
}

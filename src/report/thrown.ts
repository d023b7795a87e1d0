import type { AsyncState } from '../entry/async-state';
import { type Draft, Entry } from '../entry/entry';
import { parseStack } from '../entry/locations';
import { complete } from '../entry/provided';
import { bitOf, type Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { Message, NO_EXTRAS } from '../message/message';
import { NO_CONTEXT } from '../value/context';
import { show } from '../value/show';
import { isError, NO_VALUES, read } from '../value/values';

/** Node's system errors have a number and a name such as ENOENT; `ERR_…` codes blame the program. */
function isSystemError(thrown: unknown): boolean {
  if (!isError(thrown)) return false;
  return (
    typeof read(thrown, 'syscall') === 'string' ||
    (typeof read(thrown, 'errno') === 'number' && /^E[A-Z0-9_]+$/.test(String(read(thrown, 'code'))))
  );
}

/** Any value as a message of literal text. */
export function literalMessage(value: unknown, domain: string): Message {
  const text = show(value, { locale: undefined, context: NO_VALUES, join: ', ' });
  const name = text === '' && isError(value) ? String(read(value, 'name')) : text;
  return new Message('literal', name, NO_VALUES, domain, NO_EXTRAS);
}

/** The fatal entry for something thrown that was not a report. */
export function entryOfThrown(
  thrown: unknown,
  state: AsyncState,
  domain = DEFAULT_DOMAIN,
  chosen?: Reason,
): Entry {
  const reason = chosen ?? (isSystemError(thrown) ? 'FAULT' : 'PANIC');
  const context = complete((textSources.get(domain)?.context ?? NO_CONTEXT).merge(state.context));
  const entry: Draft = new Entry(reason, bitOf(reason), literalMessage(thrown, domain), domain, context);
  entry.cause = thrown;
  entry.isFatal = true;
  entry.scope = state.scope;
  entry.location = isError(thrown) ? parseStack(read(thrown, 'stack'))[0] : undefined;
  return entry.keep();
}

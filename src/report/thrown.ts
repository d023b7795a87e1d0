import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { NO_CONTEXT } from '../value/context';
import { Message, NO_EXTRAS } from '../message/message';
import { show } from '../value/show';
import { isError, NO_VALUES, read } from '../value/values';
import type { Report } from '../entry/entry';
import type { Frame } from '../entry/async-state';
import { complete } from '../entry/provided';
import { bitOf, type Reason } from '../entry/reasons';
import { EntryRecord } from '../entry/record';
import { parseStack } from '../entry/locations';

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
  frame: Frame,
  domain = DEFAULT_DOMAIN,
  chosen?: Reason,
): Report {
  const reason = chosen ?? (isSystemError(thrown) ? 'FAULT' : 'PANIC');
  const context = complete((textSources.get(domain)?.context ?? NO_CONTEXT).merge(frame.context));
  const entry = new EntryRecord(reason, bitOf(reason), literalMessage(thrown, domain), domain, context);
  entry.cause = thrown;
  entry.isFatal = true;
  entry.scope = frame.scope;
  entry.location = isError(thrown) ? parseStack(read(thrown, 'stack'))[0] : undefined;
  return entry.keep();
}

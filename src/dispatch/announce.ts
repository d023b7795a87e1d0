import { deliver } from '../entry/deliver';
import { type Draft, Entry } from '../entry/entry';
import { gateOf } from '../entry/gates';
import { bitOf, type Reason } from '../entry/reasons';
import { Message, NO_EXTRAS } from '../message/message';
import { isExiting } from '../support/exit';
import { NO_CONTEXT } from '../value/context';
import { isError, messageOf, NO_VALUES } from '../value/values';
import { lastResort } from './last-resort';

export const OWN_DOMAIN = 'reasonlog';

let announcing = 0;

/** Only while it is being delivered. Its domain alone does not tell: the adapters report in that too. */
export function isAnnouncement(entry: Entry): boolean {
  return announcing > 0 && entry.domain === OWN_DOMAIN;
}

/**
 * Tells the operator of the library's own trouble. It goes straight to the dispatchers, past any try
 * block or visitor's scope that happens to be current, and to stderr if none of them writes it, unless
 * it is expected.
 */
export function announce(
  reason: Reason,
  text: string,
  cause?: unknown,
  except?: object,
  isExpected = reason === 'NOTICE',
): void {
  const tell = (): void => {
    const message = new Message('literal', text, NO_VALUES, OWN_DOMAIN, NO_EXTRAS);
    const record: Draft = new Entry(reason, bitOf(reason), message, OWN_DOMAIN, NO_CONTEXT);
    record.cause = cause;
    const entry = record.keep();
    announcing++;
    try {
      deliver(entry, gateOf(OWN_DOMAIN), except && [except]);
    } finally {
      announcing--;
    }
    if (!isExpected && !entry.trail?.wasWritten) lastResort(entry);
  };
  // There is no room on the stack to format it now, and V8 aborts if it has to compile a pattern there.
  if (isStackOverflow(cause) && !isExiting()) void Promise.resolve().then(tell);
  else tell();
}

function isStackOverflow(error: unknown): boolean {
  return isError(error) && messageOf(error).startsWith('Maximum call stack size exceeded');
}

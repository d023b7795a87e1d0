import type { Entry } from '../entry/entry';
import { redactMessage } from '../message/redact';
import { Context } from '../value/context';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';

/**
 * The entry for a back-end that looks into it: without the secrets that the application has named, in its
 * values, context and cause, and so in its text. With none named, the back-end gets the caller's own objects.
 */
export function redact(entry: Entry, secrets: Secrets): Entry {
  if (!secrets.areNamed) return entry;
  const redaction = new Redaction(secrets);
  const message = redactMessage(entry.message, redaction, entry.context);
  const context = redaction.context(entry.context);
  const cause = redaction.under('err', () => redaction.value(entry.cause));
  if (message === entry.message && context === entry.context && cause === entry.cause) return entry;
  const shown = entry.shownAs(message, context === entry.context ? entry.bound : new Context(context), cause);
  const tags = entry.tags.map((tag) => secrets.text(tag));
  return tags.every((tag, index) => tag === entry.tags[index]) ? shown : shown.derive({ tags });
}

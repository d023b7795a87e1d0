// The copies of an entry that the walk makes: one without secrets, and one that no longer changes.
import type { Entry } from '../entry/entry';
import { copyMessage, type Message } from '../message/message';
import { Snapshot } from '../message/snapshot';
import { Context } from '../value/context';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';

const originals = new WeakMap<Entry, { readonly entry: Entry; readonly secrets: Secrets }>();

/** The entry with `message`, and its context and cause as the walk gives them; itself if none of them differs. */
function walked(entry: Entry, message: Message, walk: Redaction): Entry {
  const context = walk.context(entry.context);
  const cause = walk.under('err', () => walk.value(entry.cause));
  if (message === entry.message && context === entry.context && cause === entry.cause) return entry;
  return entry.shownAs(message, context === entry.context ? entry.bound : new Context(context), cause);
}

/**
 * The entry without the secrets that the application has named: in its values, context, cause and tags, and so in its
 * text. With none named, that is the entry itself, with the caller's own objects.
 */
export function redact(entry: Entry, secrets: Secrets): Entry {
  if (!secrets.areNamed) return entry;
  const walk = new Redaction(secrets);
  let shown = walked(entry, copyMessage(entry.message, walk, entry.context), walk);
  const tags = entry.tags.map((tag) => secrets.text(tag));
  if (tags.some((tag, index) => tag !== entry.tags[index])) shown = shown.derive({ tags });
  if (shown !== entry && secrets.computes) originals.set(shown, { entry, secrets });
  return shown;
}

/** The entry to format with these secrets, if a back-end hands back the copy that `redact()` gave it. */
export function originalOf(entry: Entry, secrets: Secrets): Entry {
  const original = originals.get(entry);
  return original?.secrets === secrets ? original.entry : entry;
}

/**
 * The entry as it is now, for a dispatcher with these secrets and this locale to write later. Its rules and masks have
 * yet to be applied. `size` is about the characters that it holds.
 */
export function snapshot(entry: Entry, secrets: Secrets, locale?: string): { entry: Entry; size: number } {
  const walk = new Snapshot(secrets, entry.locale ?? locale);
  return { entry: walked(entry, walk.message(entry.message, entry.context), walk), size: walk.size };
}

// A program looks for `__('Total: ')` first as it is written, and then as "Total:". So a catalog may have either entry.
import { lazy } from '../../support/lazy';
import { type CatalogEntry, entryKey, isFinished } from '../../translate/catalog';
import { parseChoice } from '../../translate/msgctxt';

type Texts = Pick<CatalogEntry, 'msgctxt' | 'msgid' | 'plural'>;

/** Gives the spellings under which a template lists a message. */
export type Spell = (written: Texts) => Texts[];

/** The same for a message and for its choices, such as `gender=female`. */
function messageKey({ msgctxt, msgid }: Texts): string {
  return entryKey({ msgctxt: parseChoice(msgctxt)?.plain ?? msgctxt, msgid });
}

function byMessage(entries: readonly CatalogEntry[]): Map<string, CatalogEntry[]> {
  const messages = new Map<string, CatalogEntry[]>();
  for (const entry of entries.filter(({ isObsolete }) => !isObsolete))
    messages.set(messageKey(entry), [...(messages.get(messageKey(entry)) ?? []), entry]);
  return messages;
}

/** Whether it has a text for every count and context, so that a look-up ends with it. */
function isComplete(entry: CatalogEntry): boolean {
  return isFinished(entry) && entry.msgstr.every(Boolean) && !parseChoice(entry.msgctxt);
}

/**
 * A new message is listed without the white space around it, which translators tend to lose. One that `catalogs` have
 * with its white space stays so, and is listed both ways while some catalog relies on the other spelling.
 */
export function spellingIn(catalogs: readonly (readonly CatalogEntry[])[]): Spell {
  const indexes = lazy(() => catalogs.map(byMessage));
  return (written) => {
    const trimmed = { ...written, msgid: written.msgid.trim(), plural: written.plural?.trim() };
    const [writtenKey, trimmedKey] = [messageKey(written), messageKey(trimmed)];
    if (writtenKey === trimmedKey || !indexes().some((index) => index.has(writtenKey)))
      return trimmed.msgid === '' ? [] : [trimmed]; // the empty msgid is the header's
    const reliedOn = indexes()
      .filter((index) => !index.get(writtenKey)?.some(isComplete))
      .flatMap((index) => index.get(trimmedKey) ?? [])
      .find(isFinished);
    return reliedOn ? [written, { ...trimmed, plural: reliedOn.plural }] : [written];
  };
}

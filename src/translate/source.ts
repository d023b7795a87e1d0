import type { Query, TextSource } from '../message/ambient';
import { cached } from '../support/cache';
import { processLocale } from '../support/process-locale';
import type { Values } from '../value/values';
import { type Reader, readerOf } from './locale';

/** The translations for one locale, without its fall-backs. */
export interface Translations {
  find(query: Query, context: Values): string | undefined;
}

/** Gives the translations that suit a reader, best first. */
export type Lexicon = (reader: Reader) => readonly { translations: Translations; locale: string }[];

/** How many different locale strings are remembered for a domain. */
const LOCALES = 200;

/** How a domain finds a message's translation in `lexicons`; an earlier one wins. */
export function finder(lexicons: readonly Lexicon[], native: string): TextSource['find'] {
  const suited = cached((locale) => {
    const reader = readerOf(locale, native);
    return reader.wanted.length === 0 ? [] : lexicons.flatMap((lexicon) => lexicon(reader));
  }, LOCALES);
  return (query, wanted, context) => {
    for (const { translations, locale } of suited(wanted ?? processLocale())) {
      const text = translations.find(query, context) ?? findTrimmed(translations, query, context);
      if (text !== undefined) return { text, locale };
    }
    return undefined;
  };
}

/** White space around a msgid is left out of the look-up, and put back after it. */
function findTrimmed(translations: Translations, query: Query, context: Values): string | undefined {
  const msgid = query.msgid.trim();
  if (msgid === query.msgid || msgid === '') return undefined;
  const text = translations.find({ ...query, msgid, plural: query.plural?.trim() }, context);
  if (text === undefined) return undefined;
  const start = query.msgid.indexOf(msgid);
  return query.msgid.slice(0, start) + text + query.msgid.slice(start + msgid.length);
}

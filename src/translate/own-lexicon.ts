import { ownText } from './own-texts';
import type { Lexicon } from './source';
import { translatorLexicon } from './translator';

/** The library's own words and texts, for the domain that holds them. */
export function ownLexicon(domain: string): Lexicon {
  return translatorLexicon(domain, ({ msgid }, locale) => ownText(msgid, locale));
}

// What a text domain needs to look a message up. It is loaded when the first one is.
import { ownText } from './own-texts';
import type { Lexicon } from './source';
import { translatorLexicon } from './translator';

export { finder } from './source';
export { translatorLexicon };

/** The library's own words and texts, for the domain that holds them. */
export function ownLexicon(domain: string): Lexicon {
  return translatorLexicon(domain, ({ msgid }, locale) => ownText(msgid, locale));
}

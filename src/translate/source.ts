import type { Query, TextSource, Translation } from '../message/ambient';
import { cached } from '../support/cache';
import { type Context, NO_CONTEXT } from '../value/context';
import type { Values } from '../value/values';
import { fallbacks, SOURCE } from './locale';
import { processLocale } from './process-locale';

/** The translations for one locale, without its fall-backs. */
export interface Translations {
  find(query: Query, context: Values): string | undefined;
}

/** Gives a locale's translations, best first. */
export type Lexicon = (locale: string) => readonly Translations[];

/** How many different locale strings are remembered for a domain. */
const LOCALES = 200;

/** A domain as its messages see it. */
export class DomainSource implements TextSource {
  context: Context = NO_CONTEXT;
  nativeLanguage = 'en';
  #translationsFor:
    ((locale: string) => readonly { translations: Translations; locale: string }[]) | undefined;

  use(lexicon: Lexicon | undefined): void {
    this.#translationsFor =
      lexicon &&
      cached(
        (wanted) =>
          this.#search(wanted).flatMap((locale) =>
            lexicon(locale).map((translations) => ({ translations, locale })),
          ),
        LOCALES,
      );
  }

  find(query: Query, wanted: string | undefined, context: Values): Translation | undefined {
    if (!this.#translationsFor) return undefined;
    for (const { translations, locale } of this.#translationsFor(wanted ?? processLocale())) {
      const text = translations.find(query, context) ?? findTrimmed(translations, query, context);
      if (text !== undefined) return { text, locale };
    }
    return undefined;
  }

  /** In a list such as `en:de`, the source's own language ends the search: the reader understands it. */
  #search(wanted: string): readonly string[] {
    const locales = fallbacks(wanted);
    const native = fallbacks(this.nativeLanguage).at(-1);
    const end = locales.findIndex((locale) => locale === SOURCE || locale === native);
    return end < 0 ? locales : locales.slice(0, locales[end] === SOURCE ? end : end + 1);
  }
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

import { type Meaning, meaningOf, partsOf } from '../support/locale';
import { trouble } from '../support/trouble';
import type { Values } from '../value/values';
import { fallbacks, searchOrder } from './locale';
import type { Lexicon, Translations } from './source';

/** What a translator is asked for. */
export interface TranslationRequest {
  readonly domain: string;
  /** Without context markers and the white space around it. */
  readonly msgid: string;
  readonly msgctxt: string | undefined;
  readonly plural: string | undefined;
  readonly count: number | undefined;
  readonly context: Values;
  /** The keys of `context` that may choose a translation: `gender` for `{name<gender}`. */
  readonly markers?: readonly string[];
}

/**
 * Returns the template for a message in one locale, or `undefined` to pass. It is asked for `de_DE`
 * and then for `de`. Values are filled in afterwards.
 */
export interface Translator {
  (request: TranslationRequest, locale: string): string | undefined;
  /**
   * The locales that it has for a domain. With this it is asked as catalogs are: only for those, matched by
   * meaning, and for a msgid with its white space before one without.
   */
  locales?(domain: string): readonly string[];
}

/** The names under which a translator that does not list its locales may know the reader's. */
function guesses(name: string): readonly string[] {
  const meaning = meaningOf(name);
  if (!meaning) return fallbacks(name);
  const { language, script, region } = meaning;
  const bare = partsOf(name)?.language as string;
  // `zh_Hant` is not reached from `zh_TW` by leaving parts out, and must come before `zh`.
  const isUsual = script === (meaningOf(language) as Meaning).script;
  const inScript = isUsual ? [] : fallbacks(`${language}_${script}_${region ?? meaning.usualRegion}`);
  const narrow = [...fallbacks(name), ...inScript].filter((locale) => locale !== bare);
  return [...narrow, bare, ...fallbacks(meaning.tag), language, ...(language === 'nb' ? ['no'] : [])];
}

export function translatorLexicon(domain: string, translator: Translator): Lexicon {
  const attempt = <T>(ask: () => T): T | undefined => {
    try {
      return ask();
    } catch (error) {
      trouble(`the translator of the domain "${domain}"`, error);
      return undefined;
    }
  };
  const translationsIn = (locale: string): Translations => ({
    find({ msgid, msgctxt, plural, count, markers }, context): string | undefined {
      if (!translator.locales && msgid !== msgid.trim()) return undefined; // it is asked again without the white space
      const request = { domain, msgid, msgctxt, plural, count, context, markers };
      const text: unknown = attempt(() => translator(request, locale));
      return typeof text === 'string' && text !== '' ? text : undefined;
    },
  });
  return (reader) => {
    const listed = attempt(() => translator.locales && searchOrder(reader, translator.locales(domain)));
    const locales = listed ?? [...new Set(reader.wanted.flatMap(guesses))];
    return locales.map((locale) => ({ translations: translationsIn(locale), locale }));
  };
}

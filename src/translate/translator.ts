import { trouble } from '../support/trouble';
import type { Values } from '../value/values';
import type { Lexicon } from './source';

/** What a translator is asked for. */
export interface TranslationRequest {
  readonly domain: string;
  /** Without context markers and the white space around it. */
  readonly msgid: string;
  readonly msgctxt: string | undefined;
  readonly plural: string | undefined;
  readonly count: number | undefined;
  readonly context: Values;
}

/**
 * Returns the template for a message in one locale, or `undefined` to pass. It is asked for `de_DE`
 * and then for `de`. Values are filled in afterwards.
 */
export type Translator = (request: TranslationRequest, locale: string) => string | undefined;

export function translatorLexicon(domain: string, translator: Translator): Lexicon {
  return (locale) => [
    {
      find({ msgid, msgctxt, plural, count }, context): string | undefined {
        if (msgid !== msgid.trim()) return undefined; // it is asked again without the white space
        try {
          const text: unknown = translator({ domain, msgid, msgctxt, plural, count, context }, locale);
          return typeof text === 'string' && text !== '' ? text : undefined;
        } catch (error) {
          trouble(`the translator of the domain "${domain}"`, error);
          return undefined;
        }
      },
    },
  ];
}

import { type Meaning, meaningOf, namesIn, partsOf, SCRIPT_MODIFIERS, SOURCE } from '../support/locale';
import { closestLocales, distance, FOREIGN } from './closest';

export { SOURCE };

/** Whom a lexicon is asked for. */
export interface Reader {
  /** The locales that they read, best first. */
  readonly wanted: readonly string[];
  /** That of the source texts. */
  readonly native: string;
}

function spellings(name: string): string[] {
  const parts = partsOf(name);
  if (!parts) return [];
  const { language, script, region } = parts;
  const modifier = parts.modifier ?? SCRIPT_MODIFIERS.find(([code]) => code === script)?.[1];
  const regions = region ? [`_${region}`, ''] : [''];
  return [
    ...(script ? regions.map((region) => `${language}_${script}${region}`) : []),
    ...(modifier ? regions.map((region) => `${language}${region}@${modifier}`) : []),
    ...regions.map((region) => language + region),
  ];
}

/**
 * A locale's names, narrowest first, in gettext's spelling: `de-DE` and `de_DE.UTF-8` give `de_DE`
 * and `de`. Takes a colon list, as LANGUAGE is. What is no locale gives nothing.
 */
export function fallbacks(locale: string): readonly string[] {
  const names = namesIn(locale);
  return names.length > 0 ? [...new Set(names.flatMap(spellings))] : [SOURCE];
}

/** In a list such as `en_AU:en_GB:de`, the source's own language ends the search: the reader understands it. */
export function readerOf(list: string, native: string): Reader {
  const names = namesIn(list);
  const isNative = (name: string): boolean => closestLocales(name, [native]).length > 0;
  const start = names.findIndex(isNative);
  return { wanted: names.filter((name, index) => start < 0 || index < start || isNative(name)), native };
}

/**
 * Which of the `offered` catalogs to look in, in order. The source text takes part as a last catalog of its language,
 * so that `en_US` does not get `en_GB`. Another region's catalog serves only a reader who has none of their own.
 */
export function searchOrder({ wanted, native }: Reader, offered: readonly string[]): string[] {
  const order = wanted.flatMap((name, index) => {
    const reader = meaningOf(name);
    if (!reader) return [];
    const close = closestLocales(name, [...offered, native]);
    const own = close.filter((locale) => distance(reader, meaningOf(locale) as Meaning) < FOREIGN);
    const namesAnother = wanted
      .slice(index + 1)
      .map(meaningOf)
      .some((later) => later?.language === reader.language && later.script === reader.script);
    return own.length > 0 || namesAnother ? own : close.slice(0, 1);
  });
  return [...new Set(order)].filter((locale) => offered.includes(locale));
}

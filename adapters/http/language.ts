import { closestLocales, meaningOf, processLocale } from '../../src/setup/for-adapters';
import { negotiator } from './content/negotiate';
import { remembering } from './own';

export interface Language {
  /** What the application sees: one of `locales`, as it was spelt there. */
  readonly locale: string;
  /** What messages are shown in: the same, with the reader's region for numbers and dates if it names none. */
  readonly reading: string;
}

const MOST_WISHES = 20;

export function named(locale: string): Language {
  return { locale, reading: locale };
}

function ofProcess(): Language {
  const reading = processLocale();
  const first = reading.split(':', 1)[0] as string;
  return { locale: meaningOf(first)?.tag ?? 'en', reading };
}

function forReader(locale: string, wish: string): Language {
  const [offer, reader] = [meaningOf(locale), meaningOf(wish)];
  if (offer?.region || !reader?.region || offer?.script !== reader.script) return named(locale);
  return { locale, reading: locale.replace(/^[a-z]+([-_][a-z]{4}\b)?/i, `$&-${reader.region}`) };
}

function choose(header: string, locales: readonly string[]): Language {
  const wishes = negotiator({ 'accept-language': header }).languages().slice(0, MOST_WISHES);
  const isExactly = (locale: string, wish: string): boolean =>
    closestLocales(wish, [locale]).length > 0 && meaningOf(wish)?.region === meaningOf(locale)?.region;
  const refused = [...header.matchAll(/(?:^|,)\s*([\w-]+)\s*;\s*q=0(?:\.0*)?\s*(?=,|$)/gi)].slice(
    0,
    MOST_WISHES,
  );
  const isRefused = (locale: string, [, wish = '']: RegExpMatchArray): boolean =>
    isExactly(locale, wish) ||
    (meaningOf(locale)?.language === wish.toLowerCase() && !wishes.some((other) => isExactly(locale, other)));
  const offered = locales.filter((locale) => !refused.some((match) => isRefused(locale, match)));

  for (const wish of wishes) {
    const close = wish === '*' ? offered : closestLocales(wish, offered);
    const [best] = close;
    if (best === undefined) continue;
    if (wish === '*') return named(best);
    // Between other regions, one that the reader names further on comes first.
    const [also] = wishes.flatMap((other) => close.filter((locale) => isExactly(locale, other)));
    return forReader(meaningOf(best)?.region && !isExactly(best, wish) ? (also ?? best) : best, wish);
  }
  // What is no language, such as the name of a private catalog, can only be asked for to the letter.
  const literal = locales.find((locale) =>
    wishes.some((wish) => wish.toLowerCase() === locale.toLowerCase()),
  );
  return named(literal ?? (locales[0] as string));
}

/** Gives the best of `locales` for an Accept-Language header, and else the first. Without any, the process's. */
export function languageChooser(locales: readonly string[] | undefined): (header: string) => Language {
  if (locales) return remembering((header) => choose(header, locales));
  const language = ofProcess();
  return () => language;
}

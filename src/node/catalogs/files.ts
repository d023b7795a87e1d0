import fs from 'node:fs';
import path from 'node:path';
import { lazy } from '../../support/lazy';
import { LIMITS } from '../../support/limits';
import { meaningOf } from '../../support/locale';
import type { Catalog } from '../../translate/catalog';
import { fallbacks } from '../../translate/locale';
import { readWithin } from '../decode';
import { parseMo } from './mo';
import { parsePo } from './po';

export interface CatalogFile {
  readonly file: string;
  readonly domain: string;
  /** In gettext's spelling. */
  readonly locale: string;
}

/** The domain of a catalog that lies directly in the lexicon's folder, as `po/de.po` does. */
export const ANY_DOMAIN = '*';

/** The places where catalogs are looked for, to tell a user who has none there. */
export function layoutsFor(domain = 'DOMAIN'): string {
  return `${domain}/LOCALE, LOCALE/${domain}, LOCALE/LC_MESSAGES/${domain} and LOCALE (.po or .mo)`;
}

/** Is told of a folder that cannot be listed. */
type OnError = (error: unknown) => void;

const languageNames = lazy(() => new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }));

function rethrow(error: unknown): never {
  throw error;
}

function namesIn(folder: string, onError: OnError): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch (error) {
    if (!['ENOTDIR', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) onError(error);
    return [];
  }
}

/** `app` and `ui` have the shape of a language code, and are none. */
function isLanguage(name: string): boolean {
  const language = meaningOf(name)?.language;
  return language !== undefined && languageNames().of(language) !== undefined;
}

/** The name of a catalog's file without its extension. */
function stem(name: string): string | undefined {
  return /^(.+)\.(po|g?mo)$/i.exec(name)?.[1];
}

/** Without `domain`, `a/b.po` is taken as DOMAIN/LOCALE unless only `a` is a language. */
function nestedCatalogs(lexicon: string, domain: string | undefined, onError: OnError): CatalogFile[] {
  const found: CatalogFile[] = [];
  const add = (file: string, name: string, localeName: string): boolean => {
    const [locale] = fallbacks(localeName);
    if (!locale || (domain !== undefined && name.toLowerCase() !== domain.toLowerCase())) return false;
    return found.push({ file, domain: domain ?? name, locale }) > 0;
  };
  // A scoped name such as `@acme/shop` is two levels deep.
  const listing = (folder: string, names = namesIn(folder, onError)): string[] =>
    names.flatMap((name) => [
      name,
      ...(name[0] === '@' ? namesIn(path.join(folder, name), onError).map((own) => `${name}/${own}`) : []),
    ]);

  for (const outer of listing(lexicon, fs.readdirSync(lexicon).sort())) {
    for (const inner of listing(path.join(lexicon, outer))) {
      const file = path.join(lexicon, outer, inner);
      const name = stem(inner);
      if (name !== undefined) {
        const isLocaleFirst = domain === undefined && !isLanguage(name) && isLanguage(outer);
        if (isLocaleFirst || !add(file, outer, name)) add(file, name, outer);
      } else if (inner.toUpperCase() === 'LC_MESSAGES') {
        for (const leaf of listing(file))
          if (stem(leaf)) add(path.join(file, leaf), stem(leaf) as string, outer);
      }
    }
  }
  return found;
}

function flatCatalogs(lexicon: string): CatalogFile[] {
  const found = fs
    .readdirSync(lexicon)
    .sort()
    .flatMap((name) => {
      const [locale] = meaningOf(stem(name) ?? '') ? fallbacks(stem(name) as string) : [];
      return locale ? [{ file: path.join(lexicon, name), domain: ANY_DOMAIN, locale }] : [];
    });
  // Intl does not know every language, so one that it knows vouches for the rest.
  return found.some(({ locale }) => isLanguage(locale)) ? found : [];
}

/**
 * The catalogs in a folder, best first: a PO file before its MO. Those that name no domain, such as `de.po`, are for the
 * domains that have no PO file of their own. Paths come from listing the folder and never from a locale, so none can
 * lead outside it.
 */
export function findCatalogs(lexicon: string, domain?: string, onError: OnError = rethrow): CatalogFile[] {
  const nested = nestedCatalogs(lexicon, domain, onError);
  const hasOwn = domain !== undefined && nested.some(({ file }) => isPo(file));
  return [nested, hasOwn ? [] : flatCatalogs(lexicon)].flatMap((files) =>
    files.sort((a, b) => Number(isPo(b.file)) - Number(isPo(a.file))),
  );
}

export function isPo(file: string): boolean {
  return /\.pot?$/i.test(file);
}

/** Throws for a file of which nothing can be used. Lesser flaws are listed in the catalog. */
export function readCatalog(file: string): Catalog {
  return (isPo(file) ? parsePo : parseMo)(readWithin(file, LIMITS.catalog), file);
}

import fs from 'node:fs';
import path from 'node:path';
import { readWithin } from '../decode';
import { LIMITS } from '../../support/limits';
import type { Catalog } from '../../translate/catalog';
import { fallbacks } from '../../translate/locale';
import { parseMo } from './mo';
import { parsePo } from './po';

export interface CatalogFile {
  readonly file: string;
  readonly domain: string;
  /** In gettext's spelling. */
  readonly locale: string;
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch (error) {
    if (['ENOTDIR', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}

/**
 * The catalogs in a folder, as `LOCALE/LC_MESSAGES/DOMAIN`, `LOCALE/DOMAIN` or `DOMAIN/LOCALE`; a PO file
 * before its MO. Paths come from listing the folder and never from a locale, so none can lead outside it.
 * Without `domain`, `a/b.po` is taken as DOMAIN/LOCALE when `b` looks like a locale.
 */
export function findCatalogs(lexicon: string, domain?: string): CatalogFile[] {
  const found: CatalogFile[] = [];
  const add = (file: string, name: string, localeName: string): boolean => {
    const [locale] = fallbacks(localeName);
    if (!locale || (domain !== undefined && name.toLowerCase() !== domain.toLowerCase())) return false;
    return found.push({ file, domain: domain ?? name, locale }) > 0;
  };
  const stem = (name: string): string | undefined => /^(.+)\.(po|g?mo)$/i.exec(name)?.[1];

  for (const outer of fs.readdirSync(lexicon).sort()) {
    for (const inner of namesIn(path.join(lexicon, outer))) {
      const file = path.join(lexicon, outer, inner);
      const name = stem(inner);
      if (name !== undefined) {
        const isLocaleFirst = /^[a-z]{2}([-_.@]|$)/i.test(outer) && !/^[a-z]{2}([-_.@]|$)/i.test(name);
        if (isLocaleFirst ? !add(file, name, outer) : !add(file, outer, name)) {
          if (isLocaleFirst) add(file, outer, name);
          else add(file, name, outer);
        }
      } else if (inner.toUpperCase() === 'LC_MESSAGES') {
        for (const leaf of namesIn(file))
          if (stem(leaf)) add(path.join(file, leaf), stem(leaf) as string, outer);
      }
    }
  }
  return found.sort((a, b) => Number(isPo(b.file)) - Number(isPo(a.file)));
}

export function isPo(file: string): boolean {
  return /\.pot?$/i.test(file);
}

export function readCatalog(file: string): Catalog {
  return (isPo(file) ? parsePo : parseMo)(readWithin(file, LIMITS.catalog), file);
}

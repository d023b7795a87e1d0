import { announce } from '../../dispatch/announce';
import { FileError } from '../../support/file-error';
import { type Catalog, isFinished } from '../../translate/catalog';
import { searchOrder } from '../../translate/locale';
import type { Lexicon } from '../../translate/source';
import { CatalogTranslations } from '../../translate/translations';
import { messageOf } from '../../value/values';
import { type CatalogFile, findCatalogs, layoutsFor, readCatalog } from './files';

/** Is told what is wrong with a catalog, and whether that has cost any of its entries. */
export type OnFlaw = (warning: string, isLoss: boolean) => void;

const warn = (text: string): void => announce('WARNING', text);

function unusable(place: string, error: unknown): string {
  const problem = error instanceof FileError ? error.message : `${place}: ${messageOf(error)}`;
  return `translations are not used from ${problem}`;
}

function pluralFlaws({ header, entries, rule }: Catalog, file: string): string[] {
  const plurals = entries.filter((entry) => entry.plural !== undefined && isFinished(entry));
  // Many a catalog without plurals never had its rule filled in.
  if (rule.problem !== undefined && (plurals.length > 0 || !rule.isUnfilled))
    return [new FileError(file, header?.line, rule.problem).message];
  return plurals
    .filter(({ msgstr }) => msgstr.length < rule.forms)
    .map(
      ({ line }) => new FileError(file, line, `an entry has fewer than ${rule.forms} plural forms`).message,
    );
}

function translationsIn(file: string, onFlaw: OnFlaw): CatalogTranslations | undefined {
  let catalog: Catalog;
  try {
    catalog = readCatalog(file);
    if (!catalog.header && catalog.entries.length + catalog.flaws.length === 0)
      throw new FileError(file, undefined, 'the file is empty');
  } catch (error) {
    onFlaw(unusable(file, error), true);
    return undefined;
  }
  const { lost } = catalog;
  const [first, ...more] = [...catalog.flaws, ...pluralFlaws(catalog, file)];
  const cost =
    lost === 0 ? 'a catalog has a flaw' : `${lost === 1 ? '1 entry is' : `${lost} entries are`} not used`;
  const rest = more.length > 0 ? ` ("reasonlog check" lists ${more.length} more)` : '';
  if (first !== undefined) onFlaw(`${cost}: ${first}${rest}`, lost > 0);
  return catalog.header || catalog.entries.length > 0 ? new CatalogTranslations(catalog) : undefined;
}

/** Reads one locale's catalogs, best first. */
export function readTranslations(files: readonly string[], onFlaw: OnFlaw): CatalogTranslations[] {
  // An MO file beside its PO file is an older copy, and would bring back what has turned fuzzy.
  const stems = new Set<string>();
  return files.flatMap((file) => {
    const stem = file.replace(/\.\w+$/, '').toLowerCase();
    const translations = stems.has(stem) ? undefined : translationsIn(file, onFlaw);
    if (translations) stems.add(stem);
    return translations ?? [];
  });
}

function catalogsOf(domain: string, folders: readonly string[]): CatalogFile[] {
  const warnings: string[] = [];
  const files = folders.flatMap((folder) => {
    const onError = (error: unknown): void => void warnings.push(unusable(folder, error));
    try {
      return findCatalogs(folder, domain, onError);
    } catch (error) {
      onError(error);
      return [];
    }
  });
  if (files.length === 0 && folders.length > 0) {
    const names = layoutsFor(domain);
    warnings.unshift(`the domain "${domain}" has no catalog: looked for ${names} in ${folders.join(', ')}`);
  }
  if (warnings.length > 0) warn(warnings.join('; '));
  return files;
}

/** A domain's catalogs in some folders. Each is read once, when its locale is first asked for. */
export function folderLexicon(domain: string, folders: readonly string[]): Lexicon {
  let files: CatalogFile[] | undefined;
  const loaded = new Map<string, CatalogTranslations[]>();
  // A filter that sees a warning may translate, and so come back here: it finds nothing yet.
  function load(locale: string, all: readonly CatalogFile[]): CatalogTranslations[] {
    if (!loaded.has(locale)) {
      const own = all.filter((found) => found.locale === locale).map(({ file }) => file);
      loaded.set(locale, []).set(locale, readTranslations(own, warn));
    }
    return loaded.get(locale) as CatalogTranslations[];
  }
  return (reader) => {
    if (!files) {
      files = [];
      files = catalogsOf(domain, folders);
    }
    const all = files;
    return searchOrder(reader, [...new Set(all.map(({ locale }) => locale))]).flatMap((locale) =>
      load(locale, all).map((translations) => ({ translations, locale })),
    );
  };
}

import { announce } from '../../dispatch/announce';
import { FileError } from '../../support/file-error';
import type { Lexicon, Translations } from '../../translate/source';
import { CatalogTranslations } from '../../translate/translations';
import { messageOf } from '../../value/values';
import { type CatalogFile, findCatalogs, readCatalog } from './files';

/** What `read` gives, or after one warning, nothing. */
function orWarn<T>(place: string, read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    const problem = error instanceof FileError ? error.message : `${place}: ${messageOf(error)}`;
    announce('WARNING', `translations are not used from ${problem}`);
    return [];
  }
}

function translationsOf(file: string): Translations {
  const catalog = readCatalog(file);
  if (!catalog.header && catalog.entries.length === 0)
    throw new FileError(file, undefined, 'the file is empty');
  return new CatalogTranslations(catalog);
}

/** A domain's catalogs in some folders. Each is read once, when its locale is first asked for. */
export function folderLexicon(domain: string, folders: readonly string[]): Lexicon {
  let files: CatalogFile[][] | undefined;
  const loaded = new Map<string, Translations[]>();
  return (locale) => {
    if (!files) {
      files = []; // a filter that sees the warning may translate, and so come back here
      files = folders.map((folder) => orWarn(folder, () => findCatalogs(folder, domain)));
    }
    return files.flatMap((inFolder) => {
      const own = inFolder.filter((found) => found.locale === locale).map(({ file }) => file);
      // An MO file beside its PO file is an older copy, and would bring back what has turned fuzzy.
      const stems = own.map((file) => file.replace(/\.\w+$/, '').toLowerCase());
      return own
        .filter((_, index) => stems.indexOf(stems[index] as string) === index)
        .flatMap((file) => {
          if (!loaded.has(file)) {
            loaded.set(file, []);
            loaded.set(
              file,
              orWarn(file, () => [translationsOf(file)]),
            );
          }
          return loaded.get(file) as Translations[];
        });
    });
  };
}

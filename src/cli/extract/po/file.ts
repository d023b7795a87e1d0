import { parsePo } from '../../../node/catalogs/po';
import { readWithin } from '../../../node/decode';
import { LIMITS } from '../../../support/limits';
import { type Catalog, type CatalogEntry, identityOf } from '../../../translate/catalog';
import { isWorthKeeping } from '../merge';
import { type Locations, referencesOf } from '../references';
import { type Style, styleOf } from './style';

/** A PO or POT file as it was before the run. */
export interface PoFile {
  /** Its references are without the style's prefix. */
  readonly catalog: Catalog;
  readonly style: Style;
}

/** `sources` are the names of the files that were scanned. What the file does not show of its style is as in `usual`. */
export function readPoFile(file: string, sources: readonly string[], usual: Style): PoFile {
  const bytes = readWithin(file, LIMITS.catalog);
  const catalog = parsePo(bytes, file);
  const style = styleOf(bytes, catalog.entries, sources, usual);
  const bare = (name: string): string =>
    name.startsWith(style.prefix) ? name.slice(style.prefix.length) : name;
  if (style.prefix !== '')
    for (const entry of catalog.entries) entry.references = referencesOf(entry, 'full').map(bare);
  return { catalog, style };
}

function hasSameItems(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((item) => b.includes(item));
}

/**
 * Whether a merge has left each entry as it was. Order and layout do not count, and a merge changes a translation only
 * together with its msgid, its plural or its number of forms.
 * The old references count as far as `before` says, and the new ones as far as `after` does.
 */
export function isUnchanged(
  { entries: all }: Catalog,
  merged: readonly CatalogEntry[],
  [before, after]: readonly [Locations, Locations],
): boolean {
  const entries = all.filter((entry) => !entry.isObsolete || isWorthKeeping(entry));
  const olds = new Map(entries.map((entry) => [identityOf(entry), entry]));
  const isSame = (entry: CatalogEntry): boolean => {
    const old = olds.get(identityOf(entry));
    if (old?.isObsolete !== entry.isObsolete) return false;
    if (entry.isObsolete) return true;
    return (
      old.plural === entry.plural &&
      old.msgstr.length === entry.msgstr.length &&
      hasSameItems(old.flags, entry.flags) &&
      hasSameItems(old.extracted, entry.extracted) &&
      hasSameItems(referencesOf(old, before), referencesOf(entry, after))
    );
  };
  return entries.length === merged.length && merged.every(isSame);
}

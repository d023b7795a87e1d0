import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { type CatalogFile, findCatalogs, isPo, layoutsFor, readCatalog } from '../../node/catalogs/files';
import { type Catalog, type CatalogEntry, identityOf } from '../../translate/catalog';
import { fallbacks } from '../../translate/locale';
import { cut, messageOf } from '../../value/values';
import { type Command, complain, FAILED, listOf, OK, say } from '../command';
import { expandWildcards } from '../wildcards';
import { faultsOf } from './entries';

const HELP = `Usage: reasonlog check [options] [folders or PO files]

Lists, by locale, the entries that are untranslated or fuzzy. Fails on what would show wrong text:
a broken placeholder or modifier, one that the source text lacks, a faulty plural rule or number of
forms, invalid MessageFormat, a msgid that is defined twice, or a flaw in a file. The default folder
is "messages".

  --lexicon DIR   another way to name a folder
  --locale LIST   only these locales
  --strict        also fail on untranslated and fuzzy entries, and on a dropped placeholder
`;

type Place = Pick<CatalogFile, 'file' | 'locale'>;

/** An MO file beside its PO file is never shown, and would only repeat what is said of that. */
function isCopy({ file }: Place, all: readonly Place[]): boolean {
  const stem = (name: string): string => name.replace(/\.\w+$/, '').toLowerCase();
  return !isPo(file) && all.some((other) => isPo(other.file) && stem(other.file) === stem(file));
}

function placeOf(file: string, entry: CatalogEntry | undefined): string {
  return entry?.line === undefined ? file : `${file}:${entry.line}`;
}

function checkEntries({ file, locale }: Place, catalog: Catalog, isStrict: boolean): boolean {
  const counts = { translated: 0, fuzzy: 0, untranslated: 0 };
  const notes: string[] = [];
  const errors: string[] = [];
  for (const entry of catalog.entries.filter(({ isObsolete }) => !isObsolete)) {
    const state = entry.flags.includes('fuzzy')
      ? 'fuzzy'
      : entry.msgstr.every(Boolean)
        ? 'translated'
        : 'untranslated';
    const place = placeOf(file, entry);
    const name = JSON.stringify(cut(entry.msgid, 100)) + (entry.msgctxt ? ` (${entry.msgctxt})` : '');
    counts[state]++;
    if (state !== 'translated') notes.push(`  ${place}: ${state}: ${name}`);
    // A fuzzy entry is never shown, so it can do no harm yet.
    if (state !== 'fuzzy')
      errors.push(
        ...faultsOf(entry, catalog.rule, isStrict).map((fault) => `${place}: error: ${fault} in ${name}`),
      );
  }
  say(
    `${locale}: ${file}: ${Object.entries(counts)
      .map(([state, count]) => `${count} ${state}`)
      .join(', ')}`,
  );
  notes.forEach(say);
  errors.forEach(complain);
  return errors.length === 0 && !(isStrict && notes.length > 0);
}

/** An obsolete entry that repeats another. It costs a reader nothing, but GNU gettext refuses the whole file. */
function duplicatesIn(file: string, { header, entries }: Catalog): string[] {
  const lines = new Map(header ? [[identityOf(header), header.line]] : []);
  return entries
    .toSorted((a, b) => Number(a.isObsolete) - Number(b.isObsolete))
    .flatMap((entry) => {
      const first = lines.get(identityOf(entry));
      lines.set(identityOf(entry), first ?? entry.line);
      if (first === undefined) return [];
      return `${placeOf(file, entry)}: error: this msgid is already defined on line ${first}; "reasonlog extract" joins such duplicates`;
    });
}

/** What is wrong with a file as a whole. */
function flawsOf(file: string, { header, entries, rule, flaws }: Catalog): readonly string[] {
  if (!header && entries.length === 0 && flaws.length === 0) return [`${file}: the file is empty`];
  const isTemplate = rule.isUnfilled && /\.pot$/i.test(file);
  if (rule.problem === undefined || isTemplate) return flaws;
  return [...flaws, `${placeOf(file, header)}: error: ${rule.problem}`];
}

export const check: Command = {
  help: HELP,
  run(args) {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        lexicon: { type: 'string', multiple: true },
        locale: { type: 'string', multiple: true },
        strict: { type: 'boolean' },
      },
    });
    const given = expandWildcards([...positionals, ...(values.lexicon ?? [])]);
    const places = given.length > 0 ? given : ['messages'];
    const locales = listOf(values.locale).map((locale) => fallbacks(locale)[0]);
    const files = places
      .flatMap((place): Place[] => {
        if (!fs.statSync(place).isDirectory()) return [{ file: place, locale: 'file' }];
        return findCatalogs(place).filter(({ locale }) => locales.length === 0 || locales.includes(locale));
      })
      .sort((a, b) => a.locale.localeCompare(b.locale));
    if (files.length === 0)
      throw new Error(`no catalogs in ${places.join(', ')}: looked for ${layoutsFor()}`);

    const results = files.map((place) => {
      try {
        const catalog = readCatalog(place.file);
        const flaws = [...flawsOf(place.file, catalog), ...duplicatesIn(place.file, catalog)];
        flaws.forEach(complain);
        const isSound = isCopy(place, files) || checkEntries(place, catalog, values.strict ?? false);
        return isSound && flaws.length === 0;
      } catch (error) {
        complain(messageOf(error));
        return false;
      }
    });
    return results.every(Boolean) ? OK : FAILED;
  },
};

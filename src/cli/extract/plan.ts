import path from 'node:path';
import { type Catalog, type CatalogEntry, toCatalog } from '../../translate/catalog';
import { messageOf } from '../../value/values';
import { complain } from '../command';
import { type Alternatives, templateEntries } from './collect';
import { type CatalogSet, catalogSets } from './folders';
import { type Kept, keptUses } from './keep';
import { merge } from './merge';
import { pluralFormsOf } from './plural-forms';
import { isUnchanged, type PoFile, readPoFile } from './po/file';
import { newHeader, updateHeader } from './po/header';
import { layOut } from './po/layout';
import { DEFAULT_STYLE, type Style } from './po/style';
import type { Locations } from './references';
import type { Scan } from './scan';
import { spellingIn } from './spelling';

export interface Settings {
  readonly lexicon: string;
  /** Those to start a catalog for. */
  readonly locales: readonly string[];
  readonly alternatives: Alternatives;
  readonly cleansUp: boolean;
  readonly wraps: boolean;
  /** Unset, each file keeps its own style of references. */
  readonly locations: Locations | undefined;
}

/** What a run is going to do to the lexicon. */
export interface Plan {
  /** The new bytes of each file, or nothing for one that stays as it is. */
  readonly outputs: Map<string, Buffer | undefined>;
  /** Any of these stops all writing. */
  readonly faults: string[];
  readonly kept: Kept[];
  /** How many translations turn obsolete. */
  obsoleted: number;
}

type OldCatalog = PoFile & { readonly file: string; readonly locale: string };

const UNKNOWN_RULE = 'nplurals=INTEGER; plural=EXPRESSION;';
/** A folder's name, or two for a scoped name such as `@acme/shop`. */
const DOMAIN = /^(@[^\\/\0]+\/)?(?!\.*$)[^\\/\0]+$/;

function headerFor(domain: string, locale: string, entries: readonly CatalogEntry[] = []): CatalogEntry {
  // Entries without a header have been read by the default rule, and that must not change.
  const rule = entries.length > 0 ? 'nplurals=2; plural=(n != 1);' : pluralFormsOf(locale);
  if (!rule) complain(`warning: no plural rule is known for ${locale}; fill in Plural-Forms in its catalog`);
  return newHeader(domain, locale, rule ?? UNKNOWN_RULE);
}

/** The template is ours to write, so a missing or broken one is simply made anew. */
function readTemplate({ templateFile }: CatalogSet, scan: Scan): PoFile | undefined {
  try {
    return readPoFile(templateFile, scan.files, DEFAULT_STYLE);
  } catch {
    return undefined;
  }
}

function readCatalogs({ catalogs }: CatalogSet, scan: Scan, usual: Style, faults: string[]): OldCatalog[] {
  return catalogs.flatMap(({ file, locale }) => {
    try {
      const old = readPoFile(file, scan.files, usual);
      // The reader leaves out what a flaw touches, so to write the catalog again would lose that.
      faults.push(...old.catalog.flaws);
      return [{ ...old, file, locale }];
    } catch (error) {
      faults.push(messageOf(error));
      return [];
    }
  });
}

/** The messages that were found, and those that are kept because their calls were out of sight. */
function newTemplate(
  { domains }: CatalogSet,
  old: { template: readonly CatalogEntry[]; catalogs: readonly (readonly CatalogEntry[])[] },
  scan: Scan,
  alternatives: Alternatives,
): { template: CatalogEntry[]; kept: Kept[] } {
  const spell = spellingIn([old.template, ...old.catalogs]);
  const found = scan.found.filter((use) => domains.includes(use.domain));
  const template = templateEntries(found, alternatives, spell, scan.warn);
  const kept = keptUses(domains[0], template, { ...old, catalogs: old.catalogs.flat() }, scan);
  if (kept.length === 0) return { template, kept };
  // What is kept stands where its file would have put it, so that the catalogs do not change.
  const ranks = new Map(scan.files.map((file, index) => [file, index]));
  const uses = [...found, ...kept.toSorted((a, b) => a.line - b.line)].sort(
    (a, b) => (ranks.get(a.file) ?? ranks.size) - (ranks.get(b.file) ?? ranks.size),
  );
  return { template: templateEntries(uses, alternatives, spell), kept };
}

function countObsoleted({ entries }: Catalog, merged: readonly CatalogEntry[]): number {
  const isObsolete = (entry: CatalogEntry): boolean => entry.isObsolete && entry.msgstr.some(Boolean);
  const before = new Set(entries.filter(isObsolete).map(({ line }) => line));
  return merged.filter((entry) => isObsolete(entry) && !before.has(entry.line)).length;
}

/** Whether a file may stay as it is. Line numbers that have moved are a reason to write only if they were asked for. */
function mayStay(
  { catalog, style }: PoFile,
  merged: readonly CatalogEntry[],
  { locations }: Settings,
): boolean {
  if (catalog.flaws.length > 0) return false;
  if (locations) return isUnchanged(catalog, merged, ['full', locations]);
  return isUnchanged(catalog, merged, ['file', style.locations === 'never' ? 'never' : 'file']);
}

function planSet(set: CatalogSet, scan: Scan, settings: Settings, plan: Plan): void {
  const [domain] = set.domains;
  const oldTemplate = readTemplate(set, scan);
  const olds = readCatalogs(set, scan, oldTemplate?.style ?? DEFAULT_STYLE, plan.faults);
  const usual = (olds[0] ?? oldTemplate)?.style ?? DEFAULT_STYLE;
  const { template, kept } = newTemplate(
    set,
    { template: oldTemplate?.catalog.entries ?? [], catalogs: olds.map(({ catalog }) => catalog.entries) },
    scan,
    settings.alternatives,
  );
  for (const use of kept) plan.kept.push(use);

  const output = (file: string, header: CatalogEntry, entries: CatalogEntry[], old?: PoFile): void => {
    if (old && mayStay(old, entries, settings)) return void plan.outputs.set(file, undefined);
    // A new template names the files in any case: the next run learns from it what an unread file held.
    const own = old?.style ?? (file === set.templateFile ? { ...usual, locations: 'full' } : usual);
    const style = { ...own, locations: settings.locations ?? own.locations };
    plan.outputs.set(file, Buffer.from(layOut([header, ...entries], settings.wraps, style)));
  };

  const templateHeader = updateHeader(oldTemplate?.catalog.header ?? newHeader(domain, '', UNKNOWN_RULE), '');
  const blanks = merge(template, oldTemplate?.catalog ?? toCatalog([]), true).filter(
    (one) => !one.isObsolete,
  );
  output(set.templateFile, templateHeader, blanks, oldTemplate);
  for (const locale of settings.locales.filter((one) => !olds.some((old) => old.locale === one))) {
    const header = headerFor(domain, locale);
    const file = path.join(path.dirname(set.templateFile), `${locale}.po`);
    output(file, header, merge(template, toCatalog([header]), true));
  }
  for (const old of olds) {
    const { file, locale, catalog } = old;
    const header = updateHeader(catalog.header ?? headerFor(domain, locale, catalog.entries), locale);
    const entries = merge(template, { ...catalog, rule: toCatalog([header]).rule }, settings.cleansUp);
    plan.obsoleted += countObsoleted(catalog, entries);
    output(file, header, entries, old);
  }
}

/** Works out what to write for the messages of a scan, and writes nothing. */
export function planRun(scan: Scan, settings: Settings): Plan {
  const plan: Plan = { outputs: new Map(), faults: [], kept: [], obsoleted: 0 };
  const domains = [...new Set(scan.found.map((use) => use.domain))];
  for (const domain of domains.filter((name) => !DOMAIN.test(name)))
    plan.faults.push(`the domain ${JSON.stringify(domain)} cannot be the name of a folder`);
  if (plan.faults.length > 0) return plan;
  for (const set of catalogSets(settings.lexicon, domains)) planSet(set, scan, settings, plan);
  return plan;
}

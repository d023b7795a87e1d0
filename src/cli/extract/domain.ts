import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../value/values';
import { type Catalog, type CatalogEntry, toCatalog } from '../../translate/catalog';
import { findCatalogs, isPo, readCatalog } from '../../node/catalogs/files';
import { complain } from '../command';
import { type Alternatives, templateEntries } from './collect';
import { type Kept, keptUses } from './keep';
import { merge } from './merge';
import { pluralFormsOf } from './plural-forms';
import { newHeader, updateHeader } from './po/header';
import type { Scan } from './scan';

export interface Settings {
  readonly lexicon: string;
  /** Those to start a catalog for. */
  readonly locales: readonly string[];
  readonly alternatives: Alternatives;
  readonly cleansUp: boolean;
}

/** What a run is going to do to the lexicon. */
export interface Plan {
  /** The entries of each file to write, header first. */
  readonly outputs: Map<string, CatalogEntry[]>;
  /** Any of these stops all writing. */
  readonly faults: string[];
  readonly kept: Kept[];
  /** How many translations turn obsolete. */
  obsoleted: number;
}

const UNKNOWN_RULE = 'nplurals=INTEGER; plural=EXPRESSION;';
/** A folder's name, or two for a scoped name such as `@acme/shop`. */
const DOMAIN = /^(@[^\\/\0]+\/)?(?!\.*$)[^\\/\0]+$/;

function headerFor(domain: string, locale: string): CatalogEntry {
  const rule = pluralFormsOf(locale);
  if (!rule) complain(`warning: no plural rule is known for ${locale}; fill in Plural-Forms in its catalog`);
  return newHeader(domain, locale, rule ?? UNKNOWN_RULE);
}

/** The template is ours to write, so a missing or broken one is simply made anew. */
function oldTemplate(file: string): readonly CatalogEntry[] {
  try {
    return readCatalog(file).entries;
  } catch {
    return [];
  }
}

function readCatalogs(
  lexicon: string,
  domain: string,
  faults: string[],
): { file: string; locale: string; catalog: Catalog }[] {
  return (fs.existsSync(lexicon) ? findCatalogs(lexicon, domain) : [])
    .filter(({ file }) => isPo(file))
    .flatMap(({ file, locale }) => {
      try {
        const catalog = readCatalog(file);
        // The reader leaves out what a flaw touches, so to write the catalog again would lose that.
        faults.push(...catalog.flaws);
        return [{ file, locale, catalog }];
      } catch (error) {
        faults.push(messageOf(error));
        return [];
      }
    });
}

function obsoleteTranslations(entries: readonly CatalogEntry[]): CatalogEntry[] {
  return entries.filter((entry) => entry.isObsolete && entry.msgstr.some(Boolean));
}

/** Adds one domain's template and catalogs to the plan. */
export function planDomain(domain: string, scan: Scan, settings: Settings, plan: Plan): void {
  if (!DOMAIN.test(domain))
    return void plan.faults.push(`the domain ${JSON.stringify(domain)} cannot be the name of a folder`);
  const { lexicon, locales, alternatives, cleansUp } = settings;
  const folder = path.join(lexicon, domain);
  const templateFile = path.join(folder, `${path.basename(folder)}.pot`);
  const existing = readCatalogs(lexicon, domain, plan.faults);

  const found = scan.found.filter((use) => use.domain === domain);
  const old = {
    template: oldTemplate(templateFile),
    catalogs: existing.flatMap(({ catalog }) => catalog.entries),
  };
  const kept = keptUses(domain, templateEntries(found, alternatives, scan.warn), old, scan);
  for (const use of kept) plan.kept.push(use);
  // What is kept stands where its file would have put it, so that the catalogs do not change.
  const ranks = new Map(scan.files.map((file, index) => [file, index]));
  const uses = [...found, ...kept.toSorted((a, b) => a.line - b.line)].sort(
    (a, b) => (ranks.get(a.file) ?? ranks.size) - (ranks.get(b.file) ?? ranks.size),
  );
  const template = templateEntries(uses, alternatives);

  const start = (file: string, header: CatalogEntry): void => {
    plan.outputs.set(file, [header, ...merge(template, toCatalog([header]), true)]);
  };
  start(templateFile, newHeader(domain, '', UNKNOWN_RULE));
  for (const locale of locales) {
    if (!existing.some((one) => one.locale === locale))
      start(path.join(folder, `${locale}.po`), headerFor(domain, locale));
  }
  for (const { file, locale, catalog } of existing) {
    // A catalog without a header has been read by the default rule, and that must not change.
    const header = catalog.header ?? newHeader(domain, locale, 'nplurals=2; plural=(n != 1);');
    const entries = merge(template, catalog, cleansUp);
    const before = new Set(obsoleteTranslations(catalog.entries).map((entry) => entry.line));
    plan.obsoleted += obsoleteTranslations(entries).filter((entry) => !before.has(entry.line)).length;
    plan.outputs.set(file, [updateHeader(header, locale), ...entries]);
  }
}

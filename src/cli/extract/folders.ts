import fs from 'node:fs';
import path from 'node:path';
import { ANY_DOMAIN, type CatalogFile, findCatalogs, isPo } from '../../node/catalogs/files';

/** A template and the catalogs that it is merged into. */
export interface CatalogSet {
  /** Those whose messages it holds. Only catalogs such as `po/de.po` serve more than one. */
  readonly domains: readonly [string, ...string[]];
  /** New catalogs are put beside it. */
  readonly templateFile: string;
  readonly catalogs: readonly CatalogFile[];
}

function isInFolder({ file, domain }: CatalogFile): boolean {
  return isPo(file) && domain !== ANY_DOMAIN;
}

/** Says where in a lexicon's folder the messages of each domain go. */
export function catalogSets(lexicon: string, domains: readonly string[]): CatalogSet[] {
  const exists = fs.existsSync(lexicon);
  const templates = exists ? fs.readdirSync(lexicon).filter((name) => /\.pot$/i.test(name)) : [];
  // A template directly in the folder announces catalogs beside it, unless the project keeps those in folders.
  const isFlat = templates.length > 0 && !findCatalogs(lexicon).some(isInFolder);
  const own: CatalogSet[] = [];
  const shared = new Map<string, CatalogFile[]>();
  for (const domain of domains) {
    const catalogs = exists ? findCatalogs(lexicon, domain).filter(({ file }) => isPo(file)) : [];
    const folder = path.join(lexicon, domain);
    const isAnnounced = isFlat && catalogs.length === 0 && !fs.existsSync(folder);
    if (isAnnounced || catalogs[0]?.domain === ANY_DOMAIN) shared.set(domain, catalogs);
    else
      own.push({
        domains: [domain],
        templateFile: path.join(folder, `${path.basename(folder)}.pot`),
        catalogs,
      });
  }

  const [first, ...others] = shared.keys();
  if (first === undefined) return own;
  const nameOf = (domain: string): string => `${path.basename(domain)}.pot`;
  const known =
    templates.length === 1 ? templates : others.map(nameOf).filter((name) => templates.includes(name));
  const templateFile = path.join(lexicon, known[0] ?? nameOf(first));
  return [...own, { domains: [first, ...others], templateFile, catalogs: shared.get(first) ?? [] }];
}

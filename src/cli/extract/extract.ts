import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { messageOf } from '../../value/values';
import { refuse } from '../../support/check';
import { type CatalogEntry, toCatalog } from '../../translate/catalog';
import { findCatalogs, isPo, readCatalog } from '../../node/catalogs/files';
import { fallbacks, SOURCE } from '../../translate/locale';
import { type Command, complain, FAILED, listOf, OK, say } from '../command';
import type { Module } from './bindings';
import { type Alternatives, templateEntries } from './collect';
import type { Harvest } from './found';
import { merge } from './merge';
import { pluralFormsOf } from './plural-forms';
import { scanScript } from './scripts';
import { SCRIPT } from './syntax';
import { scanTemplate, TEMPLATE } from './templates';
import { compilePo, newHeader, writeIfChanged } from './write';

const HELP = `Usage: reasonlog extract [options] [files or folders]

Collects the messages of JS, TS, JSX and TSX files and the loc(...) calls of templates, writes
LEXICON/DOMAIN/DOMAIN.pot, and merges it into the domain's PO files. The default folder is ".";
node_modules, dist, build, coverage and hidden folders are passed over.

  --lexicon DIR      where the catalogs are (default: messages)
  --locale LIST      start a catalog for each of these locales that has none
  --context KEY=A,B  the alternatives of the marker <KEY; may be repeated
  --domain NAME      the domain of templates, and of calls that cannot be traced (default: default)
  --no-cleanup       keep entries that have vanished live, instead of making them obsolete
`;

const OPTIONS = {
  lexicon: { type: 'string', default: 'messages' },
  locale: { type: 'string', multiple: true },
  context: { type: 'string', multiple: true },
  domain: { type: 'string', default: DEFAULT_DOMAIN },
  'no-cleanup': { type: 'boolean', default: false },
} as const;

const PASSED_OVER = /^(node_modules|dist|build|coverage|\..*)$/;
const UNKNOWN_RULE = 'nplurals=INTEGER; plural=EXPRESSION;';

function sourcesIn(place: string): string[] {
  if (!fs.statSync(place).isDirectory()) return [place];
  return fs
    .readdirSync(place, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(place, entry.name);
      if (entry.isDirectory()) return PASSED_OVER.test(entry.name) ? [] : sourcesIn(file);
      return (SCRIPT.test(file) && !/\.d\.[cm]?ts$/.test(file)) || TEMPLATE.test(file) ? [file] : [];
    });
}

function alternativesOf(options: readonly string[] = []): Alternatives {
  return new Map(
    options.map((option) => {
      const [, key = '', values = ''] =
        /^(\w+)=([^\s=]+)$/.exec(option) ?? refuse('--context', option, 'KEY=A,B');
      return [key, listOf([values])];
    }),
  );
}

function headerFor(domain: string, locale: string): CatalogEntry {
  const rule = pluralFormsOf(locale);
  if (!rule) complain(`warning: no plural rule is known for ${locale}; fill in Plural-Forms in its catalog`);
  return newHeader(domain, locale, rule ?? UNKNOWN_RULE);
}

export const extract: Command = {
  help: HELP,
  run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
    const { lexicon } = values;
    const alternatives = alternativesOf(values.context);
    const locales = listOf(values.locale).map((given) => {
      const [locale] = fallbacks(given);
      return locale && locale !== SOURCE ? locale : refuse('--locale', given, 'a locale such as de or pt_BR');
    });

    const faults: string[] = [];
    const attempt = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        faults.push(messageOf(error));
      }
    };
    const harvest: Harvest = {
      found: [],
      warn: (file, line, text) => complain(`${file}:${line}: warning: ${text}`),
    };
    const modules = new Map<string, Module>();
    for (const file of new Set((positionals.length > 0 ? positionals : ['.']).flatMap(sourcesIn))) {
      if (SCRIPT.test(file)) attempt(() => scanScript(file, values.domain, modules, harvest));
      else attempt(() => scanTemplate(file, values.domain, harvest));
    }

    const outputs = new Map<string, Buffer>();
    for (const domain of new Set(harvest.found.map((use) => use.domain))) {
      if (/[\\/\0]|^\.*$/.test(domain))
        faults.push(`the domain ${JSON.stringify(domain)} cannot be the name of a folder`);
      const template = templateEntries(
        harvest.found.filter((use) => use.domain === domain),
        alternatives,
        harvest,
      );
      const start = (name: string, header: CatalogEntry): void => {
        const entries = merge(template, toCatalog([header], name), true);
        outputs.set(path.join(lexicon, domain, name), compilePo(header, entries));
      };
      start(`${domain}.pot`, newHeader(domain, '', UNKNOWN_RULE));

      const existing = (fs.existsSync(lexicon) ? findCatalogs(lexicon, domain) : []).filter(({ file }) =>
        isPo(file),
      );
      for (const locale of locales) {
        if (!existing.some((found) => found.locale === locale))
          start(`${locale}.po`, headerFor(domain, locale));
      }
      for (const { file, locale } of existing) {
        attempt(() => {
          const catalog = readCatalog(file);
          // A catalog without a header has been read by the default rule, and that must not change.
          const header = catalog.header ?? newHeader(domain, locale, 'nplurals=2; plural=(n != 1);');
          outputs.set(file, compilePo(header, merge(template, catalog, !values['no-cleanup'])));
        });
      }
    }

    // The messages of a file that could not be read would look as if they had vanished.
    if (faults.length > 0) {
      for (const fault of new Set(faults)) complain(fault);
      complain('nothing was written');
      return FAILED;
    }
    if (outputs.size === 0) complain('warning: no messages were found');
    for (const [file, bytes] of outputs)
      say(`${writeIfChanged(file, bytes) ? 'wrote' : 'unchanged'} ${file}`);
    return OK;
  },
};

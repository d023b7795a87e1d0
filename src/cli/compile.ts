import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { type CatalogFile, findCatalogs, layoutsFor } from '../node/catalogs/files';
import { readTranslations } from '../node/catalogs/lexicon';
import { refuse } from '../support/check';
import { meaningOf } from '../support/locale';
import { closestLocales } from '../translate/closest';
import { searchOrder } from '../translate/locale';
import { type Command, complain, FAILED, listOf, OK, say } from './command';
import { type Compiled, DECLARATIONS, moduleText } from './compile-module';
import { expandWildcards } from './wildcards';

const HELP = `Usage: reasonlog compile [options] [folders]

Writes catalogs as a module that exports a translator, for textdomain(name, { translator }).
The default folder is "messages", and an earlier folder wins. Fails, and writes nothing, if an entry
cannot be read.

  -o, --out FILE  a .js, .mjs or .cjs file, with its types beside it, or a .ts, .mts or .cts file;
                  without it, an ES module goes to standard output
  --lexicon DIR   another way to name a folder
  --domain LIST   only these domains
  --locale LIST   only the catalogs that readers of these locales get
`;

const OPTIONS = {
  out: { type: 'string', short: 'o' },
  lexicon: { type: 'string', multiple: true },
  domain: { type: 'string', multiple: true },
  locale: { type: 'string', multiple: true },
} as const;

/** Whether the package that a folder is in says outright that its .js files are CommonJS. */
function isInCommonJs(folder: string): boolean {
  const manifest = path.join(folder, 'package.json');
  if (fs.existsSync(manifest)) return /"type"\s*:\s*"commonjs"/.test(fs.readFileSync(manifest, 'utf8'));
  return path.dirname(folder) !== folder && isInCommonJs(path.dirname(folder));
}

function write(out: string, compiled: readonly Compiled[]): void {
  const isCommonJs = out.endsWith('.cjs') || (out.endsWith('.js') && isInCommonJs(path.resolve(out, '..')));
  const syntax = out.endsWith('ts') ? 'typescript' : isCommonJs ? 'commonjs' : 'module';
  fs.mkdirSync(path.dirname(out), { recursive: true });
  fs.writeFileSync(out, moduleText(compiled, syntax));
  if (syntax !== 'typescript') fs.writeFileSync(out.replace(/\.([mc]?)js$/, '.d.$1ts'), DECLARATIONS);
}

/** The locales among `files` that readers of `wanted` get; all, if none is named. */
function localesIn(files: readonly CatalogFile[], wanted: readonly string[]): string[] {
  const offered = [...new Set(files.map(({ locale }) => locale))];
  const used = wanted.flatMap((name) => searchOrder({ wanted: [name], native: '' }, offered));
  return offered.filter((locale) => wanted.length === 0 || used.includes(locale));
}

export const compile: Command = {
  help: HELP,
  run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
    const { out } = values;
    if (out !== undefined && !/\.[mc]?[jt]s$/.test(out))
      refuse('--out', out, 'a name that ends in .js, .mjs, .cjs, .ts, .mts or .cts');
    const wanted = listOf(values.locale);
    for (const name of wanted) if (!meaningOf(name)) refuse('--locale', name, 'a locale such as de or pt_BR');
    const given = expandWildcards([...positionals, ...(values.lexicon ?? [])]);
    const folders = given.length > 0 ? given : ['messages'];
    const find = (domain?: string): CatalogFile[] =>
      folders.flatMap((folder) => findCatalogs(folder, domain));
    const missing = (what: string): Error => new Error(`no catalogs${what} in ${folders.join(', ')}`);

    const named = values.domain ? listOf(values.domain) : find().map(({ domain }) => domain);
    if (named.length === 0)
      throw new Error(`no catalogs in ${folders.join(', ')}: looked for ${layoutsFor()}`);
    let isWhole = true;
    const onFlaw = (warning: string, isLoss: boolean): void => {
      complain(`${isLoss ? 'error' : 'warning'}: ${warning}`);
      if (isLoss) isWhole = false;
    };
    const compiled = [...new Set(named.map((name) => name.toLowerCase()))].sort().flatMap((domain) => {
      const files = find(domain);
      if (files.length === 0) throw missing(` of the domain "${domain}"`);
      return localesIn(files, wanted).map((locale): Compiled => {
        const own = files.filter((found) => found.locale === locale).map(({ file }) => file);
        return { domain, locale, catalogs: readTranslations(own, onFlaw) };
      });
    });
    const locales = compiled.map(({ locale }) => locale);
    for (const name of wanted) if (closestLocales(name, locales).length === 0) throw missing(` for ${name}`);
    if (!isWhole) return FAILED;

    if (out === undefined) {
      process.stdout.write(moduleText(compiled, 'module'));
    } else {
      write(out, compiled);
      say(`${out}: ${compiled.map(({ domain, locale }) => `${domain}/${locale}`).join(', ')}`);
    }
    return OK;
  },
};

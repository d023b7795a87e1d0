// Packages that are taken in: each that the source loads and package.json does not have a user install. They
// are large and little of them is used, or ESM only, which a user's jest could not require, or they require
// Node's modules, which an ESM bundle cannot.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build, transformSync } from 'esbuild';
import { BUNDLE, toCommonJs } from './commonjs.mjs';

const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
const { dependencies, peerDependencies } = manifestOf(path.join(import.meta.dirname, '..'));

export function isTakenIn(specifier) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  return !isBuiltin(specifier) && !(name in { ...dependencies, ...peerDependencies });
}

/**
 * What formats a date is in every page's bundle, so it is one file, with only the two names that are used and
 * no chunk to share.
 */
const DATES = { 'date-fns/format': 'format', 'date-fns/locale/en-US': 'enUS' };

export const vendorFile = (specifier) =>
  specifier in DATES ? 'date-fns-format' : specifier.replace('@', '').replaceAll('/', '-');

function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, version } = manifestOf(folder);
    const files = fs.readdirSync(folder).filter((entry) => /^(licen[sc]e|notice)/i.test(entry));
    if (files.length === 0) throw new Error(`${name} has no licence file to ship`);
    return [
      `${name} ${version}`,
      ...files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8')),
    ].join('\n\n');
  });
}

/** date-fns only formats dates here, yet a locale brings along all that parses them or words a distance. */
const unused = {
  name: 'unused',
  setup(bundler) {
    const filter = /date-fns.locale.en-US._lib.(match|formatDistance|formatRelative)\.js$/;
    bundler.onLoad({ filter }, (file) => ({
      contents: `export const ${path.basename(file.path, '.js')} = undefined;`,
    }));
  },
};

/** A file of more characters is minified, for the size of the install. The others stay readable. */
const LARGE = 100_000;
// No `lineLimit`: it breaks strings over lines, and Rollup then indents what is inside them.
const MINIFY = { minify: true, format: 'cjs', target: BUNDLE.target, charset: 'utf8' };

/** Writes dist/vendor/: a file for each of `specifiers`, chunks for what they share, and their licences. */
export async function buildVendor(specifiers) {
  const others = specifiers.filter((name) => !(name in DATES));
  const dates = Object.entries(DATES).map(([specifier, name]) => `export { ${name} } from '${specifier}';`);
  const builds = await Promise.all([
    build({
      ...BUNDLE,
      entryPoints: Object.fromEntries(others.map((name) => [vendorFile(name), name])),
      outdir: 'dist/vendor',
      splitting: true,
    }),
    build({
      ...BUNDLE,
      stdin: { contents: dates.join('\n'), resolveDir: '.' },
      outdir: undefined,
      outfile: `dist/vendor/${vendorFile('date-fns/format')}.js`,
      minifySyntax: true,
      plugins: [unused],
    }),
  ]);
  for (const file of builds.flatMap(({ outputFiles }) => outputFiles)) {
    // No chunk does anything by being loaded, so a file needs only those from which it takes a name.
    const { code } = toCommonJs(file.text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, ''));
    fs.writeFileSync(file.path, code.length > LARGE ? transformSync(code, MINIFY).code : code);
  }
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  fs.writeFileSync('dist/vendor/LICENSES.txt', licences(inputs).join('\n\n----\n\n'));
}

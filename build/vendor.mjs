// Packages that are taken in: each that the source loads and package.json does not have a user install. They
// are large and little of them is used, or ESM only, which a user's jest could not require, or they require
// Node's modules, which an ESM bundle cannot.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { withoutRequiredBuiltIns } from './commonjs.mjs';

const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
const { dependencies, peerDependencies } = manifestOf(path.join(import.meta.dirname, '..'));

export function isTakenIn(specifier) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  return !isBuiltin(specifier) && !(name in { ...dependencies, ...peerDependencies });
}

export const vendorFile = (specifier) => specifier.replace('@', '').replaceAll('/', '-');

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

/** Writes dist/vendor/: a file for each of `specifiers`, and their licences. */
export async function buildVendor(specifiers) {
  const siblings = {
    name: 'siblings',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^.]/ }, ({ path: name, kind }) =>
        kind !== 'entry-point' && specifiers.includes(name)
          ? { path: `./${vendorFile(name)}.js`, external: true }
          : undefined,
      );
    },
  };
  const { metafile, outputFiles } = await build({
    entryPoints: Object.fromEntries(specifiers.map((name) => [vendorFile(name), name])),
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    outdir: 'dist/vendor',
    write: false,
    metafile: true,
    logLevel: 'warning',
    plugins: [siblings],
  });
  for (const file of outputFiles) fs.writeFileSync(file.path, withoutRequiredBuiltIns(file.text));
  fs.writeFileSync('dist/vendor/LICENSES.txt', licences(Object.keys(metafile.inputs)).join('\n\n----\n\n'));
}

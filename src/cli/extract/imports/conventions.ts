// Frameworks declare these in code or in a generated file, which a fresh checkout lacks. So they go by what is usual.
import fs from 'node:fs';
import path from 'node:path';
import { DECLARATIONS, SCRIPT } from '../source';
import { isFile, targetsIn } from './json';

const SOURCES = ['src/*', 'app/*', '*'];
/** Those of Vite's templates, Nuxt and SvelteKit. */
const ALIASES = {
  '@/*': SOURCES,
  '~/*': SOURCES,
  '@@/*': '*',
  '~~/*': '*',
  '#shared/*': 'shared/*',
  $lib: 'src/lib',
  '$lib/*': 'src/lib/*',
};

/** Where a usual alias may lead in the package at `root`. */
export function usualPlaces(specifier: string, root: string): string[] {
  return targetsIn(ALIASES, specifier).map((target) => path.join(root, target));
}

/** The modules whose exports Nuxt lets a file use without an import. */
export function autoImports(file: string, root: string): string[] {
  if (!['ts', 'js', 'mjs'].some((type) => isFile(path.join(root, `nuxt.config.${type}`)))) return [];
  const own = file.startsWith(path.join(root, 'server', path.sep))
    ? ['server/utils']
    : ['composables', 'utils'].flatMap((name) => targetsIn({ '*': SOURCES }, name));
  return [...own, 'shared/utils']
    .map((name) => path.join(root, name))
    .filter((folder) => fs.existsSync(folder) && !isFile(folder))
    .flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)))
    .filter((name) => SCRIPT.test(name) && !DECLARATIONS.test(name) && isFile(name));
}

import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { COMPONENT, DECLARATIONS, SCRIPT } from '../source';
import { autoImports, usualPlaces } from './conventions';
import { isFile, objectOf, type ReadJson, targetsIn } from './json';
import { entriesOf, type Package, Packages, splitSpecifier } from './packages';
import { Configs } from './tsconfig';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.vue', '.json'];
const USUAL_OUTPUT = ['dist', 'build', 'lib', 'out'];

/** A file by its real path, reasonlog itself, or a package that has nothing to do with it. */
export type Target = { readonly file: string } | 'reasonlog' | 'foreign';

/** The first of these places that is a module. TypeScript's `./a.js` may mean `a.ts`. */
function firstModule(places: readonly string[]): Target | undefined {
  const file = places
    .flatMap((place) => {
      const stems = [place, place.replace(/\.[cm]?jsx?$|\.d\.[cm]?ts$/, ''), path.join(place, 'index')];
      const typed = place.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
      return [typed, place, ...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))];
    })
    .filter(
      (name) =>
        (SCRIPT.test(name) && !DECLARATIONS.test(name)) || COMPONENT.test(name) || name.endsWith('.json'),
    )
    .find(isFile);
  return file === undefined ? undefined : { file: fs.realpathSync(file) };
}

/** Tells what an import leads to, as Node and TypeScript would, but to the source rather than to its build. */
export class Resolver {
  readonly #packages: Packages;
  readonly #configs: Configs;
  /** An import is looked up for each name that it gives, and tries dozens of files. */
  readonly #known = new Map<string, Target | undefined>();

  constructor(read: ReadJson) {
    this.#packages = new Packages(read);
    this.#configs = new Configs(read, this.#packages);
  }

  /** `from` is the real path of the file with the import. */
  resolve(specifier: string, from: string): Target | undefined {
    const key = `${from}\0${specifier}`;
    if (!this.#known.has(key)) this.#known.set(key, this.#find(specifier, from));
    return this.#known.get(key);
  }

  #find(specifier: string, from: string): Target | undefined {
    const folder = path.dirname(from);
    if (/^reasonlog(\/core)?$/.test(specifier)) return 'reasonlog';
    if (/^\.\.?(\/|$)/.test(specifier)) {
      const place = path.resolve(folder, specifier);
      const named = firstModule([place]);
      const inner = named ? undefined : this.#packages.at(place);
      return inner ? this.#inPackage(inner, entriesOf(inner, '.')) : named;
    }
    const aliased = firstModule(this.#configs.of(from).flatMap((config) => config.aliases(specifier)));
    if (aliased) return aliased;
    const own = this.#packages.around(folder);
    const declared = specifier.startsWith('#')
      ? own && this.#private(specifier, own)
      : this.#package(specifier, folder);
    return declared ?? (own && firstModule(usualPlaces(specifier, own.folder)));
  }

  /** The files whose exports `from` has without an import. */
  autoImports(from: string): string[] {
    const own = this.#packages.around(path.dirname(from));
    return own ? autoImports(from, own.folder) : [];
  }

  #private(specifier: string, own: Package): Target | undefined {
    const targets = targetsIn(objectOf(own.manifest.imports), specifier);
    const [other] = targets.filter((target) => !/^[.#]/.test(target));
    const files = targets.filter((target) => target.startsWith('.'));
    return (
      this.#inPackage(own, files) ??
      (other ? this.resolve(other, path.join(own.folder, 'package.json')) : undefined)
    );
  }

  #package(specifier: string, folder: string): Target | undefined {
    if (isBuiltin(specifier)) return 'foreign';
    const [name, subpath] = splitSpecifier(specifier);
    if (name === 'reasonlog') return 'foreign';
    const found = this.#packages.named(name, folder);
    if (!found) return undefined;
    const { dependencies, peerDependencies } = found.manifest;
    const isInstalled = found.folder.split(path.sep).includes('node_modules');
    if (isInstalled && !('reasonlog' in { ...objectOf(dependencies), ...objectOf(peerDependencies) }))
      return 'foreign';
    return this.#inPackage(found, entriesOf(found, subpath));
  }

  /** A build may be missing, stale or minified, so the file that it is made from comes first. */
  #inPackage({ folder }: Package, entries: readonly string[]): Target | undefined {
    const configs = this.#configs.in(folder);
    const usual = (names: string[]): string[] => names.map((name) => path.join(folder, name));
    const outputs = [...configs.flatMap((config) => config.places('outDir')), ...usual(USUAL_OUTPUT)];
    const roots = [
      ...configs.flatMap((config) => config.places('rootDir')),
      ...usual(['src', 'src/lib', '.']),
    ];
    const sourcesOf = (file: string): string[] => {
      const output = outputs.find((place) => file.startsWith(place + path.sep));
      if (output === undefined) return [file];
      const inside = path.relative(output, file);
      const names = [inside, inside.replace(/^(esm?|[cm]js|types)[\\/]/, '')];
      return names.flatMap((name) => roots.map((root) => path.join(root, name)));
    };
    const files = entries.map((entry) => path.join(folder, entry));
    const unbuilt = entries.map((entry) => path.join(folder, 'src', entry));
    return firstModule([...files.flatMap(sourcesOf), ...files, ...unbuilt]);
  }
}

// Libraries for this refuse a whole tsconfig.json whose `extends` is missing, as it is before an install or a
// framework's first run. Here, what can be read counts.
import path from 'node:path';
import { isFile, type Json, objectOf, type ReadJson, stringsIn, targetsIn, upFrom } from './json';
import { entriesOf, type Packages, splitSpecifier } from './packages';

/** A setting, and the folder of the file that has it, which its paths start from. */
interface Setting {
  readonly value: unknown;
  readonly folder: string;
}

/** A tsconfig.json or jsconfig.json with all that it extends. */
class Config {
  constructor(
    readonly folder: string,
    readonly settings: ReadonlyMap<string, Setting>,
  ) {}

  #absolute(from: string, target: string): string {
    return path.resolve(from, target.replace('${configDir}', () => this.folder).replaceAll('\\', '/'));
  }

  places(name: string): string[] {
    const setting = this.settings.get(name);
    return setting ? stringsIn(setting.value).map((place) => this.#absolute(setting.folder, place)) : [];
  }

  /** Whether the file is below a place that it includes. Wildcards are taken to match all. */
  covers(file: string): boolean {
    const isListed = this.settings.has('include') || this.settings.has('files');
    return (isListed ? [...this.places('include'), ...this.places('files')] : [this.folder])
      .map((place) => place.replace(/[\\/][^\\/]*[*?].*/, ''))
      .some((place) => (file + path.sep).startsWith(place + path.sep));
  }

  /** Where `paths` and `baseUrl` say to look for a module. */
  aliases(specifier: string): string[] {
    const [baseUrl] = this.places('baseUrl');
    const { value, folder = this.folder } = this.settings.get('paths') ?? {};
    const mapped = targetsIn(objectOf(value), specifier).map((to) => this.#absolute(baseUrl ?? folder, to));
    return baseUrl === undefined ? mapped : [...mapped, path.join(baseUrl, specifier)];
  }
}

export class Configs {
  readonly #read: ReadJson;
  readonly #packages: Packages;
  readonly #inFolder = new Map<string, Config[]>();

  constructor(read: ReadJson, packages: Packages) {
    this.#read = read;
    this.#packages = packages;
  }

  /** Those that may speak for a file, likeliest first. */
  of(file: string): Config[] {
    return upFrom(path.dirname(file)).flatMap((folder) => {
      const all = this.in(folder);
      const covering = all.filter((config) => config.covers(file));
      return [...covering, ...all.filter((config) => config.folder === folder && !covering.includes(config))];
    });
  }

  /** A folder's own, and those that they refer to. */
  in(folder: string): Config[] {
    let configs = this.#inFolder.get(folder);
    if (!configs) {
      const files = new Set(['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)));
      for (const file of files) {
        for (const reference of Object.values(objectOf(this.#read(file)?.references))) {
          const place = path.resolve(path.dirname(file), ...stringsIn(objectOf(reference).path));
          files.add(isFile(place) ? place : path.join(place, 'tsconfig.json'));
        }
      }
      configs = [...files]
        .filter((file) => this.#read(file))
        .map((file) => new Config(path.dirname(file), new Map(this.#settings(file, []))));
      this.#inFolder.set(folder, configs);
    }
    return configs;
  }

  /** A later one overrides an earlier. */
  #settings(file: string, heirs: readonly string[]): [string, Setting][] {
    const json: Json = (heirs.includes(file) ? undefined : this.#read(file)) ?? {};
    const folder = path.dirname(file);
    const own = Object.entries({ ...json, ...objectOf(json.compilerOptions) });
    return [
      ...stringsIn(json.extends)
        .flatMap((specifier) => this.#base(specifier, folder) ?? [])
        .flatMap((base) => this.#settings(base, [...heirs, file])),
      ...own.map(([name, value]): [string, Setting] => [name, { value, folder }]),
    ];
  }

  #base(specifier: string, from: string): string | undefined {
    let places = [path.resolve(from, specifier)];
    if (!/^\.\.?([\\/]|$)/.test(specifier) && !path.isAbsolute(specifier)) {
      const [name, subpath] = splitSpecifier(specifier);
      const found = this.#packages.named(name, from);
      if (!found) return undefined;
      const entries = [...entriesOf(found, subpath), ...stringsIn(found.manifest.tsconfig), subpath];
      places = entries.map((entry) => path.join(found.folder, entry));
    }
    return places
      .flatMap((place) => [place, `${place}.json`, path.join(place, 'tsconfig.json')])
      .find((file) => file.endsWith('.json') && isFile(file));
  }
}

import fs from 'node:fs';
import path from 'node:path';
import { lazy } from '../../../support/lazy';
import { readSource } from '../source';
import { isFile, type Json, objectOf, type ReadJson, stringsIn, targetsIn, upFrom } from './json';

const yaml = lazy((): typeof import('yaml') => require('yaml'));

export interface Package {
  /** Its real path. */
  readonly folder: string;
  readonly manifest: Json;
}

/** `@acme/shop/texts` is `@acme/shop` and `./texts`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const [name = ''] = /^(@[^/]*\/)?[^/]*/.exec(specifier) ?? [];
  return [name, `.${specifier.slice(name.length)}`];
}

/** The files that a subpath may lead to, under any condition, since we cannot know which the build sets. */
export function entriesOf({ manifest }: Package, subpath: string): string[] {
  const { exports, source, module, main, types } = manifest;
  const isTable = Object.keys(objectOf(exports)).some((key) => key.startsWith('.'));
  const exported = targetsIn(isTable ? objectOf(exports) : { '.': exports }, subpath);
  return [...exported, ...(subpath === '.' ? stringsIn([source, module, main, types, 'index']) : [subpath])];
}

function foldersMatching(folder: string, [step, ...rest]: readonly string[]): string[] {
  if (step === undefined) return [folder];
  if (!step.includes('*')) return foldersMatching(path.join(folder, step), rest);
  if (!fs.existsSync(folder) || isFile(folder)) return [];
  const inside = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !/^(\.|node_modules$)/.test(entry.name) && (step !== '**' || entry.isDirectory()))
    .filter(({ name }) => targetsIn({ [step]: name }, name).length > 0 || step === '**')
    .flatMap(({ name }) => foldersMatching(path.join(folder, name), step === '**' ? [step, ...rest] : rest));
  return step === '**' ? [...foldersMatching(folder, rest), ...inside] : inside;
}

/** Finds packages as Node does, and those of a workspace even before they are installed. */
export class Packages {
  readonly #read: ReadJson;
  readonly #workspaces = new Map<string, Package[]>();

  constructor(read: ReadJson) {
    this.#read = read;
  }

  at(folder: string): Package | undefined {
    const manifest = this.#read(path.join(folder, 'package.json'));
    return manifest && { folder: fs.realpathSync(folder), manifest };
  }

  /** The package that a folder is part of. */
  around(folder: string): Package | undefined {
    return upFrom(folder).reduce<Package | undefined>((found, above) => found ?? this.at(above), undefined);
  }

  named(name: string, from: string): Package | undefined {
    const own = this.around(from);
    if (own?.manifest.name === name && own.manifest.exports) return own;
    for (const folder of upFrom(from)) {
      const found =
        this.at(path.join(folder, 'node_modules', name)) ??
        this.#workspace(folder).find(({ manifest }) => manifest.name === name);
      if (found) return found;
    }
    return undefined;
  }

  #workspace(root: string): Package[] {
    let members = this.#workspaces.get(root);
    if (!members) {
      const declared = this.at(root)?.manifest.workspaces;
      const patterns = stringsIn([objectOf(declared).packages ?? declared, pnpmPatterns(root)]);
      const matching = (pattern: string): string[] =>
        foldersMatching(root, pattern.split('/').filter(Boolean));
      const left = patterns
        .filter((pattern) => pattern.startsWith('!'))
        .flatMap((no) => matching(no.slice(1)));
      const folders = patterns.flatMap(matching).filter((folder) => !left.includes(folder));
      this.#workspaces.set(root, (members = folders.flatMap((folder) => this.at(folder) ?? [])));
    }
    return members;
  }
}

function pnpmPatterns(root: string): unknown {
  const file = path.join(root, 'pnpm-workspace.yaml');
  if (!isFile(file)) return undefined;
  return objectOf(yaml().parseDocument(readSource(file)).toJS()).packages;
}

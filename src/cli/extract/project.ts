import fs from 'node:fs';
import path from 'node:path';
import { cached } from '../../support/cache';
import { lazy } from '../../support/lazy';
import { messageOf } from '../../value/values';
import { markedEncoding, readWithin } from '../../node/decode';
import { FileError } from '../../support/file-error';
import { complain } from '../command';
import { Module } from './bindings';
import { nameOfFile } from './files';
import { CALL } from './found';
import { isFile, type Json, objectOf, parseJson } from './imports/json';
import { Resolver } from './imports/resolver';
import { FOREIGN, likeliest, type Meaning, memberOf, PACKAGE } from './meaning';
import { parseFile } from './parse';

const IMPORT = /\b(?:from|import|require)[\s(]*["'`]([^"'`\n]+)/g;
/** A call as Handlebars or CoffeeScript writes it. */
const HELPER = /(?<![\w$.])(loc|__[a-z]{0,3}) +["']/;
/** What bundlers' aliases look like: it is the project's own, though we cannot tell which file. */
const OWN = /^(@\/|[.#~$/])/;

/** The ASCII of a file in any encoding, or nothing if it is no text. */
function roughText(file: string): string {
  const bytes = readWithin(file, Infinity);
  const isBinary = !markedEncoding(bytes) && bytes.subarray(0, 200).includes(0);
  return isBinary ? '' : bytes.toString('latin1').replaceAll('\0', '');
}

/** So that a domain may be named after its package: `textdomain(manifest.name)`. */
function meaningOfJson(value: unknown): Meaning {
  if (typeof value === 'string') return { is: 'text', text: value };
  return {
    is: 'object',
    member: (name) => meaningOfJson(name === 'default' ? value : objectOf(value)[name]),
  };
}

/** The source files and how they import each other. */
export class Project {
  /** The files that may hold messages and could not be read, each with a line that says why. */
  readonly unread = new Map<string, string>();
  /** The real paths of all that could not be read, whatever they seem to hold. */
  readonly failed = new Set<string>();
  readonly realPathOf = cached((file) => fs.realpathSync(file), 100_000);
  readonly #modules = new Map<string, Module | undefined>();
  readonly #imported = new Set<string>();
  readonly #json = new Map<string, Json | undefined>();
  readonly #resolver = new Resolver((file) => this.#readJson(file));
  readonly #charset: string | undefined;

  constructor(charset: string | undefined) {
    this.#charset = charset;
  }

  /** Gives a file's module to `work`. Syntax trees are large, so it is then kept only if another file has imported it. */
  visit(file: string, work: (module: Module) => void): void {
    const real = this.realPathOf(file);
    const module = this.#module(file);
    if (!module) return;
    this.attempt(file, () => work(module));
    if (!this.#imported.has(real)) this.#modules.delete(real);
  }

  #exportsOf(file: string): Meaning | undefined {
    this.#imported.add(this.realPathOf(file));
    return this.#module(file)?.exports;
  }

  /** `file` is the name that the user knows it by. */
  #module(file: string): Module | undefined {
    const real = this.realPathOf(file);
    if (!this.#modules.has(real)) {
      this.#modules.set(real, undefined);
      const globals = this.#globals(real);
      const imported = (name: string): Meaning =>
        name === '#imports' && this.#resolver.autoImports(real).length > 0
          ? globals
          : this.#import(name, real);
      this.attempt(file, () =>
        this.#modules.set(real, new Module(parseFile(file, this.#charset), imported, globals)),
      );
    }
    return this.#modules.get(real);
  }

  /** Reads a file with `work`. A failure counts only if the file may hold a message. */
  attempt(file: string, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.failed.add(fs.realpathSync(file));
      if (this.mayHoldMessages(file))
        this.unread.set(file, error instanceof FileError ? error.message : `${file}: ${messageOf(error)}`);
    }
  }

  /** Without parsing it: whether it has a call by one of our names, or may import one under another. */
  mayHoldMessages(file: string): boolean {
    try {
      if ([CALL, HELPER].some((pattern) => pattern.test(roughText(file)))) return true;
      const reached = new Set([fs.realpathSync(file)]);
      for (const next of reached) {
        const text = roughText(next);
        if (/\b(textdomain|defineErrors)\b/.test(text)) return true;
        for (const [, specifier = ''] of text.matchAll(IMPORT)) {
          const target = this.#resolver.resolve(specifier, next);
          if (target === 'reasonlog') return true;
          if (typeof target === 'object') reached.add(target.file);
        }
      }
      return false;
    } catch {
      return true;
    }
  }

  /** The names that a framework imports for a file. A default export goes by the name of its own file. */
  #globals(from: string): Meaning {
    const files = lazy(() => this.#resolver.autoImports(from));
    const exported = (file: string, name: string): Meaning | undefined => {
      const exports = this.#exportsOf(nameOfFile(file));
      const stem = path.parse(file).name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
      const meaning = memberOf(exports, name) ?? (stem === name ? memberOf(exports, 'default') : undefined);
      return meaning?.is === 'lost' ? undefined : meaning;
    };
    return { is: 'object', member: (name) => likeliest(files().map((file) => exported(file, name))) };
  }

  #import(specifier: string, from: string): Meaning {
    const target = this.#resolver.resolve(specifier, from);
    if (target === 'reasonlog') return PACKAGE;
    if (target === 'foreign') return FOREIGN;
    if (!target) {
      const problem = `does not come from reasonlog but from "${specifier}", which was not found`;
      return { is: 'lost', problem: OWN.test(specifier) ? undefined : problem };
    }
    if (target.file.endsWith('.json')) return meaningOfJson(this.#readJson(target.file));
    const file = nameOfFile(target.file);
    return (
      this.#exportsOf(file) ?? {
        is: 'lost',
        problem: `comes from ${file}, which was not read`,
        isUnread: true,
      }
    );
  }

  #readJson(file: string): Json | undefined {
    if (!this.#json.has(file)) {
      this.#json.set(file, undefined);
      try {
        if (isFile(file)) this.#json.set(file, parseJson(file));
      } catch (error) {
        complain(`warning: imports are followed without ${nameOfFile(file)}: ${messageOf(error)}`);
      }
    }
    return this.#json.get(file);
  }
}

import type { Node } from '@babel/types';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { DEFINE_ERRORS, ROLES } from './found';

/** What an expression is known to be. */
export type Meaning =
  | { readonly is: 'text'; readonly text: string; readonly literal?: Node }
  /** An object literal has `names`, which lists its members. `undefined` among them stands for any that are not known. */
  | { readonly is: 'object'; member(name: string): Meaning | undefined; names?(): (string | undefined)[] }
  | { readonly is: 'textdomain' }
  /** A function of a domain. `domain` is unknown if its name is computed. */
  | { readonly is: 'function'; readonly name: string; readonly domain: string | undefined }
  /** It comes from another package, so it is not ours whatever it is called. */
  | { readonly is: 'foreign' }
  /** It comes by an import that cannot be followed. Without a problem to name, it is taken to be ours. */
  | { readonly is: 'lost'; readonly problem?: string; readonly isUnread?: boolean };

export type Lookup = () => Meaning | undefined;

export const FOREIGN: Meaning = { is: 'foreign' };

export function domainObject(domain: string | undefined): Meaning {
  return {
    is: 'object',
    member(name) {
      if (name === 'name' && domain !== undefined) return { is: 'text', text: domain };
      return ROLES.has(name) || name === 'configure' || name === DEFINE_ERRORS
        ? { is: 'function', name, domain }
        : FOREIGN;
    },
  };
}

export const PACKAGE: Meaning = {
  is: 'object',
  member(name) {
    if (name === 'default') return PACKAGE;
    if (name === 'textdomain') return { is: 'textdomain' };
    return name.includes('__') || name === DEFINE_ERRORS
      ? memberOf(domainObject(DEFAULT_DOMAIN), name)
      : FOREIGN;
  },
};

export function memberOf(owner: Meaning | undefined, name: string | undefined): Meaning | undefined {
  if (owner?.is === 'foreign' || owner?.is === 'lost') return owner;
  return owner?.is === 'object' && name !== undefined ? owner.member(name) : undefined;
}

/** Of the things that a value may be, the first that we know to be ours, or else one that might be. */
export function likeliest(meanings: readonly (Meaning | undefined)[]): Meaning | undefined {
  const possible = meanings.filter((meaning) => meaning && meaning.is !== 'foreign');
  return possible.find((meaning) => meaning?.is !== 'lost') ?? possible[0];
}

/** The member of a function that stands for what it returns. */
export const RESULT = '()';

/** Only what is certain of a meaning, or certainly lost. The rest is left to go by its name, as if it had not been traced. */
export function certain(meaning: Meaning | undefined): Meaning | undefined {
  if (meaning?.is === 'object') return { is: 'object', member: (name) => certain(meaning.member(name)) };
  return meaning?.is === 'lost' || (meaning?.is === 'function' && meaning.domain !== undefined)
    ? meaning
    : undefined;
}

/** Looks up once, and gives up on a name that is defined by itself. */
export function once<T = Meaning>(lookup: () => T | undefined): () => T | undefined {
  let state: { result: T | undefined } | undefined;
  return () => {
    if (!state) {
      state = { result: undefined };
      state.result = lookup();
    }
    return state.result;
  };
}

/** The same for each member of an object, which may be defined by itself too: `options = { ...options }`. */
export function onceEach(
  member: (name: string) => Meaning | undefined,
): (name: string) => Meaning | undefined {
  const lookups = new Map<string, Lookup>();
  return (name) => {
    if (!lookups.has(name))
      lookups.set(
        name,
        once(() => member(name)),
      );
    return lookups.get(name)?.();
  };
}

export class Scope {
  readonly names = new Map<string, Lookup>();
  readonly outer: Scope | undefined;
  readonly #undeclared: (name: string) => Meaning | undefined;

  /** `undeclared` is asked for a name that no scope holds. */
  constructor(outer?: Scope, undeclared: (name: string) => Meaning | undefined = () => undefined) {
    this.outer = outer;
    this.#undeclared = outer ? outer.#undeclared : undeclared;
  }

  meaningOf(name: string): Meaning | undefined {
    const holder = this.holderOf(name);
    return holder ? holder.names.get(name)?.() : this.#undeclared(name);
  }

  holderOf(name: string): Scope | undefined {
    return this.names.has(name) ? this : this.outer?.holderOf(name);
  }
}

/** The first assignment that means something to us gives a variable its meaning. */
export function assign(scope: Scope, name: string, lookup: Lookup): void {
  const holder = scope.holderOf(name) ?? scope.holderOf('this') ?? scope;
  const before = holder.names.get(name);
  holder.names.set(name, () => before?.() ?? lookup());
}

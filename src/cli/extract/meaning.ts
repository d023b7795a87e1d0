import { DEFAULT_DOMAIN } from '../../message/ambient';

/** What an expression is known to be. */
export type Meaning =
  | { readonly is: 'text'; readonly text: string }
  | { readonly is: 'object'; member(name: string): Meaning | undefined }
  | { readonly is: 'textdomain' }
  /** A function of a domain. `domain` is unknown if its name is computed. */
  | { readonly is: 'function'; readonly name: string; readonly domain: string | undefined }
  /** It comes from another package, so it is not ours whatever it is called. */
  | { readonly is: 'foreign' };

export type Lookup = () => Meaning | undefined;

export function domainObject(domain: string | undefined): Meaning {
  return { is: 'object', member: (name) => ({ is: 'function', name, domain }) };
}

export const PACKAGE: Meaning = {
  is: 'object',
  member(name) {
    if (name === 'default') return PACKAGE;
    return name === 'textdomain' ? { is: 'textdomain' } : { is: 'function', name, domain: DEFAULT_DOMAIN };
  },
};

export function memberOf(owner: Meaning | undefined, name: string | undefined): Meaning | undefined {
  if (owner?.is === 'foreign') return owner;
  return owner?.is === 'object' && name !== undefined ? owner.member(name) : undefined;
}

/** Looks up once, and gives up on a name that is defined by itself. */
export function once(lookup: Lookup): Lookup {
  let state: { meaning: Meaning | undefined } | undefined;
  return () => {
    if (!state) {
      state = { meaning: undefined };
      state.meaning = lookup();
    }
    return state.meaning;
  };
}

export class Scope {
  readonly names = new Map<string, Lookup>();
  readonly outer: Scope | undefined;

  constructor(outer?: Scope) {
    this.outer = outer;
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

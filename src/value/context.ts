import type { Piece } from './bytes';
import { force } from './functions';
import { isLazy, membersOf } from './members';
import { NO_VALUES, type Values } from './values';

/** Context values that no longer change, so that a format can serialize them once. */
export class Context {
  readonly values: Values;
  /** Whether all values are primitives. Only then can a serialized form be reused. */
  readonly isFlat: boolean;
  /** Its members as JSON, with the secrets and the naming of keys that they were written by. */
  serialized: Piece | undefined = undefined;
  serializedFor: object | undefined = undefined;
  serializedBy: object | undefined = undefined;
  /** The same as text. */
  pairs: { readonly secrets: object; readonly text: string } | undefined = undefined;
  /** The last merge in which this was the narrower. The wider must not hold it: scopes may nest without end. */
  lastOuter: Context | undefined = undefined;
  lastMerged: Context | undefined = undefined;

  constructor(values: Values) {
    this.values = values;
    let isFlat = true;
    for (const key in values) {
      const value = values[key];
      if (typeof value === 'function' || (typeof value === 'object' && value !== null)) isFlat = false;
    }
    this.isFlat = isFlat;
  }

  /** This context under a narrower one. The last result is kept: a scope or child reports many times. */
  merge(inner: Context): Context {
    if (inner.values === NO_VALUES) return this;
    if (this.values === NO_VALUES) return inner;
    if (inner.lastOuter !== this) {
      inner.lastOuter = this;
      inner.lastMerged = new Context({ ...this.values, ...inner.values });
    }
    return inner.lastMerged as Context;
  }

  /** With its lazy values computed: they are asked anew for each report. */
  resolved(): Context {
    if (this.isFlat || !Object.values(this.values).some(isLazy)) return this;
    const pairs = Object.entries(this.values).map(([key, value]) => [
      key,
      isLazy(value) ? force(key, value, this.values) : value,
    ]);
    return new Context(Object.fromEntries(pairs) as Values);
  }
}

export const NO_CONTEXT = new Context(NO_VALUES);

export function contextOf(values: object | undefined): Context {
  const copy = values && membersOf(values);
  for (const key in copy) if (Object.hasOwn(copy, key)) return new Context(copy);
  return NO_CONTEXT;
}

import { copyOf, failed, NO_VALUES, type Values } from './values';

/** Context values that no longer change, so that a format can serialize them once. */
export class Context {
  readonly values: Values;
  /** Whether all values are primitives. Only then can a serialized form be reused. */
  readonly isFlat: boolean;
  json: string | undefined = undefined;
  text: string | undefined = undefined;
  #lastInner: Context | undefined;
  #lastMerged: Context | undefined;

  constructor(values: Values) {
    this.values = values;
    this.isFlat = Object.values(values).every(
      (value) => value === null || (typeof value !== 'object' && typeof value !== 'function'),
    );
  }

  /** This context under a narrower one. The last result is kept: a scope or child reports many times. */
  merge(inner: Context): Context {
    if (inner.values === NO_VALUES) return this;
    if (this.values === NO_VALUES) return inner;
    if (this.#lastInner !== inner) {
      this.#lastInner = inner;
      this.#lastMerged = new Context({ ...this.values, ...inner.values });
    }
    return this.#lastMerged as Context;
  }

  /** With its lazy values computed: they are asked anew for each report. */
  resolved(): Context {
    if (this.isFlat || !Object.values(this.values).some((value) => typeof value === 'function')) return this;
    const pairs = Object.entries(this.values).map(([key, value]) => [key, force(key, value, this.values)]);
    return new Context(Object.fromEntries(pairs) as Values);
  }
}

export const NO_CONTEXT = new Context(NO_VALUES);

export function contextOf(values: object | undefined): Context {
  const copy = values && copyOf(values);
  return copy && Object.keys(copy).length > 0 ? new Context(copy) : NO_CONTEXT;
}

/** The result of a lazy value; any other value as it is. */
export function force(key: string, value: unknown, owner: object): unknown {
  if (typeof value !== 'function') return value;
  try {
    return value.call(owner) as unknown;
  } catch (error) {
    return failed(`the lazy value "${key}"`, error);
  }
}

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
  for (const key in copy) if (Object.hasOwn(copy, key)) return new Context(copy);
  return NO_CONTEXT;
}

/** The result of a lazy value; any other value as it is. */
export function force(key: string, value: unknown, owner: object): unknown {
  if (typeof value !== 'function') return value;
  try {
    if (/^class\b/.test(Function.prototype.toString.call(value))) return value;
    const result: unknown = value.call(owner);
    // It comes too late to be shown, but its rejection must not end the program.
    if (Object.prototype.toString.call(result) === '[object Promise]') {
      (result as Promise<unknown>).catch((error: unknown) => failed(`the lazy value "${key}"`, error));
    }
    return result;
  } catch (error) {
    return failed(`the lazy value "${key}"`, error);
  }
}

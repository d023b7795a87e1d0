import type { Piece } from './bytes';
import { force } from './functions';
import { isLazy, membersOf } from './members';
import { isObject, NO_VALUES, type Values } from './values';
import { isPlainContainer } from './view';

/** Context values that no longer change, so that a format can serialize them once. */
export class Context {
  readonly values: Values;
  /** Whether all values are primitives. */
  readonly isFlat: boolean;
  readonly #hasFunctions: boolean;
  /** The keys and primitives inside its objects when it was last written. Empty if those were not listed. */
  contents: readonly unknown[] | undefined = undefined;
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
    let hasFunctions = false;
    for (const key in values) {
      const value = values[key];
      if (typeof value === 'function') hasFunctions = true;
      else if (isObject(value)) isFlat = false;
    }
    this.isFlat = isFlat && !hasFunctions;
    this.#hasFunctions = hasFunctions;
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
    if (!this.#hasFunctions || !Object.values(this.values).some(isLazy)) return this;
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

const MOST_CONTENTS = 1_000;
const [RECORD, LIST, END] = [Symbol('record'), Symbol('list'), Symbol('end')];

/** Adds all keys and primitives of plain data to `contents`. Returns false if there is anything else, or too much. */
function addContents(value: unknown, contents: unknown[]): boolean {
  if (contents.length > MOST_CONTENTS || typeof value === 'function') return false;
  if (!isObject(value)) return contents.push(value) > 0;
  if (!isPlainContainer(value)) return false;
  if (Array.isArray(value)) {
    contents.push(LIST);
    for (const item of value) if (!addContents(item, contents)) return false;
  } else {
    contents.push(RECORD);
    for (const key in value) {
      contents.push(key);
      if (!addContents((value as Values)[key], contents)) return false;
    }
  }
  return contents.push(END) > 0;
}

/**
 * Whether what a format writes of this context may be kept for the next report. If an object in it has changed, this
 * forgets what was kept: comparing plain data takes a fraction of the time that writing it does.
 */
export function mayKeepWritten(context: Context): boolean {
  if (context.isFlat) return true;
  const before = context.contents;
  let now: unknown[] = [];
  try {
    // Most contexts are written only once.
    if (before && !addContents(context.values, now)) now = [];
  } catch {
    now = []; // a getter that throws, which is announced when it is written
  }
  const isSame =
    now.length > 0 && now.length === before?.length && now.every((part, index) => part === before[index]);
  if (!isSame) {
    context.contents = now;
    context.serialized = context.pairs = undefined;
  }
  return now.length > 0;
}

import { LIMITS } from '../support/limits';
import { toError } from './errors';
import { serializerFor } from './serializers';
import {
  failed,
  isError,
  isObject,
  isRenderable,
  keysOf,
  moreItems,
  moreKeys,
  NO_VALUES,
  read,
  type Values,
} from './values';
import { hasToJson, isUrl, standardView } from './view';
import { CIRCULAR, messages, Walk } from './walk';

/** Copies what holds a secret, or more than its view shows. All else, and the caller's objects, stay as they are. */
export class Redaction extends Walk {
  /** How many secrets it has taken out. */
  count = 0;
  #room: number = LIMITS.text / 8;

  under<T>(key: string | number, work: () => T): T {
    this.path.push(key);
    try {
      return work();
    } finally {
      this.path.pop();
    }
  }

  /** `value` itself unless it holds a secret, so that it can still speak for itself: to a modifier, or by `toString()`. */
  ifNeeded(value: unknown): unknown {
    const before = this.count;
    const clean = this.value(value);
    return this.count === before ? value : clean;
  }

  value(value: unknown): unknown {
    if (isObject(value)) return this.#object(value);
    if (this.secrets.masks.length === 0 || !/^(string|number|bigint|symbol)$/.test(typeof value))
      return value;
    const text = this.secrets.text(String(value));
    return text === String(value) ? value : this.changed(value, text);
  }

  /** `lazy` gives the value of a member that is a function. */
  record(record: Values, lazy?: (key: string) => unknown): Values {
    const keys = keysOf(record);
    const isCut = keys.length > LIMITS.breadth;
    let isChanged = isCut;
    const pairs = (isCut ? keys.slice(0, LIMITS.breadth - 1) : keys).map((key): [string, unknown] => {
      const before = read(record, key);
      const isLazy =
        lazy &&
        typeof before === 'function' &&
        this.secrets.member(key, before, record, this.path) === before;
      const after = this.#member(key, isLazy ? lazy(key) : before, record);
      const name = this.value(key) as string;
      isChanged ||= !Object.is(after, before) || name !== key;
      return [name, after];
    });
    if (isCut) pairs.push(this.changed(undefined, moreKeys(keys.length - pairs.length)));
    // These would speak for the copy, and may well know the original.
    const isVoice = ([key, value]: [string, unknown]): boolean =>
      typeof value === 'function' && (key === 'toJSON' || key === 'toString');
    if (!isChanged && typeof read(record, 'toJSON') !== 'function') return record;
    return Object.fromEntries(pairs.filter((pair) => !isVoice(pair)));
  }

  context(values: Values): Values {
    return values === NO_VALUES ? values : this.under('context', () => this.record(values));
  }

  protected override found(): void {
    this.count++;
  }

  /** `after`, counted if it differs. */
  changed<T>(before: unknown, after: T): T {
    if (!Object.is(before, after)) this.count++;
    return after;
  }

  #object(object: object): unknown {
    // A mark, never the object: that would lead back to what has not been redacted.
    const mark = this.#room > 0 ? this.barrier(object) : '…[too large]';
    if (mark) return mark === CIRCULAR ? mark : this.changed(object, mark);
    this.ancestors.push(object);
    try {
      const before = this.count;
      const view = this.see(object);
      if (isRenderable(view)) return messages.redact(view, this);
      let clean: unknown;
      if (Array.isArray(view)) clean = this.#list(view);
      else clean = isObject(view) ? this.record(view as Values) : this.value(view);
      if (serializerFor(object)) return clean;
      if (Object.is(clean, view) && this.count === before && isWhole(object, view)) return object;
      return isError(object) ? toError(clean as Values) : clean;
    } catch (error) {
      return this.value(failed('reading a value', error));
    } finally {
      this.ancestors.pop();
    }
  }

  #member(key: string | number, value: unknown, owner: object): unknown {
    this.#room--;
    const isOpen = typeof key === 'number' && this.secrets.rules.length === 0;
    const shown = isOpen
      ? value
      : this.changed(value, this.secrets.member(String(key), value, owner, this.path));
    return isObject(shown) ? this.under(key, () => this.value(shown)) : this.value(shown);
  }

  #list(items: readonly unknown[]): readonly unknown[] {
    const clean = Array.from({ length: Math.min(items.length, LIMITS.breadth) }, (_, index) =>
      this.#member(this.keyOfItem(items, index), items[index], items),
    );
    if (items.length > clean.length)
      clean.splice(-1, 1, this.changed(undefined, moreItems(items.length - clean.length + 1)));
    return clean.every((item, index) => Object.is(item, items[index])) ? items : clean;
  }
}

/** Whether the view is all there is to the object, so that handing the object on gives nothing away. */
function isWhole(object: object, view: unknown): boolean {
  if (hasToJson(object)) return !isObject(view) && !isError(object);
  return view === object || isError(object) || isUrl(object) || standardView(object) !== undefined;
}

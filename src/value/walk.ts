// The one traversal of a value. It decides what is shown; a subclass only says what to make of that.
import { LIMITS, type ValueLimits } from '../support/limits';
import { CENSOR, withoutPasswords } from './credentials';
import { cleanErrorMember, cleanErrorRecord, type Report } from './error-text';
import { errorType, isErrorRecord } from './errors';
import type { Key, Secrets } from './secrets';
import {
  cut,
  failed,
  isError,
  isMoreItems,
  isObject,
  isRenderable,
  keysOf,
  MORE_KEYS,
  moreItems,
  moreKeys,
  read,
  type Renderable,
  type Values,
} from './values';
import { hasToJson, isPlainContainer, isPlainInstance, isPlainDate, isUrl, viewOf } from './view';

export const CIRCULAR = '[Circular]';

/** Computes the members of a record that are functions. */
export interface Lazy {
  resolve(name: string): unknown;
}

/** Gives the name that the member at `index` is written under, or `undefined` to leave it out. */
export type Rename = (name: string, index: number) => string | undefined;

/** Stands for a member that a rule leaves out. */
const REMOVED = Symbol('removed');
/** What each member takes of the allowance, beside its name and its text. */
const MEMBER_COST = 8;
/** Escapes count only past this many characters, which spares ordinary records the search for them. */
const UNCOUNTED = 256 * 1024;
/** The characters that JSON writes as six. */
const ESCAPED = /[\0-\x07\x0b\x0e-\x1f\x7f-\x9f\u2028\u2029\u202d\u202e\p{Surrogate}]/gu;

/**
 * Takes each object's view, asks the secrets about each key and each text, and stops at cycles and limits.
 * It runs the application's getters, `toJSON()` and serializers, and shows a mark where one of them throws.
 */
export abstract class Walk {
  secrets: Secrets;
  /** Whether objects show what `JSON.stringify` would show of them, in place of their usual views. */
  likeStringify = false;
  /** How often it has hidden or cut something. */
  changes = 0;
  /** How often it has met an object inside itself. */
  cycles = 0;
  /** The keys that lead to the current value, from its root: `values`, `context`, `fields` or `err`. */
  protected path: (string | number)[] = [];
  /** The objects that the current value is inside of. */
  protected readonly ancestors: object[] = [];
  /** Whether one of those is an error. Clients put whole URLs in its texts, passwords included. */
  protected isInError = false;
  protected limits: ValueLimits = LIMITS;
  /** The characters that are left of the allowance. */
  protected room: number = LIMITS.text;

  constructor(secrets: Secrets) {
    this.secrets = secrets;
  }

  // What an output is told, in the order of the value.

  protected abstract putText(text: string): void;
  protected abstract putMessage(message: Renderable): void;
  /** Any other value without members: a primitive, a function or a valid Date. */
  protected abstract put(value: unknown): void;
  /** A list or a record starts. The result is passed to `close()`. */
  protected abstract open(): number;
  /** The next value is the member of a record with this key, or without one the item of a list. */
  protected abstract putKey(key: Key | undefined): void;
  protected abstract close(start: number, isList: boolean): void;
  /** Whether a record leaves out a member that has this value. */
  protected abstract omits(value: unknown): boolean;
  /** The message of a report as text, without these secrets. */
  abstract reportText(report: Report, secrets: Secrets): string;

  protected visit(value: unknown): void {
    if (typeof value === 'string') this.#visitText(value);
    else if (isObject(value)) this.visitObject(value);
    else if (this.secrets.masks.length > 0 && this.#isMasked(value)) this.#visitText(String(value));
    else this.put(value);
  }

  /** Returns what it has shown of the object: its view, or a mark. */
  protected visitObject(object: object): unknown {
    const { ancestors } = this;
    for (let index = 0; index < ancestors.length; index++) {
      if (ancestors[index] !== object) continue;
      this.cycles++;
      this.putText(CIRCULAR);
      return CIRCULAR;
    }
    if (ancestors.length >= this.limits.depth) return this.#putMark('[Too deep]');

    const { isInError } = this;
    let view: unknown = object;
    let length = 0;
    let kind: 'list' | 'record' | 'message' | 'date' | 'primitive' = 'primitive';
    try {
      const isOwnView = isPlainContainer(object) || isPlainInstance(object);
      if (!isOwnView) view = this.#see(object);
      if (Array.isArray(view)) {
        length = view.length;
        kind = 'list';
      } else if (!isOwnView && isPlainDate(view)) kind = 'date';
      else if (!isOwnView && isRenderable(view)) kind = 'message';
      else if (isObject(view)) {
        if (isErrorRecord(view) || (!isOwnView && isError(object))) {
          view = cleanErrorRecord(object, view as Values, this);
          this.isInError = true;
        }
        kind = 'record';
      }
    } catch (error) {
      view = failed('reading a value', error);
    }

    ancestors.push(object);
    if (kind === 'record' || kind === 'list') {
      const start = this.open();
      if (kind === 'list') this.#visitItems(view as unknown[], length);
      else this.members(view as Values);
      this.close(start, kind === 'list');
    } else if (kind === 'message') this.putMessage(view as Renderable);
    else if (kind === 'date') this.put(view);
    else this.visit(view);
    ancestors.pop();
    this.isInError = isInError;
    return view;
  }

  /** The own members of a record. */
  members(record: Values, lazy?: Lazy, rename?: Rename): void {
    const { secrets } = this;
    let repeats: Map<string, number> | undefined;
    let index = -1;
    let isInMember = false;
    try {
      // The engine reads members faster in this kind of loop than from a list of keys.
      for (const name in record) {
        if (!Object.prototype.hasOwnProperty.call(record, name)) continue;
        // A copy that was cut before ends in a mark, which has the right count and so stays.
        if (this.#isFull(++index) && (name !== MORE_KEYS || index + 1 < keysOf(record).length))
          return this.#putRest(moreKeys(keysOf(record).length - index)[1]);
        const written = rename === undefined ? name : rename(name, index);
        if (written === undefined) continue;

        let key = secrets.key(name);
        let value: unknown;
        try {
          value = record[name];
        } catch (error) {
          value = failed(`the getter "${name}"`, error);
        }
        // A lazy value that is hidden anyway is not computed.
        if (key.guard !== undefined) value = this.guarded(key, value, record);
        if (lazy !== undefined && typeof value === 'function')
          value = this.guarded(key, lazy.resolve(name), record);
        if (value === REMOVED || this.omits(value)) continue;

        if (written !== name) key = secrets.key(written);
        if (key.name !== written) key = this.#distinct(key, record, (repeats ??= new Map()));
        this.room -= key.name.length + MEMBER_COST;
        isInMember = true;
        this.putKey(key);
        this.#visitBelow(name, value);
        isInMember = false;
      }
    } catch (error) {
      // Inside a member only a stack overflow throws, and that ends the walk.
      if (isInMember) throw error;
      this.#putRest(failed('listing the keys of a value', error));
    }
  }

  /**
   * Takes one step of a placeholder's path, from `owner` to its member `name`, and gives what may be shown there.
   * The member need not be in the owner's view.
   */
  descend(owner: object, name: string, value: unknown): unknown {
    const isItem = Array.isArray(owner) && /^\d+$/.test(name);
    const step = isItem ? this.#keyOfItem(owner, Number(name)) : name;
    if (isUrl(owner) && value && typeof value === 'string')
      value = this.changed(
        value,
        /^(?:password|auth)$/.test(name) ? CENSOR : this.secrets.url(value, this.path),
      );
    if (isError(owner) || isErrorRecord(owner)) {
      this.isInError = true;
      value = cleanErrorMember(owner, name, value, this);
    }
    const shown = isItem
      ? this.#item(owner, Number(name), step, value)
      : this.guarded(this.secrets.key(name), value, owner);
    // A URL's parameters stand right under it.
    if (!isUrl(owner) || !isObject(shown)) this.path.push(step);
    return shown === REMOVED ? CENSOR : shown;
  }

  /** `after`, counted if it differs. */
  changed<T>(before: unknown, after: T): T {
    if (!Object.is(before, after)) this.changes++;
    return after;
  }

  /** What may be shown of the member of `owner` that has this key. */
  guarded({ guard }: Key, value: unknown, owner: object): unknown {
    if (guard === undefined || value === undefined) return value;
    try {
      const shown = guard(value, owner, this.path);
      return this.changed(value, shown === undefined ? REMOVED : shown);
    } catch (error) {
      // The error's message may quote the secret.
      failed('redacting a value', isError(error) ? errorType(error) : 'no Error');
      return this.changed(value, CENSOR);
    }
  }

  /** Whether the current value stands in a field of an error, other than its cause or a list. */
  get isInFieldOfError(): boolean {
    const step = this.path.at(-1);
    return step !== 'cause' && typeof step !== 'number' && this.ancestors.some(isError);
  }

  #visitItems(items: readonly unknown[], length: number): void {
    for (let index = 0; index < length; index++) {
      const item = itemAt(items, index);
      this.putKey(undefined);
      // A copy that was cut before ends in a mark, which has the right count and so stays.
      if (this.#isFull(index) && !(index + 1 === length && isMoreItems(item)))
        return void this.#putMark(moreItems(length - index));
      const step = this.#keyOfItem(items, index);
      const shown = this.#item(items, index, step, item);
      this.room -= MEMBER_COST;
      this.#visitBelow(step, shown === REMOVED ? undefined : shown);
    }
  }

  #visitBelow(step: string | number, value: unknown): void {
    if (!isObject(value)) return this.visit(value);
    this.path.push(step);
    this.visitObject(value);
    this.path.pop();
  }

  #visitText(text: string): void {
    if (this.isInError) text = this.changed(text, withoutPasswords(text));
    if (this.secrets.masks.length > 0) text = this.changed(text, this.secrets.text(text));
    if (this.room - text.length < this.limits.text - UNCOUNTED) text = this.changed(text, this.#fitted(text));
    this.room -= text.length;
    this.putText(text);
  }

  /** As much of a text as the allowance has room for. A character that is written as an escape counts as six. */
  #fitted(text: string): string {
    ESCAPED.lastIndex = 0;
    while (ESCAPED.test(text) && ESCAPED.lastIndex + 5 <= this.room) this.room -= 5;
    return cut(text, Math.max(this.room, 100));
  }

  /** A last member, in place of those that are not shown. */
  #putRest(mark: string): void {
    this.putKey(this.secrets.key(MORE_KEYS));
    this.#putMark(mark);
  }

  #putMark(mark: string): string {
    this.changes++;
    this.putText(mark);
    return mark;
  }

  /** Whether a list or a record has to end before this member. */
  #isFull(index: number): boolean {
    return index >= this.limits.breadth || this.room <= 0;
  }

  #isMasked(value: unknown): boolean {
    const isText = typeof value === 'number' || typeof value === 'bigint' || typeof value === 'symbol';
    return isText && this.secrets.text(String(value)) !== String(value);
  }

  /** The key that the item at `index` stands under. In a list of pairs, as a Map gives, that is its neighbour. */
  #keyOfItem(items: readonly unknown[], index: number): string | number {
    if (index !== 1 || typeof this.path.at(-1) !== 'number' || read(items, 'length') !== 2) return index;
    const first = itemAt(items, 0);
    return typeof first === 'string' ? first : index;
  }

  /** What may be shown of an item. A rule may name its index, or the key that it stands under. */
  #item(items: readonly unknown[], index: number, step: string | number, item: unknown): unknown {
    const { secrets } = this;
    const shown = secrets.rules.length > 0 ? this.guarded(secrets.key(String(index)), item, items) : item;
    return typeof step === 'string' && shown === item ? this.guarded(secrets.key(step), item, items) : shown;
  }

  /** Masks may make keys equal. The later ones get a number, so that no member hides another. */
  #distinct(key: Key, record: Values, repeats: Map<string, number>): Key {
    let count = repeats.get(key.name) ?? 0;
    let name: string;
    do name = ++count === 1 ? key.name : `${key.name} (${count})`;
    while (Object.hasOwn(record, name));
    repeats.set(key.name, count);
    this.changes++;
    return { ...key, name, json: undefined, pair: undefined };
  }

  /** The view of an object. A URL is its text, without secrets. */
  #see(object: object): unknown {
    const { beforeToJson } = this.secrets;
    if (beforeToJson && hasToJson(object) && (this.likeStringify || !isError(object)))
      object = this.changed(object, beforeToJson(object, this.path, this.secrets));
    const view = viewOf(object, this.likeStringify);
    return isUrl(view) ? this.changed(view.href, this.secrets.url(view.href, this.path)) : view;
  }
}

/** An item, or a mark if its getter throws. The engine makes this faster than a reader that also meets records. */
function itemAt(items: readonly unknown[], index: number): unknown {
  try {
    return items[index];
  } catch (error) {
    return failed('reading an item', error);
  }
}

import { LIMITS } from '../support/limits';
import { Bytes } from './bytes';
import { functionText } from './functions';
import { type Key, NO_SECRETS, type Secrets } from './secrets';
import { cut, failed, isObject, isRenderable, moreItems, moreKeys, type Values } from './values';
import { isBare, isData, plainTime } from './view';
import { messages, Walk } from './walk';

const [QUOTE, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_RECORD, CLOSE_RECORD] = [34, 44, 91, 93, 123, 125];

/** Gives the value of a member that is a function. */
export interface Lazy {
  resolve(key: string): unknown;
}

/** Writes any value as JSON that parses, without its secrets, in one pass. It never throws for a value. */
export class JsonWriter extends Walk {
  readonly out = new Bytes();
  locale: string | undefined = undefined;
  /** The characters that are left of the allowance. */
  room: number = LIMITS.text;

  /** Starts on `values`, `context` or `err`. Each has an allowance of its own, and is where a path starts. */
  enter(root: string): void {
    this.path[0] = root;
    this.room = LIMITS.text;
  }

  string(text: string): void {
    const { out, secrets } = this;
    if (secrets.masks.length > 0) text = secrets.text(text);
    if (text.length > this.room) text = cut(text, Math.max(this.room, 100));
    this.room -= text.length;
    out.byte(QUOTE);
    out.escaped(text);
    out.byte(QUOTE);
  }

  value(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'boolean') this.out.ascii(value ? 'true' : 'false');
    else if (value === null || value === undefined) this.out.ascii('null');
    else if (typeof value === 'object') this.#object(value);
    // A BigInt stays exact only as a string.
    else this.string(typeof value === 'function' ? functionText(value) : String(value));
  }

  /** The own members of `record` between braces. */
  record(record: Values, lazy?: Lazy): void {
    const { out } = this;
    const start = out.length;
    this.members(record, lazy);
    if (out.length === start) out.byte(OPEN_RECORD);
    else out.buffer[start] = OPEN_RECORD;
    out.byte(CLOSE_RECORD);
  }

  /** `,"key":value` for each own member. `rename` gives the name to write it under, or none to leave it out. */
  members(record: Values, lazy?: Lazy, rename?: (key: string) => string | undefined): void {
    const names = Object.keys(record);
    for (let index = 0; index < names.length; index++) {
      if (index >= LIMITS.breadth || this.room <= 0) return this.#rest(names.length - index);
      const name = names[index] as string;
      const written = rename === undefined ? name : rename(name);
      if (written === undefined) continue;
      let value: unknown;
      try {
        value = record[name];
      } catch (error) {
        value = failed(`the getter "${name}"`, error);
      }
      this.room -= name.length + 8;
      const key = this.secrets.key(name);
      if (lazy !== undefined && typeof value === 'function')
        value = this.#resolved(key, name, value, record, lazy);
      if (value === undefined) continue;
      if (key.guard !== undefined) value = key.guard(value, record, this.path);
      this.#key(written === name ? key : this.secrets.key(written));
      this.under(name, value);
    }
  }

  /** The value of the member `key`. */
  under(key: string | number, value: unknown): void {
    if (typeof value !== 'object' || value === null) return this.value(value);
    this.path.push(key);
    this.#object(value);
    this.path.pop();
  }

  /** A lazy value that is hidden anyway is not computed. */
  #resolved(key: Key, name: string, value: unknown, owner: Values, lazy: Lazy): unknown {
    return key.guard && key.guard(value, owner, this.path) !== value ? value : lazy.resolve(name);
  }

  #key(key: Key): void {
    const { out } = this;
    if (key.json !== undefined) return out.add(key.json);
    const start = out.length;
    out.ascii(',"');
    out.escaped(key.name);
    out.ascii('":');
    key.json = out.since(start);
  }

  #rest(count: number): void {
    const [name, mark] = moreKeys(count);
    this.#key(this.secrets.key(name));
    this.string(mark);
  }

  #number(value: number): void {
    const isMasked = this.secrets.masks.length > 0 && this.secrets.text(`${value}`) !== `${value}`;
    if (Number.isFinite(value) && !isMasked) this.out.number(value);
    else this.string(`${value}`);
  }

  #object(object: object): void {
    const mark = this.barrier(object);
    if (mark !== undefined) return this.string(mark);
    const { out, path, ancestors } = this;
    const start = out.length;
    const depth = path.length;
    ancestors.push(object);
    try {
      const view = isBare(object) || isData(object) ? object : this.#unusual(object);
      if (Array.isArray(view)) this.#list(view);
      else if (view !== undefined) this.record(view as Values);
    } catch (error) {
      out.length = start;
      path.length = depth;
      this.string(failed('reading a value', error));
    }
    ancestors.pop();
  }

  /** The members that are left to write, if the object shows any. */
  #unusual(object: object): object | undefined {
    const time = plainTime(object);
    if (!isNaN(time)) {
      this.room -= 24;
      this.out.byte(QUOTE);
      this.out.time(time);
      this.out.byte(QUOTE);
      return undefined;
    }
    const view = this.see(object);
    if (isRenderable(view)) this.string(messages.render(view, this.locale, undefined, this.secrets));
    else if (isObject(view)) return view;
    else this.value(view);
    return undefined;
  }

  #list(items: readonly unknown[]): void {
    const { out, secrets } = this;
    out.byte(OPEN_LIST);
    let index = 0;
    for (; index < items.length && index < LIMITS.breadth && this.room > 0; index++) {
      if (index > 0) out.byte(COMMA);
      this.room -= 8;
      const key = this.keyOfItem(items, index);
      const isOpen = typeof key === 'number' && secrets.rules.length === 0;
      this.under(key, isOpen ? items[index] : secrets.member(String(key), items[index], items, this.path));
    }
    if (index < items.length) {
      if (index > 0) out.byte(COMMA);
      this.string(moreItems(items.length - index));
    }
    out.byte(CLOSE_LIST);
  }
}

/** A getter or a lazy value may report in the middle of a record, so there can be several at work. */
const idle: JsonWriter[] = [];

/** An empty writer, to be given back. */
export function takeWriter(secrets: Secrets, locale: string | undefined, root = 'values'): JsonWriter {
  const writer = idle.pop() ?? new JsonWriter(secrets);
  writer.secrets = secrets;
  writer.locale = locale;
  writer.enter(root);
  return writer;
}

/** One that has met an error is simply not given back. */
export function giveBack(writer: JsonWriter): void {
  writer.out.clear();
  idle.push(writer);
}

/** What the writer holds, as text. Gives it back. */
export function finish(writer: JsonWriter): string {
  const text = writer.out.toString();
  giveBack(writer);
  return text;
}

export function toJson(value: unknown, locale?: string): string {
  const writer = takeWriter(NO_SECRETS, locale);
  writer.value(value);
  return finish(writer);
}

import { hasBrand, shared } from '../support/shared';
import { trouble } from '../support/trouble';
import { withoutPasswords } from './credentials';

/** Values or a context, by name. */
export type Values = Readonly<Record<string, unknown>>;

/** Known by its identity, so all copies of the package use the same. */
export const NO_VALUES: Values = shared('noValues', () => Object.freeze({}));
export const MESSAGE = Symbol.for('reasonlog.message');

/** A Message among the values, of this or another installed copy. */
export interface Renderable {
  /** The text for a reader, with nothing kept out. */
  render(locale: string | undefined, context?: Values, isHtml?: boolean): string;
}

export function isRenderable(value: unknown): value is Renderable {
  return hasBrand(value, MESSAGE);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** `Map` for a Map, in any realm. */
export function kindOf(value: unknown): string {
  const tag = Object.prototype.toString.call(value);
  return tag === '[object Object]' ? 'Object' : tag.slice(8, -1);
}

/** An object literal, of any realm, or one without a prototype. */
export function isPlainObject(value: unknown): boolean {
  if (!isObject(value)) return false;
  try {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === Object.prototype) return true;
    return (prototype === null || Object.hasOwn(prototype, 'isPrototypeOf')) && kindOf(value) === 'Object';
  } catch {
    return false; // a revoked proxy
  }
}

/** Also true for errors of another realm, such as a `vm` context or jest's sandbox. */
export function isError(value: unknown): value is Error {
  if (typeof value !== 'object' || value === null) return false;
  try {
    if (value instanceof Error) return true;
    if (Object.getPrototypeOf(value) === Object.prototype) return false;
    const kind = kindOf(value);
    return kind === 'Error' || kind === 'DOMException';
  } catch {
    return false; // a revoked proxy
  }
}

export function isDate(value: unknown): value is Date {
  try {
    return kindOf(value) === 'Date';
  } catch {
    return false; // a revoked proxy
  }
}

export function hasMethods(value: object, ...names: string[]): boolean {
  return names.every((name) => typeof (value as Values)[name] === 'function');
}

/** A proxy that has a method by any name, as the client of a remote service does. A call would be sent there. */
export function isRemote(value: object): boolean {
  return !('toJSON' in value) && hasMethods(value, 'noSuchMethod');
}

/** The message of anything thrown. Never throws itself. */
export function messageOf(thrown: unknown): string {
  try {
    return String(isError(thrown) ? thrown.message : thrown);
  } catch {
    return 'unreadable error';
  }
}

/** Announces that the caller's code threw, and returns the mark that stands in for its result. */
export function failed(what: string, error: unknown): string {
  trouble(what, error);
  return `[threw: ${withoutPasswords(messageOf(error))}]`;
}

/** A property, or a mark if its getter throws. */
export function read(object: object, key: string): unknown {
  try {
    return (object as Values)[key];
  } catch (error) {
    return failed(`the getter "${key}"`, error);
  }
}

/** Like `in`, but without what every object inherits, so `{constructor}` names no value. */
export function has(object: object, key: string): boolean {
  return Object.hasOwn(object, key) || (key in object && !(key in Object.prototype));
}

export function keysOf(object: object): string[] {
  try {
    return Object.keys(object);
  } catch (error) {
    trouble('listing the keys of a value', error);
    return [];
  }
}

/** A shallow copy that survives throwing getters. */
export function copyOf(object: object): Record<string, unknown> {
  try {
    return { ...object };
  } catch {
    return Object.fromEntries(keysOf(object).map((key) => [key, read(object, key)]));
  }
}

/** The first `length` UTF-16 units, less one if that would split a surrogate pair. */
export function headOf(text: string, length: number): string {
  const last = text.charCodeAt(length - 1);
  return text.slice(0, Math.max(0, last >= 0xd800 && last < 0xdc00 ? length - 1 : length));
}

/** `text` within `length` characters, followed by a mark if anything was left out. */
export function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  // One that was cut before keeps its mark, which has the right count.
  if (text.length < length + 40 && /…\[\d+ more characters]$/.test(text.slice(-40))) return text;
  const head = headOf(text, length);
  return `${head}…[${text.length - head.length} more characters]`;
}

/** The last item of a list that was cut. */
export const moreItems = (rest: number): string => `…[${rest} more items]`;
export const isMoreItems = (item: unknown): boolean =>
  typeof item === 'string' && /^…\[\d+ more items]$/.test(item);

/** The last member of a record that was cut. */
export const MORE_KEYS = '…';
export const moreKeys = (rest: number): [string, string] => [MORE_KEYS, `[${rest} more keys]`];

import { LIMITS } from '../support/limits';
import { isError, isRenderable, keysOf, read, type Values } from './values';

const ERROR_FIELDS = new Set(['name', 'message', 'stack', 'cause', 'errors']);

export function errorType(error: Error): string {
  const name = read(error, 'name');
  if (typeof name === 'string' && name !== 'Error') return name;
  return (read(error, 'constructor') as { name?: string } | undefined)?.name || 'Error';
}

function errorRecord(error: Error): Record<string, unknown> {
  const own = keysOf(error)
    .filter((key) => !ERROR_FIELDS.has(key))
    .map((key) => [key === 'type' ? '_type' : key, read(error, key)]);
  return Object.fromEntries([
    ['type', errorType(error)],
    ['message', read(error, 'message')],
    ['stack', read(error, 'stack')],
    ...own,
    ['cause', read(error, 'cause')],
    ['errors', read(error, 'errors')],
  ]) as Record<string, unknown>;
}

/** The error that a record of `errorRecord()` stands for. */
export function toError({ type, message, stack, cause, errors, _type, ...own }: Values): Error {
  const hidden = (value: unknown): PropertyDescriptor => ({ value, writable: true, configurable: true });
  return Object.create(Error.prototype, {
    ...Object.getOwnPropertyDescriptors(_type === undefined ? own : { type: _type, ...own }),
    name: hidden(type),
    message: hidden(message),
    stack: hidden(stack),
    cause: hidden(cause),
    errors: hidden(errors),
  }) as Error;
}

/** All items, or as many as leave room for a mark. */
function firstOf<T>(items: Iterable<T>, size: number, mark: (rest: number) => T): T[] {
  const first: T[] = [];
  for (const item of items) {
    if (first.push(item) < LIMITS.breadth - 1 || size <= LIMITS.breadth) continue;
    first.push(mark(size - first.length));
    break;
  }
  return first;
}

export const moreItems = (rest: number): string => `…[${rest} more items]`;
export const moreKeys = (rest: number): [string, string] => ['…', `[${rest} more keys]`];

/** A record if the keys allow it, else a list of pairs. */
function mapView(map: Map<unknown, unknown>): object {
  const pairs = firstOf<[unknown, unknown]>(map.entries(), map.size ?? 0, moreKeys);
  const keys = new Set(pairs.map(([key]) => key));
  const fitsObject = keys.size === pairs.length && pairs.every(([key]) => typeof key === 'string');
  return fitsObject ? (Object.fromEntries(pairs) as object) : pairs;
}

function bytesView(bytes: Buffer): string {
  const rest = bytes.length - LIMITS.breadth;
  const hex = bytes.toString('hex', 0, LIMITS.breadth).replace(/../g, ' $&');
  return `<Buffer${hex}${rest > 0 ? ` …[${rest} more bytes]` : ''}>`;
}

/**
 * What is shown of an object: a primitive, a list or a record of its members. JSON, text and redaction
 * all look through this one view, so nothing can be shown that redaction has not seen.
 * Runs the object's own code, so it may throw.
 */
export function unwrap(value: object, locale: string | undefined): unknown {
  const toJSON = (value as { toJSON?: unknown }).toJSON;
  const isBasic = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  if (isBasic && typeof toJSON !== 'function') return value;
  if (isRenderable(value)) return value.render(locale);
  if (isError(value)) return errorRecord(value);
  if (Buffer.isBuffer(value)) return bytesView(value);

  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind === 'Date') return (value as Date).toJSON() ?? 'Invalid Date';
  if (typeof toJSON === 'function') return toJSON.call(value);
  if (ArrayBuffer.isView(value) && kind !== 'DataView') {
    return firstOf<unknown>(value as Uint8Array, (value as Uint8Array).length, moreItems);
  }
  switch (kind) {
    case 'Map':
    case 'Headers':
    case 'URLSearchParams':
      return mapView(value as Map<unknown, unknown>);
    case 'Set':
      return firstOf(value as Set<unknown>, (value as Set<unknown>).size, moreItems);
    case 'ArrayBuffer':
      return bytesView(Buffer.from(value as ArrayBuffer));
    case 'RegExp':
      return String(value);
    case 'String':
    case 'Number':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol':
      return value.valueOf();
    case 'Promise':
    case 'WeakMap':
    case 'WeakSet':
    case 'WeakRef':
      return `[${kind}]`;
    default:
      return value;
  }
}

import { bytesView, keyedView, listView } from './containers';
import { errorRecord } from './errors';
import { isRemote, unawaited } from './functions';
import { headersView, httpView, mayBeHttp } from './http';
import { isServer, machineryView, mayBeMachinery } from './machinery';
import { serializerFor, serializers } from './serializers';
import { hasMethods, isError, isObject, isPlainObject, isRenderable, kindOf, type Values } from './values';

/** How often the result of one `toJSON()` may be an object with another. */
const MOST_TURNS = 8;

/** Also the result of Node's `url.parse()`. */
export function isUrl(value: unknown): value is { href: string } {
  if (!isObject(value) || typeof (value as URL).href !== 'string') return false;
  return kindOf(value) === 'URL' || hasMethods(value, 'resolveObject');
}

/** Whether it is an array or an object literal that is its own view. Most values are, so this is quick. */
export function isBare(value: object): boolean {
  return (
    serializers.length === 0 &&
    typeof (value as { toJSON?: unknown }).toJSON !== 'function' &&
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    !isServer(value)
  );
}

/** Whether it is an instance that only holds data, and so is its own view too. This spares it the tests for each kind. */
export function isData(value: object): boolean {
  if (serializers.length > 0 || kindOf(value) !== 'Object' || value instanceof Error || isRenderable(value))
    return false;
  return !((value as Values).href || (value as Values).toJSON || mayBeHttp(value) || mayBeMachinery(value));
}

const { toJSON, toISOString } = Date.prototype;
const hasNativeDates = [toJSON, toISOString].every((method) => String(method).includes('[native code]'));

/** The time of a Date that is shown as the language has it, which a class or a patch may change. Else NaN. */
export function plainTime(value: object): number {
  const isPlain = value instanceof Date && value.toJSON === toJSON && value.toISOString === toISOString;
  return isPlain && hasNativeDates && serializers.length === 0 ? value.getTime() : NaN;
}

/** The view of one of the language's own kinds, which leaves nothing of it out. */
export function standardView(value: object): unknown {
  if (ArrayBuffer.isView(value) && 'length' in value) {
    const items = value as Uint8Array;
    return hasMethods(value, 'readUInt8') ? bytesView(items) : listView(items, items.length);
  }
  switch (kindOf(value)) {
    case 'Date':
      return (value as Date).toJSON() ?? 'Invalid Date';
    case 'Map':
    case 'URLSearchParams':
    case 'FormData':
      return keyedView((value as Map<unknown, unknown>).entries(), (value as Map<unknown, unknown>).size);
    case 'Set':
      return listView(value as Set<unknown>, (value as Set<unknown>).size);
    case 'ArrayBuffer':
      return bytesView(new Uint8Array(value as ArrayBuffer));
    case 'Blob':
    case 'File':
      return { name: (value as File).name, type: (value as Blob).type, size: (value as Blob).size };
    case 'RegExp':
      return String(value);
    case 'String':
    case 'Number':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol':
      return value.valueOf();
    default:
      return undefined;
  }
}

/** Whether its own `toJSON()` decides what it shows. */
export function hasToJson(value: object): value is { toJSON(): unknown } {
  return hasMethods(value, 'toJSON') && !ArrayBuffer.isView(value) && kindOf(value) !== 'Date';
}

function ownView(value: unknown, turns: number): unknown {
  if (!isObject(value) || isRenderable(value) || isUrl(value)) return value;
  if (isError(value)) return errorRecord(value);
  if (hasToJson(value) && turns > 0) {
    if (isRemote(value)) return '[Proxy]';
    const view = unawaited('toJSON()', value.toJSON());
    return ownView(view, view === value || isPlainObject(view) ? 0 : turns - 1);
  }
  if (Array.isArray(value) || (isPlainObject(value) && !isServer(value))) return value;
  if (kindOf(value) === 'Headers') return headersView(value);
  return standardView(value) ?? httpView(value) ?? machineryView(value) ?? value;
}

/**
 * What is shown of an object: a primitive, a list or a record of its members; or a Message or a URL, whose
 * text depends on the reader. JSON, text and redaction all look through this one view, so nothing can be
 * shown that redaction has not seen. Runs the object's own code, so it may throw.
 */
export function viewOf(value: object): unknown {
  if (isBare(value) || isData(value)) return value;
  const serializer = serializerFor(value);
  return ownView(serializer ? unawaited('a serializer', serializer(value)) : value, MOST_TURNS);
}

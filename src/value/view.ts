import { needStackRoom } from '../support/stack-room';
import { bytesView, keyedView, listView } from './containers';
import { errorRecord } from './errors';
import { unawaited } from './functions';
import { headersView, httpView } from './http';
import { machineryView } from './machinery';
import { packageErrorViewOf, packageViewOf } from './packages';
import { serializerFor, serializers } from './serializers';
import {
  hasMethods,
  isError,
  isObject,
  isPlainObject,
  isRemote,
  isRenderable,
  kindOf,
  MESSAGE,
  type Values,
} from './values';

/** How often the result of one `toJSON()` may be an object with another. */
const MOST_TURNS = 8;

/** Also the result of Node's `url.parse()`. */
export function isUrl(value: unknown): value is { href: string } {
  if (!isObject(value) || typeof (value as URL).href !== 'string') return false;
  return kindOf(value) === 'URL' || hasMethods(value, 'resolveObject');
}

/** Whether it is an array or an object literal that is surely its own view. Most values are, so this is quick. */
export function isPlainContainer(value: object): boolean {
  return (
    serializers.length === 0 &&
    typeof (value as Values).toJSON !== 'function' &&
    (Array.isArray(value) || (Object.getPrototypeOf(value) === Object.prototype && !(value as Values).listen))
  );
}

/**
 * Whether it is an instance of a class that is surely its own view, which spares it the tests for each kind. All
 * machinery has one of these members, to be listened to, awaited or closed. An instance that has one too merely takes
 * the long way.
 */
export function isPlainInstance(value: object): boolean {
  if (serializers.length > 0 || value instanceof Error || kindOf(value) !== 'Object' || MESSAGE in value)
    return false;
  const { toJSON, href, raw, on, ref, then, send, close, end, destroy, disconnect, $connect } =
    value as Values;
  return !(
    toJSON ||
    href ||
    raw ||
    on ||
    ref ||
    then ||
    send ||
    close ||
    end ||
    destroy ||
    disconnect ||
    $connect
  );
}

const { toJSON, toISOString } = Date.prototype;
const hasNativeDates = [toJSON, toISOString].every((method) => String(method).includes('[native code]'));

/** Whether it is a valid Date that is shown as the language has it, which a class or a patch may change. */
export function isPlainDate(value: unknown): value is Date {
  const isPlain = value instanceof Date && value.toJSON === toJSON && value.toISOString === toISOString;
  return isPlain && hasNativeDates && !isNaN(value.getTime());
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
      // The package form-data has the same tag.
      if (!hasMethods(value, 'entries')) return undefined;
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

/** The kinds of object of which `JSON.stringify` shows the primitive inside. */
const BOXED = /^(?:String|Number|Boolean|BigInt)$/;

function ownView(value: unknown, likeStringify: boolean, turns: number): unknown {
  if (!isObject(value) || isPlainDate(value) || isRenderable(value) || isUrl(value)) return value;
  if (isError(value) && !likeStringify) return packageErrorViewOf(value) ?? errorRecord(value);
  if (turns > 0 && (likeStringify ? hasMethods(value, 'toJSON') : hasToJson(value))) {
    if (isRemote(value)) return '[Proxy]';
    const view = unawaited('toJSON()', (value as { toJSON(): unknown }).toJSON());
    return ownView(view, likeStringify, view === value || isPlainObject(view) ? 0 : turns - 1);
  }
  if (Array.isArray(value)) return value;
  if (isPlainObject(value)) return ((value as Values).listen && packageViewOf(value)) || value;
  needStackRoom();
  const kind = kindOf(value);
  if (likeStringify && BOXED.test(kind)) return value.valueOf();
  if (likeStringify && /^(?:Promise|Weak)/.test(kind)) return value;
  const standard = likeStringify ? undefined : kind === 'Headers' ? headersView(value) : standardView(value);
  return standard ?? packageViewOf(value) ?? httpView(value) ?? machineryView(value) ?? value;
}

/**
 * What is shown of an object: a primitive, a Date, a list or a record of its members; or a Message or a URL, whose
 * text depends on the reader. With `likeStringify`, errors and the language's containers show what `JSON.stringify`
 * shows of them. Runs the object's own code, so it may throw.
 */
export function viewOf(value: object, likeStringify = false): unknown {
  const serializer = serializerFor(value);
  return ownView(
    serializer ? unawaited('a serializer', serializer(value)) : value,
    likeStringify,
    MOST_TURNS,
  );
}

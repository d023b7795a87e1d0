// What a program runs on, as opposed to its data. The insides are large, and hold buffers and credentials.
import { withoutPasswords } from './credentials';
import { peerOf } from './http';
import { hasMethods, isObject, keysOf, kindOf, read, type Values } from './values';

const SEALED =
  /^(?:Promise|Weak\w+|(?:Read|Writ)able\w+|TransformStream|WebSocket|KeyObject|CryptoKey|process|global|Window)$/;
const EMITTER_FIELDS = /^(?:_events|_eventsCount|_maxListeners)$/;
const SETTINGS = ['options', 'config', 'connectionSettings', 'pool', 'connectionConfig', 'hosts', '0'];
const ADDRESS = ['dialect', 'host', 'port', 'database', 'dbName', 'name', 'user', 'username'];

function nameOf(value: object): string {
  const name = (value.constructor as { name?: unknown } | undefined)?.name;
  return typeof name === 'string' && name !== '' && name !== 'Object' ? name : kindOf(value);
}

/** Fastify's is an object literal, so each of those is asked. */
export function isServer(value: object): boolean {
  return typeof (value as Values).listen === 'function' && hasMethods(value, 'close');
}

function isHandle(value: object): boolean {
  return (
    hasMethods(value, 'on', 'send', 'ping') || // a WebSocket of the package ws
    hasMethods(value, 'on', 'pipe') ||
    hasMethods(value, 'on', 'write', 'end') ||
    hasMethods(value, 'ref', 'unref') ||
    hasMethods(value, 'addRequest') ||
    hasMethods(value, 'then', 'catch') || // a query that runs when it is awaited
    hasMethods(value, 'createReadStream', 'close')
  );
}

function isClient(value: object): boolean {
  const hasOne = (...names: string[]): boolean => names.some((name) => hasMethods(value, name));
  if (hasOne('$connect') || (hasOne('send') && 'middlewareStack' in value)) return true; // Prisma, the AWS SDK
  return hasOne('close', 'end', 'destroy', 'disconnect') && hasOne('query', 'connect', 'dispatch', 'openUri');
}

/** The object and its settings, which a pool keeps further down. */
function placesIn(value: unknown, depth: number): object[] {
  if (!isObject(value) || depth < 0) return [];
  return [value, ...SETTINGS.flatMap((key) => placesIn(read(value, key), depth - 1))];
}

/** What it is and where it leads. */
function clientView(client: object): Values {
  const view: Record<string, unknown> = { type: nameOf(client) };
  for (const place of placesIn(client, 3)) {
    for (const key of ADDRESS) {
      const value = read(place, key);
      if (typeof value === 'string') view[key] ??= withoutPasswords(value);
      else if (typeof value === 'number') view[key] ??= value;
    }
  }
  return view;
}

/** Apart from the sealed ones, each kind has one of these. */
export function mayBeMachinery(value: object): boolean {
  const { on, ref, then, send, close, end, destroy, disconnect, $connect, addRequest } = value as Values;
  return Boolean(
    on || ref || then || send || close || end || destroy || disconnect || $connect || addRequest,
  );
}

/** `undefined` for what is no machinery. */
export function machineryView(value: object): string | Values | undefined {
  const kind = kindOf(value);
  if (SEALED.test(kind)) return `[${kind}]`;
  if (!mayBeMachinery(value)) return undefined;
  if (isServer(value)) return '[Server]';
  // A database client may have a timer's `ref` and `unref` too.
  if (isClient(value) && (hasMethods(value, 'query') || !isHandle(value))) return clientView(value);
  if (isHandle(value)) {
    const { path, _socket } = value as { path?: unknown; _socket?: object };
    const place = peerOf(_socket ?? value) ?? (typeof path === 'string' ? path : undefined);
    return `[${nameOf(value)}${place ? ` ${place}` : ''}]`;
  }
  if (!hasMethods(value, 'on', 'emit')) return undefined;
  const keys = keysOf(value).filter((key) => !EMITTER_FIELDS.test(key));
  return Object.fromEntries(keys.map((key) => [key, read(value, key)]));
}

// What a program runs on, as opposed to its data. The insides are large, and hold buffers and credentials.
// Each kind is known by a member that is peculiar to it, and not by usual names such as `close` or `pipe`.
import { peerOf } from './http';
import { hasMethods, keysOf, kindOf, read, type Values } from './values';

const SEALED =
  /^(?:Promise|Weak\w+|(?:Read|Writ)able\w+|TransformStream|WebSocket|KeyObject|CryptoKey|process|global|Window)$/;
const EMITTER_FIELDS = /^(?:_events|_eventsCount|_maxListeners)$/;

/** For each of Node's handles, a member that only it has. */
const HANDLES = [
  '_readableState', // streams and sockets
  '_writableState',
  '_onImmediate', // an Immediate
  'freeSockets', // an HTTP agent
  'spawnfile', // a child process
  'getHeapSnapshot', // a worker
  'onmessageerror', // a message port
  'setMulticastTTL', // a UDP socket
  'readableWebStream', // a file handle
  'pendingSettingsAck', // an HTTP/2 session
];

export function classNameOf(value: object): string {
  const name = (value.constructor as { name?: unknown } | undefined)?.name;
  return typeof name === 'string' && name !== '' && name !== 'Object' ? name : kindOf(value);
}

/** What it is and, for a socket or a file, where it leads: `[Socket 10.0.0.7:5432]`. */
export function handleView(value: object, socket: object = value): string {
  const { path } = value as Values;
  const place = peerOf(socket) ?? (typeof path === 'string' ? path : undefined);
  return `[${classNameOf(value)}${place ? ` ${place}` : ''}]`;
}

/** `undefined` for what is no machinery. An emitter shows its own fields, without its listeners. */
export function machineryView(value: object): string | Values | undefined {
  const kind = kindOf(value);
  if (SEALED.test(kind)) return `[${kind}]`;
  if ('_usingWorkers' in value) return '[Server]';
  // What can be awaited is a promise, such as a query that has not run yet.
  const isHandle =
    hasMethods(value, 'then', 'catch') ||
    HANDLES.some((member) => member in value) ||
    (('_handle' in value || '_idleTimeout' in value) && hasMethods(value, 'ref', 'unref'));
  if (isHandle) return handleView(value);
  if (!('_events' in value)) return undefined;
  const keys = keysOf(value).filter((key) => !EMITTER_FIELDS.test(key));
  return Object.fromEntries(keys.map((key) => [key, read(value, key)]));
}

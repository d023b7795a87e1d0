// All that is known of single packages' objects. None of the packages is loaded: each object is known by members
// that only it has. To support another package, add a row.
import { CENSOR, type Guard, withoutPasswords } from './credentials';
import { errorRecord } from './errors';
import { force } from './functions';
import { exchangeView, type Http } from './http';
import { classNameOf, handleView } from './machinery';
import { isObject, read, type Values } from './values';

interface Package {
  readonly name: string;
  /** The members by which its object is known. The object has them all. */
  readonly marks?: readonly string[];
  /** What is shown of such an object. `undefined` means that it is not one after all. */
  readonly view?: (value: object) => unknown;
  /** The same for its errors. */
  readonly errorView?: (error: Error) => Values | undefined;
  /** By key, the members of its other objects that carry a credential. */
  readonly guards?: Readonly<Record<string, Guard>>;
}

const PACKAGES: readonly Package[] = [
  // HTTP
  {
    name: 'axios',
    guards: { auth: (value, _, above) => (value && above.at(-1) === 'proxy' ? CENSOR : value) },
  },
  { name: 'got, the stream around a request', marks: ['redirectUrls', '_readableState'], view: gotView },
  { name: 'undici', marks: ['compose', 'dispatch', 'destroyed'], view: clientView },
  { name: 'Fastify', marks: ['addContentTypeParser', 'listen'], view: () => '[Server]' },
  {
    name: 'ws',
    marks: ['_socket', 'ping'],
    view: (value) => handleView(value, (read(value, '_socket') as object | null) ?? value),
  },
  { name: 'the AWS SDK', marks: ['middlewareStack', 'send'], view: clientView },

  // Databases
  { name: 'pg, a client', marks: ['connectionParameters'], view: clientView },
  { name: 'pg, a pool', marks: ['_pendingQueue', '_clients'], view: clientView },
  { name: 'mysql and mysql2, a connection', marks: ['threadId', 'escapeId'], view: clientView },
  { name: 'mysql and mysql2, a pool', marks: ['_allConnections'], view: clientView },
  { name: 'mysql2, a pool with promises', marks: ['pool', 'query'], view: mysqlPoolView },
  { name: 'Knex', marks: ['driverName', 'acquireRawConnection'], view: clientView },
  { name: 'tarn, the pool of Knex', marks: ['pendingAcquires'], view: clientView },
  { name: 'Sequelize', marks: ['connectionManager', 'modelManager'], view: clientView },
  { name: 'TypeORM', marks: ['entityMetadatas', 'driver'], view: clientView },
  { name: 'Prisma', marks: ['$connect'], view: clientView },
  { name: 'MongoDB', marks: ['withSession', 'readConcern', 'db'], view: clientView },
  { name: 'Mongoose', marks: ['connections', 'Schema'], view: clientView },
  { name: 'Mongoose, a connection', marks: ['openUri'], view: clientView },
  { name: 'node-redis', marks: ['sendCommand', 'isOpen'], view: clientView },
  {
    name: 'ioredis',
    marks: ['defineCommand', 'scriptsSet'],
    view: clientView,
    // An error has the command that failed.
    guards: {
      args: (value, owner, above) =>
        above.at(-1) === 'command' && ['auth', 'hello'].includes(read(owner, 'name') as string)
          ? CENSOR
          : value,
    },
  },

  // Errors and loggers
  { name: 'verror, and other errors whose cause is a method', errorView: methodCauseView },
  { name: "the results of pino's serializers", marks: ['raw'], view: pinoRecordView },
];

const SETTINGS = [
  'options',
  'config',
  'connection',
  'connectionSettings',
  'pool',
  'connectionConfig',
  'hosts',
  '0',
];
const ADDRESS = ['dialect', 'host', 'port', 'database', 'dbName', 'name', 'user', 'username'];

/** The object and its settings, which a pool keeps further down. */
function placesIn(value: unknown, depth: number): object[] {
  if (!isObject(value) || depth < 0) return [];
  return [value, ...SETTINGS.flatMap((key) => placesIn(read(value, key), depth - 1))];
}

/** What a client is, and where it leads. */
function clientView(client: object): Values {
  const view: Record<string, unknown> = { type: classNameOf(client) };
  for (const place of placesIn(client, 3)) {
    for (const key of ADDRESS) {
      const value = read(place, key);
      if (typeof value === 'string') view[key] ??= withoutPasswords(value);
      else if (typeof value === 'number') view[key] ??= value;
    }
  }
  return view;
}

/** A repository of the application may hold such a pool too, and is shown with its fields. */
function mysqlPoolView(wrapper: object): Values | undefined {
  const { pool } = wrapper as { pool?: { config?: Values } };
  const hasFields = Object.values(wrapper).some((field) => /string|boolean/.test(typeof field));
  return pool?.config?.connectionConfig && !hasFields ? clientView(wrapper) : undefined;
}

function gotView(stream: object): Values {
  const { options, response, socket } = stream as Http & { options?: Http; response?: Http };
  return exchangeView(options, response?.statusCode, socket, options?.headers);
}

function methodCauseView(error: Error): Values | undefined {
  if (typeof read(error, 'cause') !== 'function' || Object.hasOwn(error, 'cause')) return undefined;
  return { ...errorRecord(error), cause: force('cause', error.cause, error) };
}

/** It inherits `raw`, the request that it was made from, and is no framework's wrapper for all that. */
function pinoRecordView(record: object): Values | undefined {
  const prototype = Object.getPrototypeOf(record) as object | null;
  const isRecord = prototype && Object.hasOwn(prototype, 'raw') && !Object.hasOwn(prototype, 'constructor');
  return isRecord ? { ...record } : undefined;
}

/** `undefined` for an object of no package that is known. */
export function packageViewOf(value: object): unknown {
  for (const { marks, view } of PACKAGES) {
    const shown = marks?.every((mark) => mark in value) ? view?.(value) : undefined;
    if (shown !== undefined) return shown;
  }
  return undefined;
}

const ERROR_VIEWS = PACKAGES.flatMap(({ errorView }) => errorView ?? []);

/** `undefined` for an error that needs nothing special. */
export function packageErrorViewOf(error: Error): Values | undefined {
  return ERROR_VIEWS.reduce<Values | undefined>((shown, view) => shown ?? view(error), undefined);
}

export const PACKAGE_GUARDS = new Map(PACKAGES.flatMap(({ guards = {} }) => Object.entries(guards)));

/** An instance of axios is a function without parameters, and a call would send a request. */
export function isCallableClient(value: object): boolean {
  return typeof read(value, 'post') === 'function';
}

// All that is known of single packages' objects. None of the packages is loaded: each object is known by members
// that only it has. To support another package, add a row, with marks that no class of an application is likely to have.
import { CENSOR, type Guard, type Path, withoutPasswords } from './credentials';
import { errorRecord } from './errors';
import { force } from './functions';
import { exchangeView, type Http } from './http';
import { classNameOf, handleView } from './machinery';
import { isObject, read, type Values } from './values';

interface Package {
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
  { marks: ['redirectUrls', 'options', '_readableState'], view: gotView }, // got: the stream around a request
  { marks: ['getBoundary', '_streams'], view: handleView }, // form-data
  { marks: ['compose', 'dispatch', 'destroyed'], view: clientView }, // undici
  { marks: ['addContentTypeParser', 'listen'], view: () => '[Server]' }, // Fastify
  { marks: ['_socket', '_url', 'ping'], view: wsView }, // ws: a client
  { marks: ['_socket', '_isServer', 'ping'], view: wsView }, // ws: the server's end
  { marks: ['middlewareStack', 'send'], view: clientView }, // the AWS SDK
  { marks: ['connectionParameters', 'escapeIdentifier'], view: clientView }, // pg: a client
  { marks: ['_pendingQueue', '_clients'], view: clientView }, // pg: a pool
  { marks: ['threadId', 'escapeId'], view: clientView }, // mysql and mysql2: a connection
  { marks: ['_allConnections'], view: clientView }, // mysql and mysql2: a pool
  { marks: ['pool', 'query'], view: mysqlPoolView }, // mysql2: a pool with promises
  { marks: ['driverName', 'acquireRawConnection'], view: clientView }, // Knex
  { marks: ['pendingAcquires', 'pendingCreates'], view: clientView }, // tarn, the pool of Knex
  { marks: ['connectionManager', 'modelManager'], view: clientView }, // Sequelize
  { marks: ['entityMetadatas', 'driver'], view: clientView }, // TypeORM
  { marks: ['$connect'], view: clientView }, // Prisma
  { marks: ['withSession', 'readConcern', 'db'], view: clientView }, // MongoDB
  { marks: ['connections', 'Schema'], view: clientView }, // Mongoose
  { marks: ['openUri', 'useDb'], view: clientView }, // Mongoose: a connection
  { marks: ['sendCommand', 'isOpen', 'HGETALL'], view: clientView }, // node-redis
  { marks: ['defineCommand', 'scriptsSet'], view: clientView, guards: { args: redisArguments } }, // ioredis
  { guards: { auth: (value, _, above) => (value && above.at(-1) === 'proxy' ? CENSOR : value) } }, // axios
  { marks: ['raw'], view: pinoRecordView }, // what pino's serializers give
  { errorView: methodCauseView }, // verror, and other errors whose cause is a method
];

const SETTINGS = 'options config connection connectionSettings pool connectionConfig hosts 0'.split(' ');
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

/** An error of ioredis has the command that failed. */
function redisArguments(value: unknown, command: object, above: Path): unknown {
  return above.at(-1) === 'command' && ['auth', 'hello'].includes(read(command, 'name') as string)
    ? CENSOR
    : value;
}

function wsView(ws: object): string {
  return handleView(ws, read(ws, '_socket') ?? ws);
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

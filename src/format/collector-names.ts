// Where Elastic, Google Cloud, Datadog and AWS Lambda look for each thing.
import type { Location } from '../entry/locations';
import { isRecord } from '../support/check';
import { platform } from '../support/platform';
import { toJson } from '../value/json';
import type { Values } from '../value/values';

export interface Trace {
  readonly traceId: string;
  readonly spanId: string | undefined;
  readonly isSampled: boolean | undefined;
}

export interface Failure {
  readonly type: unknown;
  readonly message: unknown;
  /** The report's code, or else that of its cause. */
  readonly code: string | undefined;
  /** With the stacks of its causes. */
  readonly stack: string | undefined;
}

/** The values of a line of the access log. */
export interface Access {
  readonly method?: unknown;
  readonly path?: unknown;
  readonly status?: unknown;
  readonly ms: number;
  readonly address?: unknown;
}

/** Gives a value in the form that the reader takes for a special field, or `undefined` if it has no such form. */
export type Shape = (value: unknown) => unknown;

/** One reader's names for what a report has. A field that is `undefined` is left out. */
export interface Collector {
  readonly timeKey: string;
  readonly levelKey: string;
  /** Where it has no name for one of our levels. */
  readonly levels: Readonly<Record<string, string>>;
  readonly domainKey: string;
  /** What the reader would take for the time, the level or one of the fields below. */
  readonly reserved: readonly string[];
  /** The keys under which the reader's own tracer gives its ids. From the context they go to the top as they are. */
  readonly tracerKeys: readonly string[];
  /** The paths that the reader treats specially. They are copied from the values or the context to the top. */
  readonly special: Readonly<Record<string, Shape>>;
  /** Those of `special` that are such common names for a value that only the context's counts. */
  readonly contextOnly?: readonly string[];
  /** The most bytes in a record. */
  readonly maxBytes: number;
  /** Whether `failure()` has a place for the code. If not, the code stands at the top as `code`. */
  readonly placesCode?: boolean;
  constant(): Values;
  trace(trace: Trace): Values;
  location(location: Location): Values;
  failure(failure: Failure): Values;
  /** By the paths of `special`. */
  access(access: Access): Values;
}

const GOOGLE = 'logging.googleapis.com/';
/** Google Cloud, Datadog's agent and CloudWatch each take about 256 kB, a part of which is their own metadata. */
const CLOUD_BYTES = 250_000;

const scalar: Shape = (value) => (typeof value === 'object' ? undefined : value);
const number: Shape = (value) => (typeof value === 'number' ? value : undefined);
const object: Shape = (value) => (isRecord(value) ? value : undefined);
const scalarOrList: Shape = (value) =>
  Array.isArray(value) && value.every((item) => typeof item !== 'object') ? value : scalar(value);
/** An object whose members are all text. */
const labels: Shape = (value) => {
  if (!isRecord(value)) return undefined;
  const asText = (label: unknown): string => (typeof label === 'string' ? label : toJson(label));
  return Object.fromEntries(Object.entries(value).map(([key, label]) => [key, asText(label)]));
};
const shaped = (shape: Shape, ...paths: string[]): Record<string, Shape> =>
  Object.fromEntries(paths.map((path) => [path, shape]));

const within = (key: string, ...members: string[]): string[] => members.map((name) => `${key}.${name}`);
const decimal = (hex: string): string => BigInt(`0x${hex}`).toString();
const nanoseconds = (milliseconds: number): number => Math.round(milliseconds * 1e6);

const ECS: Collector = {
  timeKey: '@timestamp',
  levelKey: 'log.level',
  levels: {},
  domainKey: 'log.logger',
  reserved: [
    ...['log', 'ecs', 'process', 'host', 'trace', 'span', 'error', 'log.origin'],
    ...within('error', 'type', 'message', 'code', 'stack_trace'),
    ...within('log.origin', 'file.name', 'file.line', 'function'),
  ],
  tracerKeys: ['trace.id', 'span.id', 'transaction.id'],
  // Single fields and not whole objects, since Elasticsearch rejects a record in which a field has the wrong type.
  special: {
    labels,
    ...shaped(
      scalarOrList,
      ...within('event', 'action', 'category', 'dataset', 'id', 'kind', 'outcome', 'reason', 'type'),
      ...within('http', 'request.id', 'request.method', 'request.referrer', 'version'),
      ...within('service', 'name', 'version', 'environment'),
      ...within('url', 'domain', 'full', 'original', 'path', 'query'),
      ...within('user', 'id', 'name', 'email', 'roles'),
      ...['client.address', 'client.ip', 'user_agent.original'],
    ),
    ...shaped(number, 'event.duration', 'http.response.status_code', 'http.response.body.bytes'),
  },
  // Filebeat cuts a line at 10 MiB.
  maxBytes: 10_000_000,
  placesCode: true,
  constant: () => ({
    'ecs.version': '8.10.0',
    'process.pid': platform.pid,
    'host.hostname': platform.hostname(),
  }),
  trace: ({ traceId, spanId }) => ({ 'trace.id': traceId, 'span.id': spanId }),
  location: ({ file, line, name }) => ({ 'log.origin': { file: { name: file, line }, function: name } }),
  failure: ({ type, message, code, stack }) => ({ error: { type, message, code, stack_trace: stack } }),
  access: ({ method, path, status, ms, address }) => ({
    'http.request.method': method,
    'http.response.status_code': status,
    'url.path': path,
    'event.duration': nanoseconds(ms),
    'client.address': address,
  }),
};

const GCP: Collector = {
  timeKey: 'time',
  levelKey: 'severity',
  levels: {
    trace: 'DEBUG',
    debug: 'DEBUG',
    info: 'INFO',
    warn: 'WARNING',
    error: 'ERROR',
    fatal: 'CRITICAL',
  },
  domainKey: 'domain',
  reserved: ['timestamp', 'timestampSeconds', 'timestampNanos', 'stack_trace', `${GOOGLE}sourceLocation`],
  tracerKeys: ['trace', 'spanId', 'trace_sampled'].map((name) => GOOGLE + name),
  special: {
    [`${GOOGLE}labels`]: labels,
    ...shaped(object, 'httpRequest', 'serviceContext', `${GOOGLE}operation`, `${GOOGLE}sourceLocation`),
    ...shaped(scalar, ...['insertId', 'trace', 'spanId', 'trace_sampled'].map((name) => GOOGLE + name)),
  },
  maxBytes: CLOUD_BYTES,
  constant: () => ({ pid: platform.pid, hostname: platform.hostname() }),
  trace({ traceId, spanId, isSampled }) {
    const project = platform.env('GOOGLE_CLOUD_PROJECT');
    return {
      [`${GOOGLE}trace`]: project ? `projects/${project}/traces/${traceId}` : traceId,
      [`${GOOGLE}spanId`]: spanId,
      [`${GOOGLE}trace_sampled`]: isSampled,
    };
  },
  location: ({ file, line, name }) => ({
    [`${GOOGLE}sourceLocation`]: { file, line: `${line}`, function: name },
  }),
  failure: ({ stack }) => ({ stack_trace: stack }),
  access: ({ method, path, status, ms, address }) => ({
    httpRequest: {
      requestMethod: method,
      requestUrl: path,
      status: number(status),
      latency: `${(ms / 1000).toFixed(6)}s`,
      remoteIp: address,
    },
  }),
};

const DATADOG: Collector = {
  timeKey: 'timestamp',
  levelKey: 'status',
  // It would read "fatal" as an emergency.
  levels: { trace: 'debug', fatal: 'critical' },
  domainKey: 'logger.name',
  reserved: [
    ...['@timestamp', 'date', 'severity', 'level', 'location', 'error'],
    ...within('error', 'kind', 'message', 'stack'),
  ],
  tracerKeys: ['dd', 'dd.trace_id', 'dd.span_id'],
  special: {
    ...shaped(scalar, 'service', 'ddsource', 'ddtags'),
    ...shaped(scalar, ...within('usr', 'id', 'name', 'email'), ...within('evt', 'name', 'outcome')),
    ...shaped(scalar, ...within('http', 'method', 'url', 'status_code', 'useragent'), 'network.client.ip'),
    ...shaped(object, 'http', 'network', 'usr', 'evt'),
  },
  contextOnly: ['service'],
  maxBytes: CLOUD_BYTES,
  placesCode: true,
  // No hostname: it would replace the host that the agent knows, and with it that host's tags.
  constant: () => ({ pid: platform.pid }),
  // It takes an id of 64 bits in decimal, and one of 128 in hexadecimal.
  trace: ({ traceId, spanId }) => ({
    dd: {
      trace_id: /^0{16}/.test(traceId) ? decimal(traceId) : traceId,
      span_id: spanId && decimal(spanId),
    },
  }),
  location: ({ file, line, column }) => ({ location: { file, line, column } }),
  failure: ({ type, message, code, stack }) => ({ error: { kind: type, message, code, stack } }),
  access: ({ method, path, status, ms, address }) => ({
    'http.method': method,
    'http.url': path,
    'http.status_code': number(status),
    'network.client.ip': address,
    duration: nanoseconds(ms),
  }),
};

/** The names that Lambda's own runtime for Node gives to what the console logs. */
const LAMBDA: Collector = {
  timeKey: 'timestamp',
  levelKey: 'level',
  levels: { trace: 'TRACE', debug: 'DEBUG', info: 'INFO', warn: 'WARN', error: 'ERROR', fatal: 'FATAL' },
  domainKey: 'domain',
  reserved: ['time', 'location', 'errorType', 'errorMessage', 'stackTrace'],
  tracerKeys: [],
  special: { requestId: scalar },
  contextOnly: ['requestId'],
  maxBytes: CLOUD_BYTES,
  constant: () => ({ pid: platform.pid }),
  trace: () => ({}),
  location: ({ file, line, column }) => ({ location: { file, line, column } }),
  failure: ({ type, message, stack }) => ({
    errorType: type,
    errorMessage: message,
    stackTrace: stack?.split('\n'),
  }),
  access: () => ({}),
};

export const COLLECTORS = { ecs: ECS, gcp: GCP, datadog: DATADOG, lambda: LAMBDA };

// Where Elastic, Google Cloud and Datadog look for each thing.
import type { Location } from '../entry/locations';
import { platform } from '../support/platform';
import type { Values } from '../value/values';

export interface Trace {
  readonly traceId: string;
  readonly spanId: string | undefined;
  readonly isSampled: boolean | undefined;
}

interface Failure {
  readonly type?: unknown;
  readonly message?: unknown;
  readonly code?: unknown;
  /** With the stacks of its causes. */
  readonly stack: string | undefined;
}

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
  constant(): Values;
  trace(trace: Trace): Values;
  location(location: Location): Values;
  failure(failure: Failure): Values;
}

const GOOGLE = 'logging.googleapis.com/';
/** A key and its members, which these readers also take from keys with a dot. */
const dotted = (key: string, ...members: string[]): string[] => [
  key,
  ...members.map((name) => `${key}.${name}`),
];
const decimal = (hex: string): string => BigInt(`0x${hex}`).toString();

export const COLLECTORS: Readonly<Record<'ecs' | 'gcp' | 'datadog', Collector>> = {
  ecs: {
    timeKey: '@timestamp',
    levelKey: 'log.level',
    levels: {},
    domainKey: 'log.logger',
    reserved: [
      'log',
      'ecs',
      'process',
      'host',
      'trace',
      'span',
      ...dotted('error', 'type', 'message', 'code', 'stack_trace'),
      ...dotted('log.origin', 'file.name', 'file.line', 'function'),
    ],
    tracerKeys: ['trace.id', 'span.id', 'transaction.id'],
    constant: () => ({
      'ecs.version': '8.10.0',
      'process.pid': platform.pid,
      'host.hostname': platform.hostname(),
    }),
    trace: ({ traceId, spanId }) => ({ 'trace.id': traceId, 'span.id': spanId }),
    location: ({ file, line, name }) => ({ 'log.origin': { file: { name: file, line }, function: name } }),
    failure: ({ type, message, code, stack }) => ({
      error: {
        type,
        message,
        code: /^(string|number)$/.test(typeof code) ? String(code) : undefined,
        stack_trace: stack,
      },
    }),
  },
  gcp: {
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
  },
  datadog: {
    timeKey: 'timestamp',
    levelKey: 'status',
    // It would read "fatal" as an emergency.
    levels: { trace: 'debug', fatal: 'critical' },
    domainKey: 'logger.name',
    reserved: [
      '@timestamp',
      'date',
      'severity',
      'level',
      'location',
      ...dotted('error', 'kind', 'message', 'stack'),
    ],
    tracerKeys: ['dd', 'dd.trace_id', 'dd.span_id'],
    constant: () => ({ pid: platform.pid, hostname: platform.hostname() }),
    // It takes an id of 64 bits in decimal, and one of 128 in hexadecimal.
    trace: ({ traceId, spanId }) => ({
      dd: {
        trace_id: /^0{16}/.test(traceId) ? decimal(traceId) : traceId,
        span_id: spanId && decimal(spanId),
      },
    }),
    location: ({ file, line, column }) => ({ location: { file, line, column } }),
    failure: ({ type, message, stack }) => ({ error: { kind: type, message, stack } }),
  },
};

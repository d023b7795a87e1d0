import type { Context } from '@opentelemetry/api';
import type { LogRecord } from '@opentelemetry/api-logs';
import type { BackendHost, Entry, Reason } from '../../src/index';
import { lazy } from '../../src/support/lazy';

export const api = lazy((): typeof import('@opentelemetry/api') => require('@opentelemetry/api'));

type Data = Readonly<Record<string, unknown>>;
type Attributes = Record<string, string | number | boolean | string[]>;

/** Within each of OpenTelemetry's ranges, the reasons keep their order. */
const SEVERITIES: Readonly<Record<Reason, number>> = {
  TRACE: 1,
  ASSERT: 5,
  INFO: 9,
  NOTICE: 10,
  WARNING: 13,
  MISTAKE: 14,
  ERROR: 17,
  FAULT: 18,
  ALERT: 21,
  FAILURE: 22,
  PANIC: 23,
};

/** The span in which the report was made, which after a replay is not the active one, and the keys that are left. */
function spanOf(context: Data): [span: Context, rest: Data] {
  const { trace, isSpanContextValid, ROOT_CONTEXT } = api();
  const { trace_id: traceId, span_id: spanId, ...withFlags } = context;
  const { trace_flags: flags, ...rest } = withFlags;
  if (typeof traceId !== 'string' || typeof spanId !== 'string') return [ROOT_CONTEXT, context];
  const hasFlags = /^[\da-f]{1,2}$/i.test(String(scalar(flags)));
  const span = { traceId, spanId, traceFlags: hasFlags ? parseInt(String(flags), 16) : 0 };
  if (!isSpanContextValid(span)) return [ROOT_CONTEXT, context];
  return [trace.setSpanContext(ROOT_CONTEXT, span), hasFlags ? rest : withFlags];
}

function scalar(data: unknown): string | number | boolean {
  return typeof data === 'object' ? JSON.stringify(data) : (data as string | number | boolean);
}

function exceptionOf(cause: unknown): Attributes {
  if (cause === undefined) return {};
  const { type, message } = Object(cause) as Data;
  if (typeof message !== 'string') return { 'exception.message': String(scalar(cause)) };
  const stacks = [];
  for (let next = cause as Data | undefined; typeof next?.stack === 'string'; next = next.cause as Data) {
    stacks.push(next.stack);
  }
  return {
    ...(typeof type === 'string' && { 'exception.type': type }),
    'exception.message': message,
    ...(stacks.length > 0 && { 'exception.stacktrace': stacks.join('\nCaused by: ') }),
  };
}

/** A report as a log record. All that the application gave comes from `dataOf()`, so it holds no secret. */
export function recordOf(entry: Entry, host: BackendHost): LogRecord {
  const { location } = entry;
  const data = host.dataOf(entry);
  const [span, context] = spanOf(data.context ?? {});
  const values = Object.fromEntries(
    Object.entries(data.values ?? {}).map(([key, value]) => [`values.${key}`, scalar(value)]),
  );
  const attributes: Attributes = {
    // Plain text has no template apart from itself.
    'reasonlog.msgid': data.msgid ?? data.msg,
    ...(data.tags && { 'reasonlog.tags': [...data.tags] }),
    ...(location && { 'code.file.path': location.file, 'code.line.number': location.line }),
    ...exceptionOf(data.err),
  };
  for (const [key, value] of [...Object.entries(data.fields ?? {}), ...Object.entries(context)]) {
    const isTaken = (name: string): boolean => Object.hasOwn(attributes, name) || Object.hasOwn(values, name);
    let name = key === '' || key === '__proto__' ? `context.${key}` : key;
    while (isTaken(name)) name = `context.${name}`;
    attributes[name] = scalar(value);
  }
  return {
    timestamp: entry.time,
    severityNumber: SEVERITIES[entry.reason],
    severityText: entry.reason,
    body: data.msg,
    // The SDK keeps only so many, and drops the last.
    attributes: { ...attributes, ...values },
    context: span,
  };
}

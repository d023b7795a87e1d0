// An entry in the terms of OpenTelemetry's log data model, for the dispatcher types `otel` and `http`.
import type { Entry } from '../entry/entry';
import type { Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import type { Values } from '../value/values';
import type { EntryData } from './data';

type Scalar = string | number | boolean;
export type Attributes = Record<string, Scalar | string[]>;

/** The span in which a report was made. After a replay that is not the active one. */
export interface SpanIds {
  readonly traceId: string;
  readonly spanId: string;
  readonly traceFlags: number;
}

export interface OtelRecord {
  /** The name of the instrumentation scope. */
  readonly scope: string;
  readonly severityNumber: number;
  readonly severityText: Reason;
  readonly body: string;
  readonly attributes: Attributes;
  readonly span: SpanIds | undefined;
}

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

/** A valid id has this many hexadecimal digits, and not all of them are zero. */
function isId(id: unknown, digits: number): id is string {
  return typeof id === 'string' && id.length === digits && /^(?!0+$)[\da-f]+$/i.test(id);
}

/** The span that a context names, and the keys that are left. */
function spanOf(context: Values): [span: SpanIds | undefined, rest: Values] {
  const { trace_id: traceId, span_id: spanId, ...withFlags } = context;
  const { trace_flags: flags, ...rest } = withFlags;
  if (!isId(traceId, 32) || !isId(spanId, 16)) return [undefined, context];
  const hasFlags = /^[\da-f]{1,2}$/i.test(String(scalar(flags)));
  const span = { traceId, spanId, traceFlags: hasFlags ? parseInt(String(flags), 16) : 0 };
  return [span, hasFlags ? rest : withFlags];
}

export function scalar(data: unknown): Scalar {
  return typeof data === 'object' ? JSON.stringify(data) : (data as Scalar);
}

/** An error as `dataOf()` gives it, in parts. Its own fields are those such as `code` and `path`. */
interface ErrorParts {
  readonly type: unknown;
  readonly message: string;
  readonly stack: unknown;
  readonly fields: Values;
  /** The errors of an AggregateError, and the cause. */
  readonly inner: readonly unknown[];
}

function partsOf(error: unknown): ErrorParts | undefined {
  const { type, message, stack, cause, ...rest } = Object(error) as Values;
  if (typeof message !== 'string') return undefined;
  const causes = cause === undefined ? [] : [cause];
  // `errors` that is no list, as in a validator's error, is a field like any other.
  const { errors, ...fields } = rest;
  return Array.isArray(errors)
    ? { type, message, stack, fields, inner: [...(errors as unknown[]), ...causes] }
    : { type, message, stack, fields: rest, inner: causes };
}

/** A paragraph for each of these errors and all behind them: its stack, and then its fields as Node prints them. */
function innerStacks(errors: readonly unknown[]): string[] {
  return errors.flatMap((error) => {
    const parts = partsOf(error);
    if (typeof parts?.stack !== 'string') return String(scalar(error));
    const fields = Object.keys(parts.fields).length > 0 ? ` ${JSON.stringify(parts.fields)}` : '';
    return [parts.stack + fields, ...innerStacks(parts.inner)];
  });
}

function exceptionOf(cause: unknown): Attributes {
  if (cause === undefined) return {};
  const parts = partsOf(cause);
  if (!parts) return { 'exception.message': String(scalar(cause)) };
  const { type, message, stack, inner } = parts;
  const stacks = [typeof stack === 'string' ? stack : message, ...innerStacks(inner)];
  return {
    ...(typeof type === 'string' && { 'exception.type': type }),
    'exception.message': message,
    ...((typeof stack === 'string' || inner.length > 0) && {
      'exception.stacktrace': stacks.join('\nCaused by: '),
    }),
  };
}

/** The report's code, or else its cause's, where the semantic conventions have it; and the cause's own fields. */
function errorDetails(entry: Entry, cause: unknown): Attributes {
  const fields = partsOf(cause)?.fields ?? {};
  const code = entry.code ?? fields.code;
  return {
    ...(code != null && { 'error.type': String(scalar(code)) }),
    ...prefixed('exception', fields),
  };
}

function prefixed(prefix: string, data: Values): Attributes {
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [`${prefix}.${key}`, scalar(value)]));
}

/** All that the application gave comes from `data`, the result of `host.dataOf(entry)`, so it holds no secret. */
export function otelRecordOf(entry: Entry, data: EntryData): OtelRecord {
  const { location } = entry;
  const [span, context] = spanOf(data.context ?? {});
  const values = prefixed('values', data.values ?? {});
  const attributes: Attributes = {
    // Plain text has no template apart from itself.
    'reasonlog.msgid': data.msgid ?? data.msg,
    ...(data.tags && { 'reasonlog.tags': [...data.tags] }),
    ...(data.hint !== undefined && { 'reasonlog.hint': data.hint }),
    ...(data.field !== undefined && { 'reasonlog.field': data.field }),
    ...(location && { 'code.file.path': location.file, 'code.line.number': location.line }),
    ...exceptionOf(data.err),
  };
  for (const [key, value] of [...Object.entries(data.fields ?? {}), ...Object.entries(context)]) {
    const isTaken = (name: string): boolean => Object.hasOwn(attributes, name) || Object.hasOwn(values, name);
    let name = key === '' || key === '__proto__' ? `context.${key}` : key;
    while (isTaken(name)) name = `context.${name}`;
    attributes[name] = scalar(value);
  }
  // An application that sets `error.type` by itself keeps it.
  for (const [name, value] of Object.entries(errorDetails(entry, data.err))) attributes[name] ??= value;
  return {
    scope: entry.domain === DEFAULT_DOMAIN ? 'reasonlog' : entry.domain,
    severityNumber: SEVERITIES[entry.reason],
    severityText: entry.reason,
    body: data.msg,
    // Receivers keep only so many attributes, and drop the last.
    attributes: { ...attributes, ...values },
    span,
  };
}

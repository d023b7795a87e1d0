import type { Context } from '@opentelemetry/api';
import type { LogAttributes, LoggerProvider } from '@opentelemetry/api-logs';
import { __x, type Backend, type Dispatcher, dispatchers, type Entry, type Reason } from '../../src/index';

let loaded: typeof import('@opentelemetry/api') | undefined;
const api = (): typeof import('@opentelemetry/api') =>
  (loaded ??= require('@opentelemetry/api') as typeof import('@opentelemetry/api'));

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

function traceIds(): object | undefined {
  const span = api().trace.getActiveSpan()?.spanContext();
  if (!span || !api().isSpanContextValid(span)) return undefined;
  return {
    trace_id: span.traceId,
    span_id: span.spanId,
    trace_flags: span.traceFlags.toString(16).padStart(2, '0'),
  };
}

/** The span in which the report was made, which after a replay is not the active one. */
function spanOf({ trace_id: traceId, span_id: spanId, trace_flags: flags }: Entry['context']): Context {
  const { trace, ROOT_CONTEXT } = api();
  if (typeof traceId !== 'string' || typeof spanId !== 'string') return ROOT_CONTEXT;
  return trace.setSpanContext(ROOT_CONTEXT, {
    traceId,
    spanId,
    traceFlags: parseInt(String(flags), 16) || 0,
  });
}

function scalar(value: unknown): string | number | boolean {
  const isScalar = typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  return isScalar ? (value as string | number | boolean) : __x('{value}', { value }).untranslated();
}

function exceptionOf({ cause }: Entry): LogAttributes {
  if (cause === undefined) return {};
  const { name, message, stack } = Object(cause) as Partial<Error>;
  if (typeof message !== 'string') return { 'exception.message': String(scalar(cause)) };
  const stacks = new Set([stack]);
  for (
    let next = (cause as Error).cause as Error | undefined;
    next?.stack && !stacks.has(next.stack);
    next = next.cause as Error
  ) {
    stacks.add(next.stack);
  }
  const type = name === 'Error' ? (cause as Error).constructor.name : name;
  return {
    'exception.type': type,
    'exception.message': message,
    'exception.stacktrace': [...stacks].join('\nCaused by: '),
  };
}

function attributesOf(entry: Entry): LogAttributes {
  const { message, location, tags } = entry;
  const { trace_id, span_id, trace_flags, ...context } = entry.context;
  const hasLazy = Object.values(message.values).some((value) => typeof value === 'function');
  const computed = hasLazy ? message.toJSON().values : undefined;
  const values = Object.entries(message.values).map(
    ([key, value]) => [`values.${key}`, typeof value === 'function' ? computed?.[key] : value] as const,
  );
  const own = [...Object.entries(context), ...values].filter(([, value]) => value !== undefined);
  return {
    ...Object.fromEntries(own.map(([key, value]) => [key, scalar(value)])),
    'reasonlog.msgid': message.msgid,
    ...(tags.length > 0 && { 'reasonlog.tags': [...tags] }),
    ...(location && { 'code.file.path': location.file, 'code.line.number': location.line }),
    ...exceptionOf(entry),
  };
}

function createBackend(
  { provider: own, ...rest }: { provider?: LoggerProvider },
  dispatcher: Dispatcher,
): Backend {
  const [unknown] = Object.keys(rest);
  if (unknown)
    throw new TypeError(
      `dispatcher "${dispatcher.name}": unknown option "${unknown}"; the type otel adds provider`,
    );
  const provider = (): LoggerProvider & { forceFlush?(): Promise<void> } =>
    own ??
    (require('@opentelemetry/api-logs') as typeof import('@opentelemetry/api-logs')).logs.getLoggerProvider();
  provider(); // a missing package fails the open, not each report
  return {
    write(entry) {
      provider()
        .getLogger(entry.domain === 'default' ? 'reasonlog' : entry.domain)
        .emit({
          timestamp: entry.time,
          severityNumber: SEVERITIES[entry.reason],
          severityText: entry.reason,
          body: dispatcher.translate(entry),
          attributes: attributesOf(entry),
          context: spanOf(entry.context),
        });
    },
    flush: () => provider().forceFlush?.(),
  };
}

/**
 * Puts the active span's `trace_id`, `span_id` and `trace_flags` in each report's context, and adds the
 * dispatcher type `otel`, which sends to the Logs API. Returns what stops the ids.
 */
export function useOpenTelemetry(): () => void {
  api();
  dispatchers.register('otel', createBackend);
  return dispatchers.addContext(traceIds);
}

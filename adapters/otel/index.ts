/**
 * Sends reports to OpenTelemetry's SDK.
 * @module reasonlog/otel
 */
import { type Backend, type BackendHost, type Dispatcher, dispatchers } from '../../src/index';
import { isRecord, otelRecordOf, refuse } from '../../src/setup/for-adapters';
import { api, globalProvider, type Provider } from './api';
import { Feed } from './feed';

// A user's compiler can name a type only through an entry point that is part of the program.
export type {} from '../../src/index';

function traceIds(): object | undefined {
  const span = api().trace.getActiveSpan()?.spanContext();
  if (!span || !api().isSpanContextValid(span)) return undefined;
  return {
    trace_id: span.traceId,
    span_id: span.spanId,
    trace_flags: span.traceFlags.toString(16).padStart(2, '0'),
  };
}

/** Dispatchers that send to one provider share its room. */
const feeds = new WeakMap<Provider, Feed>();

function checkProvider(value: unknown, where: string): Provider {
  return isRecord(value) && typeof value.getLogger === 'function'
    ? (value as unknown as Provider)
    : refuse(where, value, 'a LoggerProvider');
}

function createBackend(options: { provider?: Provider }, _: Dispatcher, host: BackendHost): Backend {
  const feed = (): Feed => {
    const provider = options.provider ?? globalProvider();
    if (!feeds.has(provider)) feeds.set(provider, new Feed(provider));
    return feeds.get(provider) as Feed;
  };
  feed(); // a missing package fails the open, not each report
  host.declare({ confirms: true, reads: 'entry' });
  return {
    write(entry) {
      const { scope, span, ...fields } = otelRecordOf(entry, host.dataOf(entry));
      const { trace, ROOT_CONTEXT } = api();
      const context = span ? trace.setSpanContext(ROOT_CONTEXT, span) : ROOT_CONTEXT;
      feed().add({ scope, record: { ...fields, timestamp: entry.time, context }, host });
    },
    flush: () => feed().flush(),
    close: () => feed().forget(host),
  };
}

/**
 * Puts the active span's `trace_id`, `span_id` and `trace_flags` in each report's context, and adds the
 * dispatcher type `otel`, which sends to the Logs API. Returns a function that stops adding the ids.
 *
 * @example
 * ```ts
 * import { dispatchers } from 'reasonlog';
 * import { useOpenTelemetry } from 'reasonlog/otel';
 *
 * useOpenTelemetry();
 * dispatchers.open('otel', { type: 'otel', accept: 'INFO-' });
 * ```
 */
export function useOpenTelemetry(): () => void {
  api();
  dispatchers.register('otel', createBackend, { options: { provider: checkProvider } });
  return dispatchers.addContext(traceIds);
}

// OpenTelemetry's packages, which the application installs.
import type { LoggerProvider } from '@opentelemetry/api-logs';
import { lazy } from '../../src/setup/for-adapters';

export type Provider = LoggerProvider & { forceFlush?(): Promise<void> };

interface LogsApi {
  getLoggerProvider(): Provider;
}

export const api = lazy((): typeof import('@opentelemetry/api') => require('@opentelemetry/api'));

/** Where a global provider can be registered: in `api` from its version 1.10, and in `api-logs` by older SDKs. */
const logsApis = lazy((): [LogsApi, ...LogsApi[]] => {
  const { logs } = api() as { logs?: LogsApi };
  try {
    const older: LogsApi = require('@opentelemetry/api-logs').logs;
    return logs ? [logs, older] : [older];
  } catch (error) {
    if (logs) return [logs];
    throw error;
  }
});

/** Whether this is what the API hands out, in place of a provider or a logger, when no SDK is there to log to. */
export function isStandIn(providerOrLogger: object): boolean {
  return /^(Noop|Proxy)Logger(Provider)?$/.test(providerOrLogger.constructor?.name);
}

export function globalProvider(): Provider {
  const providers = logsApis().map((logs) => logs.getLoggerProvider());
  return providers.find((provider) => !isStandIn(provider)) ?? logsApis()[0].getLoggerProvider();
}

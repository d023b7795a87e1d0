import type { Reason } from '../entry/reasons';

export const LEVELS: Readonly<Record<Reason, string>> = {
  TRACE: 'trace',
  ASSERT: 'debug',
  INFO: 'info',
  NOTICE: 'info',
  WARNING: 'warn',
  MISTAKE: 'warn',
  ERROR: 'error',
  FAULT: 'error',
  ALERT: 'fatal',
  FAILURE: 'fatal',
  PANIC: 'fatal',
};

export const PINO_LEVELS: Readonly<Record<string, number>> = {
  trace: 10,
  debug: 20,
  info: 30,
  warn: 40,
  error: 50,
  fatal: 60,
};

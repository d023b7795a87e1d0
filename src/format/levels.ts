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

/** From 0 (emerg) to 7 (debug). */
export const SYSLOG_PRIORITIES: Readonly<Record<Reason, number>> = {
  TRACE: 7,
  ASSERT: 7,
  INFO: 6,
  NOTICE: 5,
  WARNING: 4,
  MISTAKE: 4,
  ERROR: 3,
  FAULT: 3,
  ALERT: 1,
  FAILURE: 0,
  PANIC: 2,
};

export const PINO_LEVELS: Readonly<Record<string, number>> = {
  trace: 10,
  debug: 20,
  info: 30,
  warn: 40,
  error: 50,
  fatal: 60,
};

import type { BackendType } from '../dispatch/backend';
import { lastResort } from '../dispatch/last-resort';
import type { Entry } from '../entry/entry';
import { gateOf } from '../entry/gates';
import { REASONS } from '../entry/reasons';
import { contextAndValues, type EntryData } from '../format/data';
import { avoiding } from '../format/fields';
import { LEVELS } from '../format/levels';
import { HAS_DESTINATION, ON_RETURN } from '../logger/returned';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { type Check, isRecord, refuse } from '../support/check';
import { hasBrand } from '../support/shared';
import { toError } from '../value/errors';
import type { Values } from '../value/values';

/** What pino, winston and console have in common. */
export interface HostLogger {
  info(...args: never[]): unknown;
  error(...args: never[]): unknown;
}

/** The options of the `logger` type. */
export interface LoggerTypeOptions {
  /** The host's pino or winston logger, or a console. */
  to: HostLogger;
}

type Method = (...args: unknown[]) => unknown;
type Host = Readonly<Record<string, unknown>>;

/** For each level, the names that a host may have for it, best first. */
const NAMES: Readonly<Record<string, readonly string[]>> = {
  trace: ['trace', 'silly', 'debug', 'info'],
  debug: ['debug', 'verbose', 'info'],
  info: ['info'],
  warn: ['warn', 'warning', 'error'],
  error: ['error'],
  fatal: ['fatal', 'crit', 'error'],
};

const to: Check<Host> = (value, where) =>
  isRecord(value) && typeof value.info === 'function' && typeof value.error === 'function'
    ? value
    : refuse(where, value, 'a pino or winston logger, or console');

/**
 * pino names an error by its constructor, and by its `name` only if it has none. A host without a serializer for
 * errors, as bunyan is at first, would write neither message nor stack but for `toJSON`.
 */
function errorOf(err: unknown): unknown {
  if (!isRecord(err) || typeof err.stack !== 'string') return err;
  const errors = Array.isArray(err.errors) ? err.errors.map(errorOf) : err.errors;
  const error = toError({ ...err, cause: errorOf(err.cause), errors });
  return Object.defineProperties(error, {
    constructor: { value: undefined },
    toJSON: { value: () => err },
  });
}

/** pino's `messageKey`, which it keeps under a symbol of its own, on the logger that children inherit from. */
function messageKeyOf(logger: object | null): string {
  if (logger === null) return 'msg';
  const key = Object.getOwnPropertySymbols(logger).find((symbol) => symbol.description === 'pino.messageKey');
  return key ? String(Reflect.get(logger, key)) : messageKeyOf(Reflect.getPrototypeOf(logger));
}

/** The keys that a host writes by itself, its constant ones included: pino's bindings, bunyan's and winston's. */
function keysOf(logger: Host, isWinston: boolean): string[] {
  const constant: unknown =
    typeof logger.bindings === 'function'
      ? (logger.bindings as Method)()
      : (logger.fields ?? logger.defaultMeta);
  return [
    ...(isWinston ? ['message', 'timestamp', 'splat'] : [messageKeyOf(logger), 'time', 'pid', 'hostname']),
    ...(isRecord(constant) ? Object.keys(constant) : []),
    'level',
  ];
}

/** Flat, as the users of these loggers write it, and clear of the keys that the host writes. */
function hostRecordOf(entry: Entry, data: EntryData, hostKeys: readonly string[]): Record<string, unknown> {
  const own: Values = {
    reason: entry.reason,
    ...(entry.domain !== DEFAULT_DOMAIN && { domain: entry.domain }),
    ...(data.tags && { tags: data.tags }),
    ...('err' in data && { err: data.err }),
  };
  const beside = (taken: readonly string[], given: Values): Values => {
    const rename = avoiding(taken);
    return Object.fromEntries(Object.entries(given).map(([key, value]) => [rename(key), value]));
  };
  const taken = [...hostKeys, ...Object.keys(own)];
  const fields = beside(taken, data.fields ?? {});
  const given = beside([...taken, ...Object.keys(fields)], contextAndValues(data));
  return Object.defineProperty({ ...fields, ...given, ...own }, ON_RETURN, { value: () => returned(entry) });
}

/** The other dispatchers have had it already. If there are none, it would be lost. */
function returned(entry: Entry): void {
  const takers = gateOf(entry.domain).routes[REASONS.indexOf(entry.reason)] ?? [];
  if (takers.every(({ type }) => type === 'logger')) lastResort(entry);
}

const OPTIONS = { to };

export const loggerType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  // The host has a level of its own.
  defaults: { accept: 'ALL' },
  factory(options, _, host) {
    const logger = to(options.to, `${host.where}.to`);
    // Looked up each time: pino replaces its methods when its level changes, and a console's get patched.
    const has = (name: string): boolean => typeof logger[name] === 'function';
    const call = (name: string, ...args: unknown[]): unknown => (logger[name] as Method)(...args);
    const levelOf = (entry: Entry, fits = has): string => NAMES[LEVELS[entry.reason]]?.find(fits) ?? 'error';

    if (!has('child')) {
      // console.trace() would add a stack.
      const fits = (name: string): boolean => name !== 'trace' && has(name);
      return { write: (entry, line) => void call(levelOf(entry, fits), line.replace(/\n$/, '')) };
    }
    host.declare({ reads: 'entry' });
    const isWinston = has('log') && 'transports' in logger;
    const hostKeys = keysOf(logger, isWinston);
    return {
      write(entry) {
        // A logger with its own destination has written its line already.
        if (entry.writeOwnLine && hasBrand(logger, HAS_DESTINATION)) return;
        const level = levelOf(entry);
        if (has('isLevelEnabled') && !call('isLevelEnabled', level)) return;
        const data = host.dataOf(entry);
        const record = hostRecordOf(entry, data, hostKeys);
        if (isWinston) {
          call('log', Object.assign(record, { level, message: data.msg }));
        } else {
          if ('err' in data) record.err = errorOf(data.err);
          call(level, record, data.msg);
        }
      },
    };
  },
};

// createLogger(): our options, and those of pino's that say nothing of where or how lines are written.
import { announce } from '../dispatch/announce';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { checkOptions, flag, record, text } from '../support/check';
import { platform } from '../support/platform';
import { membersOf } from '../value/members';
import { consoleCall } from './call';
import { checkLevel, STANDARD_LEVELS } from './levels';
import { type BaseLogger, rootLogger } from './logger';
import { addMethods, methodOf } from './methods';
import { isStream, Output, type Stream } from './output';
import { FOR_LINES, PLAIN, shapingOf } from './shaping';
import type { Logger, LoggerOptions } from './types';

const METHODS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'log'] as const;

const asGiven = (value: unknown): unknown => value;

const OPTIONS = {
  domain: text,
  context: record,
  // An empty one, as `LOG_LEVEL=` gives, counts as not given.
  level: (value: unknown, where: string) =>
    value === '' ? undefined : checkLevel(value, STANDARD_LEVELS, where),
  serializers: asGiven,
  msgPrefix: asGiven,
  redact: asGiven,
  name: text,
  base: (value: unknown, where: string) => (value ? record(value, where) : null),
  enabled: flag,
};

/** What serves in place of pino's and winston's other options. */
const MOVED: readonly (readonly [RegExp, string])[] = [
  [/^transports?$/, 'dispatchers.open() or "reasonlog/pino"'],
  [
    /^(format|formatters|messageKey|errorKey|nestedKey|timestamp|crlf)$/,
    'the dispatcher option "format" or "reasonlog/pino"',
  ],
  [/^mixin$/, 'dispatchers.addContext() or "reasonlog/pino"'],
  [/^hooks$/, 'dispatchers.filter() or "reasonlog/pino"'],
  [/^(customLevels|onChild|browser)$/, '"reasonlog/pino"'],
  [/^defaultMeta$/, 'the option "context"'],
];

/** Whether an option asks for what is so anyway, as `transport: isDev && pretty` does in production. */
function asksNothing(key: string, value: unknown): boolean {
  if (value === undefined) return true;
  if (Object.hasOwn(OPTIONS, key)) return false;
  if (key === 'timestamp') return value === true;
  if (key === 'browser') return platform.process !== undefined;
  return (
    value === false ||
    value === null ||
    (key === 'messageKey' && value === 'msg') ||
    (key === 'errorKey' && value === 'err')
  );
}

function checkedOptions(options: unknown): ReturnType<typeof checkOptions<typeof OPTIONS>> {
  const given = Object.entries(record(options, 'createLogger')).filter(
    ([key, value]) => !asksNothing(key, value),
  );
  for (const [key] of given) {
    const instead = MOVED.find(([names]) => names.test(key))?.[1];
    if (instead) throw new TypeError(`createLogger: unknown option "${key}"; use ${instead}`);
  }
  return checkOptions(Object.fromEntries(given), OPTIONS, 'createLogger');
}

/** 0.2.0 passed over a second argument, so one that cannot be used is announced and not refused. */
function streamOf(destination: unknown): Stream | undefined {
  if (isStream(destination)) return destination;
  if (destination != null)
    announce(
      'WARNING',
      'createLogger: the second argument has no write() and is not used; "reasonlog/pino" takes a path',
    );
  return undefined;
}

/** @internal */
export function newLogger(options: LoggerOptions, destination?: unknown): BaseLogger {
  const {
    domain = DEFAULT_DOMAIN,
    context = {},
    level,
    name,
    base,
    enabled,
    ...shaping
  } = checkedOptions(options);
  const stream = streamOf(destination);
  const ownBase =
    base === undefined ? { pid: platform.pid, hostname: platform.hostname() } : membersOf(base ?? {});
  const output =
    stream && new Output(stream, { messageKey: 'msg', errorKey: 'err' }, ownBase, STANDARD_LEVELS);
  const root = {
    family: { domain, output },
    levels: STANDARD_LEVELS,
    level: output && STANDARD_LEVELS.values.info,
    shaping: shapingOf(output ? FOR_LINES : PLAIN, shaping, 'createLogger'),
  };
  // A child's method that is passed on alone cannot tell whose it is. It logs as this one, without bindings or a level.
  const anonymous = rootLogger(root);
  addMethods(anonymous, {
    log: methodOf(anonymous, 'info', STANDARD_LEVELS.values.info as number, consoleCall),
  });
  const ownLevel = enabled === false ? Infinity : (level ?? root.level);
  const logger = rootLogger({ ...root, level: ownLevel }, {}, Object.getPrototypeOf(anonymous) as object);
  // As console's are, so that they can be passed on. A child is made too often for that.
  for (const method of METHODS) logger[method] = logger[method].bind(logger);
  logger.setBindings({
    ...ownBase,
    // In a dispatcher's line these two are the format's.
    ...(!output && { pid: undefined, hostname: undefined }),
    ...(name && { name }),
    ...membersOf(context),
  });
  return logger;
}

/**
 * A logger with pino's methods, whose calls are reports. Faulty options are all that it throws for.
 * With a `destination`, it writes pino's lines there, and not to the default console.
 * @example
 * const logger = createLogger({ level: 'debug' });
 * logger.child({ job: 3 }).info({ rows: 12 }, 'imported %s', 'orders.csv');
 */
export function createLogger(
  options: LoggerOptions = {},
  destination?: { write(line: string): unknown },
): Logger {
  return newLogger(options, destination);
}

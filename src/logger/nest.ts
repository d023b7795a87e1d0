import { type Location, skipTests } from '../entry/locations';
import { toError } from '../value/errors';
import { membersOf } from '../value/members';
import { failed, isError, isPlainObject } from '../value/values';
import type { Call } from './call';
import { newLogger } from './create';
import { STANDARD_LEVELS } from './levels';
import { methodOf } from './methods';
import type { LoggerOptions, NestLogger } from './types';

const METHODS = ['verbose', 'debug', 'log', 'warn', 'error', 'fatal'] as const;

const isStack = (value: unknown): value is string => typeof value === 'string' && /\n[ \t]+at \S/.test(value);

/** The error that a stack was taken from, as far as its text tells. */
function errorOf(stack: string): Error {
  const [, type = 'Error', message = ''] =
    /^(?:([\w$]+)(?: \[\w+\])?(?:: |(?=\n)))?([^]*?)(?:\n[ \t]+at |$)/.exec(stack) ?? [];
  return toError({ type, message, stack });
}

/** As Nest's own logger has it, a class stands for its name, and another function for its result. */
function resolved(message: unknown): unknown {
  if (typeof message !== 'function') return message;
  try {
    return /^class\b/.test(String(message)) ? message.name : (message as () => unknown)();
  } catch (error) {
    return failed('a function in place of a message', error);
  }
}

/** Nest passes a message, any more of them, perhaps a stack, and last the name of the class that logs. */
function nestCall(args: readonly unknown[]): Call {
  const last = args.at(-1);
  const context = args.length > 1 && typeof last === 'string' && !isStack(last) ? last : undefined;
  const words: unknown[] = [];
  let values: Record<string, unknown> = {};
  const given = [resolved(args[0]), ...args.slice(1, context === undefined ? undefined : -1)];
  for (const [index, value] of given.entries()) {
    if (isPlainObject(value)) values = { ...values, ...membersOf(value as object) };
    else if (isError(value) && values.err === undefined) values.err = value;
    else if (index > 0 && isStack(value)) values.err ??= errorOf(value);
    // A null after the message holds the place of the stack.
    else if (index === 0 ? value !== undefined : value != null) words.push(value);
  }
  if (words.length === 0 && typeof values.message === 'string') {
    words.push(values.message);
    delete values.message;
  }
  if (context !== undefined) {
    if ('context' in values) values._context = values.context;
    values.context = context;
  }
  // Nest has no placeholders.
  return { words: words.length > 1 && typeof words[0] === 'string' ? ['%s', ...words] : words, values };
}

/** Nest's `Logger` stands between the application and us. */
const isNestsLogger = ({ file }: Location): boolean =>
  /@nestjs[/\\]common[/\\]services[/\\]logger\.service/.test(file);

/**
 * A logger for NestJS. It takes the options of `createLogger()`.
 * @example
 * NestFactory.create(AppModule, { logger: nestLogger({ level: 'debug' }) });
 */
export function nestLogger(options: LoggerOptions = {}): NestLogger {
  const logger = newLogger(options);
  skipTests.add(isNestsLogger);
  const standard = Object.entries(STANDARD_LEVELS.values);
  const methods = standard.map(([name, value], index) => [
    METHODS[index],
    methodOf(logger, name, value, nestCall),
  ]);
  return {
    ...(Object.fromEntries(methods) as Omit<NestLogger, 'setLogLevels'>),
    setLogLevels(levels) {
      logger.level = standard[METHODS.findIndex((name) => levels.includes(name))]?.[0] ?? 'silent';
    },
  };
}

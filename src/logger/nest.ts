import { toError } from '../value/errors';
import { membersOf } from '../value/members';
import { failed, isError, isPlainObject } from '../value/values';
import type { Call } from './call';
import { NAMES } from './levels';
import { createLogger, methodOf } from './logger';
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

/** For `NestFactory.create(AppModule, { logger: nestLogger() })`. Takes the options of `createLogger()`. */
export function nestLogger(options?: LoggerOptions): NestLogger {
  const logger = createLogger(options);
  const methods = NAMES.map((level, index) => [METHODS[index], methodOf(level, nestCall).bind(logger)]);
  return {
    ...(Object.fromEntries(methods) as Omit<NestLogger, 'setLogLevels'>),
    setLogLevels(levels) {
      logger.level = NAMES[METHODS.findIndex((name) => levels.includes(name))] ?? 'silent';
    },
  };
}

// The methods that log, such as info().
import { bitOf } from '../entry/reasons';
import { trouble } from '../support/trouble';
import { Redaction } from '../value/redaction';
import { USUAL_SECRETS } from '../value/secrets';
import { type Call, pinoCall, type ReadCall } from './call';
import { reasonOf } from './levels';
import { logLine } from './line';
import { logReport } from './report';
import { type LoggerWithState, type Method, STATE, type State, thresholdIn } from './state';
import { joinWords } from './text';
import type { LogMethod } from './types';

/**
 * The method for a level. Children inherit it. Called without its logger, as in `promise.catch(logger.error)`, it
 * speaks for `owner`.
 */
export function methodOf(
  owner: LoggerWithState,
  name: string,
  value: number,
  read: ReadCall = pinoCall,
): LogMethod {
  const { family, levels } = owner[STATE];
  const { output, aroundCall } = family;
  const reason = reasonOf(value);
  const method: Method = { name, value, reason, bit: bitOf(reason), boundary: log };
  // A custom level with a standard name moves the method's threshold, and not the number in its lines.
  const rank = levels.values[name] ?? value;
  const loggerOf = (self: LoggerWithState | undefined): LoggerWithState =>
    self?.[STATE]?.family === family ? self : owner;

  function emit(logger: LoggerWithState, args: readonly unknown[]): void {
    try {
      if (output === undefined) return logReport(logger[STATE], method, read, args);
      logLine(
        logger,
        logger[STATE],
        output,
        method,
        read === pinoCall ? args : asPinoArguments(logger[STATE], read(args)),
      );
      if (name === 'fatal') output.streamOf(logger).flushSync?.();
    } catch (error) {
      trouble("a logger's call", error);
    }
  }

  function afterHook(this: LoggerWithState | undefined, ...args: unknown[]): void {
    emit(loggerOf(this), args);
  }

  function log(this: LoggerWithState | undefined, ...args: unknown[]): void {
    const logger = loggerOf(this);
    const threshold = thresholdIn(logger[STATE]);
    if (rank < threshold.value || (output === undefined && (threshold.gate.open & method.bit) === 0)) return;
    if (aroundCall) aroundCall.call(logger, args, afterHook, value);
    else emit(logger, args);
  }
  return log;
}

/** For a method whose arguments are not pino's, such as `log()`. */
function asPinoArguments({ shaping }: State, { values, words }: Call): unknown[] {
  return [values, joinWords(words, new Redaction(shaping.secrets ?? USUAL_SECRETS))];
}

/** Gives a logger methods that its children inherit. They are its own members too, so that `{ ...logger }` has them. */
export function addMethods(logger: object, methods: Record<string, LogMethod>): void {
  const inherited = Object.create(Object.getPrototypeOf(logger) as object) as object;
  Object.setPrototypeOf(logger, Object.assign(inherited, methods));
  Object.assign(logger, methods);
}

// "reasonlog/pino" in browsers and at the edge, where lines go to the console as objects.
import '../index';
import { STANDARD_LEVELS, standardLevelOf } from '../logger/levels';
import { isStream, type Stream, WANTS_METADATA } from '../logger/output';
import { stdSerializers } from '../logger/serializers';
import { record } from '../support/check';
import { needsNode } from '../support/platform';
import { NO_VALUES } from '../value/values';
import { multistream } from './multistream';
import { pinoLogger, prototypeOn, refuseLeftOut, symbols, version } from './options';
import { stdTimeFunctions } from './time';
import type { BrowserOptions, DestinationStream, Logger, LoggerOptions } from './types';

/** console.trace() would add a stack, and no console has `fatal`. */
const CONSOLE = {
  trace: 'debug',
  debug: 'debug',
  info: 'info',
  warn: 'warn',
  error: 'error',
  fatal: 'error',
} as const;

function consoleStream({ write }: BrowserOptions): Stream {
  const stream = {
    [WANTS_METADATA]: true,
    lastLevel: 0,
    write(line: string): void {
      const level = standardLevelOf(stream.lastLevel);
      const own = typeof write === 'function' ? write : write?.[level];
      if (own) own(JSON.parse(line) as object);
      else console[CONSOLE[level]](JSON.parse(line));
    },
  };
  return stream;
}

/** As in pino's own build for browsers, a logger has an emitter's methods and no events. */
const prototype = prototypeOn(
  Object.fromEntries(
    ['on', 'once', 'off', 'addListener', 'removeListener'].map((name) => [name, (): void => undefined]),
  ),
);

/** `transport` has no effect here, as in pino, so that one set of options serves the server and the page. */
function create(first?: LoggerOptions<string> | DestinationStream, second?: DestinationStream): Logger {
  const options: LoggerOptions<string> = isStream(first) ? {} : record(first ?? {}, 'pino');
  const { browser = {}, formatters, enabled } = options;
  refuseLeftOut(browser, 'pino.browser', {
    transmit: undefined,
    asObjectBindingsOnly: false,
    reportCaller: false,
  });
  const stream = [first, second].find(isStream) ?? consoleStream(browser);
  const own = {
    ...options,
    formatters: { ...formatters, ...browser.formatters },
    enabled: !browser.disabled && enabled,
  };
  return pinoLogger(own, { prototype, base: NO_VALUES, open: () => ({ stream }) }) as unknown as Logger;
}

export const destination = needsNode('pino.destination()');
export const transport = needsNode('pino.transport()');
export const levels = STANDARD_LEVELS;
const members = {
  destination,
  transport,
  multistream,
  levels,
  stdSerializers,
  stdTimeFunctions,
  symbols,
  version,
};
export const pino = Object.assign(create, members, { pino: create, default: create });

export { multistream, stdSerializers, stdTimeFunctions, symbols, version };
export default pino;

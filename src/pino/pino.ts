import { EventEmitter } from 'node:events';
import { STANDARD_LEVELS } from '../logger/levels';
import type { Stream } from '../logger/output';
import { stdSerializers } from '../logger/serializers';
import { record, refuse } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { hasMethods, isObject } from '../value/values';
import { destination, Destination } from './destination';
import { multistream } from './multistream';
import { pinoLogger, prototypeOn, type Runtime, symbols, version } from './options';
import { stdTimeFunctions } from './time';
import type * as Types from './types';

const transports = lazy((): typeof import('./transport') => require('./transport'));

const prototype = prototypeOn(EventEmitter.prototype);

/** All loggers share it, so that their lines keep their order. */
const standardOutput = lazy(() => destination(1));

const isStream = (value: unknown): value is Stream => isObject(value) && hasMethods(value, 'write');

function streamOf(to: unknown, options: Types.LoggerOptions<string>): Stream {
  const { transport, customLevels, useOnlyCustomLevels } = options;
  if (transport) {
    if (typeof to === 'string')
      throw new TypeError('pino: only one of option.transport or stream can be specified');
    if (isStream(transport))
      refuse('pino.transport', transport, 'its options here, or pino(options, stream)');
    const levels = customLevels && { ...(!useOnlyCustomLevels && STANDARD_LEVELS.values), ...customLevels };
    return transports().transport({ ...transport, ...(levels && { levels }) });
  }
  if (isStream(to)) return to;
  if (to)
    return destination(
      typeof to === 'object' && !(to instanceof URL)
        ? refuse('pino: the destination', to, 'a path, a descriptor, or an object with write()')
        : (to as string),
    );
  // A test or a process manager that has replaced `write` expects to see the lines.
  return Object.hasOwn(process.stdout, 'write') ? process.stdout : standardOutput();
}

function opened(stream: Stream): ReturnType<Runtime['open']> {
  if (!(stream instanceof Destination)) return { stream };
  const writeBytes = (line: Uint8Array): boolean => {
    const isUnpatched = stream.write === Destination.prototype.write;
    if (isUnpatched) stream.writeBytes(line);
    return isUnpatched;
  };
  return { stream, writeBytes };
}

/**
 * A logger that takes pino's options and writes pino's lines, by default to stdout.
 * @example
 * import pino from 'reasonlog/pino';
 * const logger = pino({ level: 'debug', redact: ['user.password'] }, 'app.log');
 * logger.child({ job: 3 }).info({ rows: 12 }, 'imported');
 */
export function pino<Custom extends string = never, Only extends boolean = boolean>(
  optionsOrDestination?: Types.LoggerOptions<Custom, Only> | Types.DestinationStream | string,
  destination?: Types.DestinationStream | string | number,
): Types.Logger<Custom, Only> {
  const first = optionsOrDestination ?? {};
  const [options, to] =
    typeof first === 'string' || isStream(first) ? [{}, first] : [record(first, 'pino'), destination];
  const base = { pid: platform.pid, hostname: platform.hostname() };
  const logger = pinoLogger(options, { prototype, base, open: () => opened(streamOf(to, options)) });
  return logger as unknown as Types.Logger<Custom, Only>;
}

Object.assign(pino, {
  destination,
  transport: (options: Types.TransportOptions) => transports().transport(options),
  multistream,
  levels: STANDARD_LEVELS,
  stdSerializers,
  stdTimeFunctions,
  symbols,
  version,
  pino,
  default: pino,
});

// eslint-disable-next-line @typescript-eslint/no-namespace -- pino's users write `pino.Logger`.
export declare namespace pino {
  export const destination: typeof import('./destination').destination;
  export const transport: typeof import('./transport').transport;
  export const multistream: typeof import('./multistream').multistream;
  /** The standard levels: numbers by name, and names by number. */
  export const levels: Types.LevelMapping;
  /** pino's serializers for errors, requests and responses. */
  export const stdSerializers: Types.StdSerializers;
  export const stdTimeFunctions: typeof import('./time').stdTimeFunctions;
  export const symbols: typeof import('./options').symbols;
  /** The release of pino whose behaviour this is. */
  export const version: string;
  export { pino, pino as default };

  export type BaseLogger = Types.BaseLogger;
  export type Bindings = Types.Bindings;
  export type ChildLoggerOptions<Custom extends string = never> = Types.ChildLoggerOptions<Custom>;
  export type DestinationStream = Types.DestinationStream;
  export type Level = Types.Level;
  export type LevelChangeEventListener = Types.LevelChangeEventListener;
  export type LevelMapping = Types.LevelMapping;
  export type LevelOrString = Types.LevelWithSilentOrString;
  export type LevelWithSilent = Types.LevelWithSilent;
  export type LevelWithSilentOrString = Types.LevelWithSilentOrString;
  export type LogDescriptor = Types.Bindings;
  export type LogEvent = Types.LogEvent;
  export type LogFn = Types.LogFn;
  export type Logger<Custom extends string = never, Only extends boolean = boolean> = Types.Logger<
    Custom,
    Only
  >;
  export type LoggerOptions<
    Custom extends string = never,
    Only extends boolean = boolean,
  > = Types.LoggerOptions<Custom, Only>;
  export type MultiStreamOptions = Types.MultiStreamOptions;
  export type MultiStreamRes = import('./multistream').MultiStream;
  export type redactOptions = Types.RedactOptions;
  export type SerializedError = Types.SerializedError;
  export type SerializedRequest = Types.SerializedRequest;
  export type SerializedResponse = Types.SerializedResponse;
  export type SerializerFn = Types.SerializerFn;
  export type StreamEntry<Name = Types.Level> = Types.StreamEntry<Name>;
  export type TimeFn = () => string;
  export type TransportMultiOptions<Options = Types.Bindings> = Types.TransportMultiOptions<Options>;
  export type TransportPipelineOptions<Options = Types.Bindings> = Types.TransportPipelineOptions<Options>;
  export type TransportSingleOptions<Options = Types.Bindings> = Types.TransportSingleOptions<Options>;
  export type TransportTargetOptions<Options = Types.Bindings> = Types.TransportTargetOptions<Options>;
}

/**
 * Stands in for the package pino. The function `pino` is the default export.
 * @module reasonlog/pino
 */
import { EventEmitter } from 'node:events';
import { STANDARD_LEVELS } from '../logger/levels';
import { isStream, type Stream } from '../logger/output';
import { stdSerializers } from '../logger/serializers';
import { record, refuse } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { isObject } from '../value/values';
import { destination, Destination } from './destination';
import { multistream } from './multistream';
import { pinoLogger, prototypeOn, type Runtime, symbols, version } from './options';
import { stdTimeFunctions } from './time';
import * as Types from './types';

const transports = lazy((): typeof import('./transport') => require('./transport'));

const prototype = prototypeOn(EventEmitter.prototype);

/** All loggers share it, so that their lines keep their order. */
const standardOutput = lazy(() => destination(1));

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
  if (isObject(to) && !(to instanceof URL))
    refuse('pino: the destination', to, 'a path, a descriptor, or an object with write()');
  if (to) return destination(to as string | number | URL);
  // A test or a process manager that has replaced `write` expects to see the lines.
  return Object.hasOwn(process.stdout, 'write') ? process.stdout : standardOutput();
}

/** Our own destination takes a line as bytes, unless a test has replaced its `write()` to see the text. */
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
  /**
   * A file or a descriptor to log to; by default stdout. Lines are collected until the end of the event loop's turn,
   * unless `sync` is set, and none is lost when the process exits.
   * @example
   * const logger = pino(pino.destination({ dest: 'logs/app.log', sync: true }));
   */
  export function destination(
    to?: string | number | URL | Types.DestinationOptions | NodeJS.WritableStream,
  ): Types.Destination;
  /**
   * A destination that hands the lines to transports. `pino/file` is built in. Any other target is a package or a
   * module of the application's, and runs in a worker thread.
   * @example
   * const logger = pino(pino.transport({ target: 'pino-pretty', options: { colorize: true } }));
   */
  export function transport<Options = Types.Bindings>(
    options: Types.TransportOptions<Options>,
  ): Types.Transport;
  /**
   * One destination made of several. A stream takes `info` and above unless it has a `level`.
   * @example
   * pino({ level: 'debug' }, pino.multistream([{ stream: process.stdout, level: 'debug' }, pino.destination('app.log')]));
   */
  export function multistream<Name = Types.Level>(
    streams:
      | Types.DestinationStream
      | Types.StreamEntry<Name>
      | readonly (Types.DestinationStream | Types.StreamEntry<Name>)[],
    options?: Types.MultiStreamOptions,
  ): Types.MultiStreamRes<Name>;
  /** The standard levels: numbers by name, and names by number. */
  export const levels: Types.LevelMapping;
  /** pino's serializers for errors, requests and responses. */
  export const stdSerializers: Types.StdSerializers;
  /** The values that pino offers for the option `timestamp`. */
  export const stdTimeFunctions: Record<
    'epochTime' | 'unixTime' | 'isoTime' | 'isoTimeNano' | 'nullTime',
    Types.TimeFn
  >;
  /** Those of pino's symbols that other packages and applications use. */
  export const symbols: Record<
    | `${'serializers' | 'stream' | 'messageKey' | 'errorKey' | 'chindings' | 'stringify'}Sym`
    | 'needsMetadataGsym',
    symbol
  >;
  /** The release of pino whose behaviour this is. */
  export const version: string;
  export { pino, pino as default };

  export import BaseLogger = Types.BaseLogger;
  export import Bindings = Types.Bindings;
  export import BrowserOptions = Types.BrowserOptions;
  export import ChildLoggerOptions = Types.ChildLoggerOptions;
  export import Destination = Types.Destination;
  export import DestinationOptions = Types.DestinationOptions;
  export import DestinationStream = Types.DestinationStream;
  export import Formatters = Types.Formatters;
  export import Level = Types.Level;
  export import LevelChangeEventListener = Types.LevelChangeEventListener;
  export import LevelMapping = Types.LevelMapping;
  export import LevelOrString = Types.LevelOrString;
  export import LevelWithSilent = Types.LevelWithSilent;
  export import LevelWithSilentOrString = Types.LevelWithSilentOrString;
  export import LogDescriptor = Types.LogDescriptor;
  export import LogEvent = Types.LogEvent;
  export import LogFn = Types.LogFn;
  export import Logger = Types.Logger;
  export import LoggerExtras = Types.LoggerExtras;
  export import LoggerOptions = Types.LoggerOptions;
  export import MultiStreamOptions = Types.MultiStreamOptions;
  export import MultiStreamRes = Types.MultiStreamRes;
  export import redactOptions = Types.redactOptions;
  export import SerializedError = Types.SerializedError;
  export import SerializedRequest = Types.SerializedRequest;
  export import SerializedResponse = Types.SerializedResponse;
  export import SerializerFn = Types.SerializerFn;
  export import StdSerializers = Types.StdSerializers;
  export import StreamEntry = Types.StreamEntry;
  export import TimeFn = Types.TimeFn;
  export import Transport = Types.Transport;
  export import TransportBaseOptions = Types.TransportBaseOptions;
  export import TransportMultiOptions = Types.TransportMultiOptions;
  export import TransportOptions = Types.TransportOptions;
  export import TransportPipelineOptions = Types.TransportPipelineOptions;
  export import TransportSingleOptions = Types.TransportSingleOptions;
  export import TransportTargetOptions = Types.TransportTargetOptions;
  export import WriteFn = Types.WriteFn;
}

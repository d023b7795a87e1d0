// The types of reasonlog/pino. They have pino's names and shapes, so that each fits where the other is asked for.
/* eslint-disable @typescript-eslint/no-explicit-any -- where pino's types have `any`, code written for them needs it. */
import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { WorkerOptions } from 'node:worker_threads';

/** The name of a standard level. */
export type Level = 'fatal' | 'error' | 'warn' | 'info' | 'debug' | 'trace';
/** A standard level, or `silent` for none. */
export type LevelWithSilent = Level | 'silent';
/** The same, or a custom level. */
export type LevelWithSilentOrString = LevelWithSilent | (string & {});
/** A standard or a custom level. */
export type LevelOrString = Level | (string & {});
/** A line, parsed. */
export type LogDescriptor = Record<string, any>;
/** Gives the piece of a line that holds the time. */
export type TimeFn = () => string;
/** Takes a line as an object, in a browser. */
export type WriteFn = (line: object) => void;
/** Values that each line of a logger has. */
export type Bindings = Record<string, any>;
/** Gives what is logged in place of a value. */
export type SerializerFn = (value: any) => any;

/** Level numbers by name, and names by number. */
export interface LevelMapping {
  values: Record<string, number>;
  labels: Record<number, string>;
}

/** `(message, ...args)` or `(values, message?, ...args)`, where the values may be an Error. */
export interface LogFn {
  (message: string, ...args: any[]): void;
  (values: unknown, message?: string, ...args: any[]): void;
}

/** Is told the new level and its number, then the earlier ones, and the logger. */
export type LevelChangeEventListener = (
  level: LevelWithSilentOrString,
  value: number,
  levelBefore: LevelWithSilentOrString,
  valueBefore: number,
  logger: Logger,
) => void;

/** The level, and a method for each standard one. */
export interface BaseLogger extends Record<LevelWithSilent, LogFn> {
  /** Nothing below it is logged. A child follows its parent until it is given its own. */
  level: LevelWithSilentOrString;
  /** What is put in front of each message. */
  readonly msgPrefix: string | undefined;
}

/** What a logger has beside its level and its methods for logging. */
export interface LoggerExtras<Custom extends string = never> extends EventEmitter {
  /** The release of pino whose behaviour this is. */
  readonly version: string;
  /** Its levels, the custom ones included. */
  levels: LevelMapping;
  /** The number of its level. */
  levelVal: number;
  /** Is called with each new child. */
  onChild: (child: Logger<Custom>) => void;
  /** A logger that adds `bindings` to each line. */
  child<Added extends string = never>(
    bindings: Bindings,
    options?: ChildLoggerOptions<Added>,
  ): Logger<Custom | Added>;
  /** A copy of its bindings and its parents', without `pid` and `hostname`. */
  bindings(): Bindings;
  /** Adds bindings to this logger. */
  setBindings(bindings: Bindings): void;
  /** Whether a call of that level would be logged. */
  isLevelEnabled(level: LevelWithSilentOrString): boolean;
  /** Flushes its destination, and then calls `done`. */
  flush(done?: (error?: Error) => void): void;
  /** pino's types declare this, and its loggers do not have it. Neither do ours. */
  useLevelLabels: boolean;
}

/** A logger of reasonlog/pino. As in pino, `customLevels` and `useOnlyCustomLevels` are only there for the compiler. */
export type Logger<Custom extends string = never, Only extends boolean = boolean> = BaseLogger &
  LoggerExtras<Custom> & { customLevels: Record<Custom, number>; useOnlyCustomLevels: Only } & {
    [Name in Exclude<Level, Custom>]: Only extends true ? never : LogFn;
  } & Record<Custom, LogFn>;

/** Which values are hidden, and how. */
export interface redactOptions {
  /** Exact paths from the top of the line, such as `req.headers["x-key"]` or `users[*].password`. */
  paths: string[];
  /** What is written in their place, or a function that gives it. Default `[Redacted]`. */
  censor?: string | ((value: any, path: string[]) => unknown);
  /** Leaves their keys out. Default: false. */
  remove?: boolean;
}

/** Functions that rewrite parts of the line. */
export interface Formatters {
  /** Gives the first members of the line. Default: `{ level: number }`. A child's has no effect, as in pino. */
  level?: (label: string, number: number) => object;
  /** Rewrites this logger's own bindings. Children do not inherit it. */
  bindings?: (bindings: Bindings) => object;
  /** Rewrites the values of each call, before the serializers see them. */
  log?: (values: Bindings) => Bindings;
}

/** What a child does otherwise than its parent. */
export interface ChildLoggerOptions<Custom extends string = never> {
  /** The lowest level that is logged. Default: `info`, and for a child its parent's. */
  level?: LevelWithSilentOrString;
  /** By key, a function whose result is logged in place of a top-level value or binding. Default: one for `err`. */
  serializers?: Record<string, SerializerFn>;
  /** More levels, by name and number. Each becomes a method. Default: none. */
  customLevels?: Record<Custom, number>;
  /** Functions that rewrite parts of the line. Default: none. */
  formatters?: Formatters;
  /** The paths to hide. A child's take the place of its parent's. Default: none but credentials. */
  redact?: string[] | redactOptions;
  /** Put in front of each message, after the parent's. Default: none. */
  msgPrefix?: string;
}

/** What pino's `browser.transmit` sends. */
export interface LogEvent {
  ts: number;
  messages: any[];
  bindings: Bindings[];
  level: { label: string; value: number };
}

/** The options for browsers and edge runtimes. On Node they have no effect, as in pino. */
export interface BrowserOptions {
  /** Gets each line as an object: one function, or one for each level. Default: the console's methods. */
  write?: WriteFn | Record<string, WriteFn>;
  /** Logs nothing. Default: false. */
  disabled?: boolean;
  /** Take the place of the logger's `formatters`. Default: those. */
  formatters?: Omit<Formatters, 'bindings'>;
  /** A line is always an object. */
  asObject?: boolean;
  /** The serializers always run. */
  serialize?: boolean | string[];
  /** Refused in a browser. The dispatcher type `http` sends logs to a server. */
  transmit?: { level?: string; send: (level: Level, event: LogEvent) => void };
  /** Refused in a browser. */
  asObjectBindingsOnly?: boolean;
  /** Refused in a browser. */
  reportCaller?: boolean;
}

/** The options of `pino()`. */
export interface LoggerOptions<
  Custom extends string = never,
  Only extends boolean = boolean,
> extends ChildLoggerOptions<Custom> {
  /** The binding `name`. Default: none. */
  name?: string;
  /** What each line has after its time; `null` for nothing. Default: `pid` and `hostname`. */
  base?: Bindings | null;
  /** `false` is the level `silent`. Default: true. */
  enabled?: boolean;
  /** Leaves the standard levels out. Default: false. */
  useOnlyCustomLevels?: Only;
  /** `false`, or a function that gives a piece such as `,"time":1`. Default: milliseconds under `time`. */
  timestamp?: boolean | TimeFn;
  /** The key of the message. Default `msg`. */
  messageKey?: string;
  /** The key of an Error that is logged in first place. Default `err`. */
  errorKey?: string;
  /** A key under which the values of each call are put. Default: they stand at the top. */
  nestedKey?: string;
  /** Ends lines with CR LF. Default: false. */
  crlf?: boolean;
  /** Gives more values for each line. The call's own win. Default: none. */
  mixin?: (values: object, level: number, logger: Logger<NoInfer<Custom>>) => object;
  /** Joins a call's values and the mixin's. Default: the call's are assigned to the mixin's. */
  mixinMergeStrategy?: (values: object, mixed: object) => object;
  /** Functions around each call and each line. Default: none. */
  hooks?: {
    /** Runs in place of each call that is at or above the level. It logs by `method.apply(this, args)`. */
    logMethod?: (this: Logger, args: Parameters<LogFn>, method: LogFn, level: number) => void;
    /** Rewrites each finished line on its way to the destination. */
    streamWrite?: (line: string) => string;
  };
  /** Is called with each new child. Default: none. */
  onChild?: (child: Logger<NoInfer<Custom>>) => void;
  /** The options of `pino.transport()`, whose result is then the destination. Default: none. */
  transport?: TransportOptions;
  /** How deep a value is shown if it holds a cycle. Default 5. */
  depthLimit?: number;
  /** How many members of each object or list are shown in a value that holds a cycle. Default 100. */
  edgeLimit?: number;
  /** For browsers and edge runtimes. */
  browser?: BrowserOptions;
  /** Has no effect, as in pino: no value makes a call throw. */
  safe?: boolean;
}

/** Anything that takes lines. */
export interface DestinationStream {
  write(line: string): void;
}

/** The options of `pino.destination()`. */
export interface DestinationOptions {
  /** A path or a descriptor. Missing folders are made. Default: stdout. */
  dest?: string | number | URL;
  /** The same as `dest`. */
  fd?: string | number;
  /** Writes each line before the call returns, unless `minLength` is given. Default: at the end of the turn. */
  sync?: boolean;
  /** `false` empties the file first. Default: true. */
  append?: boolean;
  /** The file's permissions, such as `0o640`. Default: by the umask. */
  mode?: number | string;
  /** Missing folders are made in any case. */
  mkdir?: boolean;
  /** Any length above 0 collects lines, until 64 kB are there or the event loop's turn ends. */
  minLength?: number;
  /** Not needed: at most 16 MB wait, and what is dropped beyond that is counted. */
  maxLength?: number;
  /** Not needed: collected lines are written 64 kB at a time. */
  maxWrite?: number;
  /** Not needed: no line waits for longer than the event loop's turn. */
  periodicFlush?: number;
}

/** What `pino.destination()` gives. It emits `ready`, `error` and `close`. */
export interface Destination extends EventEmitter {
  write(line: string): boolean;
  /** Calls `done` when all lines have left the process. */
  flush(done?: (error?: Error) => void): void;
  /** Writes the lines that have been collected. */
  flushSync(): void;
  /** Opens the file anew after something else has moved it, or goes on in another file. */
  reopen(file?: string): void;
  /** Writes what is left, and closes a file. */
  end(): void;
  /** The same as `end()`: no line is thrown away. */
  destroy(): void;
}

/** What `pino.multistream()` gives. */
export interface MultiStreamRes<Name = Level> extends DestinationStream {
  /** Lowest level first. */
  readonly streams: readonly { stream: DestinationStream; level: number; id: number }[];
  /** The lowest level that any stream takes. */
  readonly minLevel: number;
  /** The id of the stream that was added last, for `remove()`. */
  readonly lastId: number;
  add(stream: DestinationStream | StreamEntry<Name | Level | number>): this;
  remove(id: number): this;
  /** The same streams, all at this level. */
  clone(level: Name | Level | number): MultiStreamRes<Name>;
  /** Each of these three is passed on to the streams. */
  flush(done?: (error?: Error) => void): void;
  flushSync(): void;
  end(): void;
}

/** A stream of `pino.multistream()`. */
export interface StreamEntry<Name = Level> {
  stream: DestinationStream;
  /** The lowest level that it takes. Default `info`. */
  level?: Name;
}

/** The options of `pino.multistream()`. */
export interface MultiStreamOptions {
  /** The numbers of custom levels that the streams name. Default: none. */
  levels?: Record<string, number>;
  /** Gives a line only to the streams of the highest level that it reaches. Default: false. */
  dedupe?: boolean;
}

/** What all forms of a transport's options have. */
export interface TransportBaseOptions<Options = Bindings> {
  /** What the target is called with. It is copied to a thread, so it can hold no functions. Default: none. */
  options?: Options;
  /** Makes each call wait until the transport has taken its line. It is not read inside `targets`. Default: false. */
  sync?: boolean;
  /** For the thread. With `autoEnd: false`, the application ends the transport itself. Default: none. */
  worker?: WorkerOptions & { autoEnd?: boolean };
}

/** One transport. */
export interface TransportSingleOptions<Options = Bindings> extends TransportBaseOptions<Options> {
  /** `pino/file`, a package, or the path or URL of a module. */
  target: string;
}

/** One of several transports. */
export interface TransportTargetOptions<Options = Bindings> extends TransportSingleOptions<Options> {
  /** The lowest level that it takes. Default `info`. */
  level?: LevelWithSilentOrString;
}

/** Transports that each hand their output to the next. */
export interface TransportPipelineOptions<Options = Bindings> extends TransportBaseOptions<Options> {
  pipeline: TransportSingleOptions<Options>[];
  /** Among several targets, the lowest level that it takes. Default `info`. */
  level?: LevelWithSilentOrString;
}

/** Several transports side by side. */
export interface TransportMultiOptions<Options = Bindings>
  extends TransportBaseOptions<Options>, MultiStreamOptions {
  targets: readonly (TransportTargetOptions<Options> | TransportPipelineOptions<Options>)[];
}

/** The options of `pino.transport()`. */
export type TransportOptions<Options = Bindings> =
  TransportSingleOptions<Options> | TransportMultiOptions<Options> | TransportPipelineOptions<Options>;

/** What `pino.transport()` gives. It emits `ready`, `error` and `close`. */
export interface Transport extends EventEmitter, DestinationStream {
  /** Calls `done` when the transports have taken all lines. */
  flush(done?: (error?: Error) => void): void;
  /** Waits until they have. */
  flushSync(): void;
  /** Ends the transports. That happens by itself when the process exits. */
  end(): void;
  /** Makes its threads keep the process alive. */
  ref(): void;
  /** Lets the process end while they run, as it may by default. */
  unref(): void;
}

/** An error as a line has it. `raw` is not written. */
export interface SerializedError extends Record<string, any> {
  type: string;
  message: string;
  stack: string;
  raw: Error;
}

/** A request as a line has it. `raw` is not written. */
export interface SerializedRequest {
  id: string | undefined;
  method: string;
  url: string;
  query: Record<string, string>;
  params: Record<string, string>;
  headers: Record<string, string>;
  remoteAddress: string;
  remotePort: number;
  raw: IncomingMessage;
}

/** A response as a line has it. `raw` is not written. */
export interface SerializedResponse {
  statusCode: number;
  headers: Record<string, string>;
  raw: ServerResponse;
}

/** pino's serializers. */
export interface StdSerializers {
  /** Joins the causes to the message and the stack. */
  err: (error: Error) => SerializedError;
  /** Keeps each cause as an object under `cause`. */
  errWithCause: (error: Error) => SerializedError;
  req: (request: IncomingMessage) => SerializedRequest;
  res: (response: ServerResponse) => SerializedResponse;
  mapHttpRequest: (request: IncomingMessage) => { req: SerializedRequest };
  mapHttpResponse: (response: ServerResponse) => { res: SerializedResponse };
  /** Each of these gives a serializer that hands the standard one's result to yours. */
  wrapErrorSerializer: (custom: (error: SerializedError) => unknown) => SerializerFn;
  wrapRequestSerializer: (custom: (request: SerializedRequest) => unknown) => SerializerFn;
  wrapResponseSerializer: (custom: (response: SerializedResponse) => unknown) => SerializerFn;
}

import type { RedactOption } from '../value/redact-rules';

/**
 * `(message, ...args)` or `(values, message?, ...args)`, where the values may be an Error and the message
 * may be a Message. `args` fill `%s`, `%d`, `%i`, `%f`, `%j`, `%o` and `%O`.
 */
export type LogMethod = (...args: unknown[]) => void;

/** By key, what is logged in place of a top-level value or binding. */
// A serializer knows what its key holds, and the compiler cannot.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Serializers = Readonly<Record<string, (value: any) => unknown>>;

/** The options that a logger and its children have in common. */
type SharedOptions = {
  /** `trace`, `debug`, `info`, `warn`, `error`, `fatal` or `silent`. Default: the parent's, or what the dispatchers take. */
  level?: string;
  /** Added to the parent's. */
  serializers?: Serializers;
  /** Put in front of each message, after the parent's. */
  msgPrefix?: string;
  /** What no dispatcher gets to see, in addition to the parent's. Written like the dispatcher option. Default: nothing. */
  redact?: RedactOption;
};

/** What a child does otherwise than its parent. */
export interface ChildOptions extends SharedOptions {
  /** More levels, by name and number. Each is a method of the child, and reports with the nearest reason. */
  customLevels?: Readonly<Record<string, number>>;
  /** pino's: `bindings` rewrites the child's own bindings, and `log` the values of each call. `level` has no effect. */
  formatters?: {
    bindings?(bindings: object): object;
    log?(values: object): object;
    level?(label: string, number: number): object;
  };
}

/** The options of `createLogger()`. */
export interface LoggerOptions extends SharedOptions {
  /** The text domain of its reports. */
  domain?: string;
  /** Its first bindings. */
  context?: object;
  /** pino's: the binding `name`. */
  name?: string;
  /** pino's: more bindings. Whether a line has `pid` and `hostname` is up to its format. */
  base?: object | null | false;
  /** pino's: `false` is the level `silent`. */
  enabled?: boolean;
}

/** pino's methods, and console's `log`. None of them throws. */
export interface Logger {
  /** Reports a TRACE. */
  trace: LogMethod;
  /** Reports an ASSERT. */
  debug: LogMethod;
  /** Reports a NOTICE. */
  info: LogMethod;
  /** Reports a WARNING. */
  warn: LogMethod;
  /** Reports an ERROR that is not fatal. */
  error: LogMethod;
  /** Reports an ALERT. */
  fatal: LogMethod;
  /** Does nothing. */
  silent: LogMethod;
  /** Reports a NOTICE whose text is all its arguments, as `console.log()` prints them. */
  log: (...args: unknown[]) => void;
  /**
   * Nothing below it is reported, and dispatchers without a level of their own take all from it up. Until it is
   * set, it is the parent's, or the lowest that a dispatcher takes.
   */
  level: string;
  /** pino's number for `level`. */
  readonly levelVal: number;
  /** pino's numbers by name, and names by number. */
  readonly levels: { readonly values: Record<string, number>; readonly labels: Record<number, string> };
  /** Its own and its parents'. */
  readonly serializers: Serializers;
  /** Its own after its parents'. */
  readonly msgPrefix: string | undefined;
  /** Whether anything would take a call of that level now. */
  isLevelEnabled(level: string): boolean;
  /** A logger that adds `bindings` to the context of each report. */
  child(bindings: object, options?: ChildOptions): Logger;
  /** A copy of its own bindings and its parents'. */
  bindings(): Record<string, unknown>;
  /** Adds bindings to this logger. */
  setBindings(bindings: object): void;
  /** Flushes all dispatchers, and then calls `done`. */
  flush(done?: (error?: Error) => void): void;
}

/** NestJS's `LoggerService`. */
export interface NestLogger {
  verbose(message: unknown, ...rest: unknown[]): void;
  debug(message: unknown, ...rest: unknown[]): void;
  log(message: unknown, ...rest: unknown[]): void;
  warn(message: unknown, ...rest: unknown[]): void;
  error(message: unknown, ...rest: unknown[]): void;
  fatal(message: unknown, ...rest: unknown[]): void;
  /** Sets the level to the lowest of these. */
  setLogLevels(levels: readonly string[]): void;
}

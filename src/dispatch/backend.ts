// The one interface between a dispatcher and its back-end, for the built-in types and the application's alike.
import type { Entry } from '../entry/entry';
import type { EntryData } from '../format/data';
import type { Checked, Checks } from '../support/check';
import type { Dispatcher, DispatcherOptions } from './dispatcher';

/** Where a dispatcher's records go. No other member of it is ever read. */
export interface Backend {
  /**
   * Called once a report, in order. The entry is filtered and redacted, and may be kept; `line` is its
   * formatted record. It counts as written when this returns or its promise is fulfilled. Throwing or
   * rejecting drops it, which is announced, and harms neither the caller nor other dispatchers.
   */
  write(entry: Entry, line: string): void | PromiseLike<unknown>;
  /** Settles when all that it was given has left the process. Also called when the program runs out of work. */
  flush?(): void | PromiseLike<unknown>;
  /**
   * Called once, after the last write and a flush. What still waits when it has settled is dropped. One that
   * `confirms` and is replaced, not closed, first gets the time to write what waits.
   */
  close?(): void | PromiseLike<unknown>;
}

/** How a back-end differs from the plain kind. */
export interface BackendTraits {
  /** Each record waits until the back-end tells the host that it is written or dropped, unless `write` fails. */
  readonly confirms?: boolean;
  /**
   * `entry`: no record is made, and `line` is empty. `line`: the entry is neither copied nor redacted, so `write`
   * may only read its reason and time or hand it to `dataOf()`, and may run no code that reports. Default: both.
   */
  readonly reads?: 'entry' | 'line';
  /**
   * With `reads: 'line'`: stands in for `write` when the format is JSON, and gets the line as UTF-8. The bytes
   * are overwritten as soon as it returns.
   */
  readonly writeBytes?: (entry: Entry, line: Uint8Array) => void;
  /** A flush may take many requests, so it gets another 5 seconds whenever records have arrived in the last 5. */
  readonly sendsInBatches?: boolean;
  /** Text is coloured. */
  readonly color?: boolean;
  /** It writes to a terminal, so the format `auto` is `pretty`. */
  readonly isTerminal?: boolean;
  /** It writes to the systemd journal, so each line of text starts with its priority, as in `<3>`. */
  readonly isJournal?: boolean;
  /** It sends the context by itself, so text leaves that out. */
  readonly sendsContext?: boolean;
  /** Every entry comes with its location, which the record need not show. Read whenever dispatchers change. */
  readonly locates?: boolean;
  /** What the dispatcher offers beside its common members. */
  readonly members?: object;
  /**
   * Runs when all that opens with it has been made. It may throw to refuse them all.
   * `isReload` says that a configuration takes the place of one that is running.
   */
  start?(isReload: boolean): void;
  /**
   * For what can never be undone, such as emptying a file. It runs when every dispatcher that opens together with
   * this one has started, so a refused configuration never gets here. If it throws, that is announced.
   */
  commit?(isReload: boolean): void;
  /** Stands in for `flush` when the program ends on an uncaught report. */
  finish?(): void | PromiseLike<unknown>;
  /**
   * The last, synchronous chance for records that wait when the process exits. Runs again after each
   * write from then on. What still waits when it returns is dropped.
   */
  exit?(): void;
}

/** What a dispatcher offers its back-end. */
export interface BackendHost {
  /** Names the dispatcher's options in an error, as in `${where}.port: ...`. */
  readonly where: string;
  /** The common option. */
  readonly utc: boolean;
  /** Whether a function makes the records, so that they may not be lines. */
  readonly hasOwnFormat: boolean;
  /** To be called before the factory returns. */
  declare(traits: BackendTraits): void;
  /** The report's fields as JSON data, in the dispatcher's language and without its secrets. */
  dataOf(entry: Entry): EntryData;
  /** With `confirms`: this many waiting records have arrived. */
  written(count: number): void;
  /**
   * With `confirms`: this many waiting records are lost, or cannot be known to have arrived. That is announced;
   * if it is expected, as when `head` has read enough, only to other dispatchers and never on stderr.
   */
  dropped(count: number, options?: { isExpected?: boolean }): void;
  /** Announces a failure, unless one of its kind has just been announced. It counts nothing. */
  fail(error: unknown): void;
}

/** Makes a back-end from the options that are not those of every type. Throws to refuse them. */
export type BackendFactory<Options = Record<string, unknown>> = (
  options: Options,
  dispatcher: Dispatcher,
  host: BackendHost,
) => Backend;

/** What a type of dispatcher says of its options. */
export interface TypeOptions<Options = Record<string, unknown>> {
  /**
   * A check for each of its own options, which returns the value for the factory or throws. All others are then
   * refused, and a configuration file may spell these in any letter case. Default: all are passed on as given.
   */
  readonly options?: { readonly [Name in keyof Options]: (value: unknown, where: string) => Options[Name] };
  /** Its defaults for the common options. */
  readonly defaults?: DispatcherOptions;
}

/** The arguments of `dispatchers.register()` as one object, which is how a built-in type is loaded. */
export interface BackendType<C extends Checks = Checks> {
  readonly options?: C;
  readonly defaults?: DispatcherOptions;
  /** The common options that would have no effect beside these options, and so are refused. */
  inapplicable?(options: Checked<C>): readonly string[];
  factory(options: Checked<C>, dispatcher: Dispatcher, host: BackendHost): Backend;
}

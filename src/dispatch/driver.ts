import type { Entry } from '../entry/entry';
import type { Mask } from '../entry/reasons';
import type { Checked, Checks } from '../support/check';
import type { Dispatcher } from './dispatcher';

/** How a back-end tells of trouble that it meets outside a call. */
export interface Host {
  readonly dispatcher: Dispatcher;
  readonly utc: boolean;
  /** Whether a function makes the records, so that they may not be lines. */
  readonly hasOwnFormat: boolean;
  /** Announces a failure, unless it has just been announced. */
  fail(error: unknown): void;
  /** Counts reports that are lost for good. */
  drop(count: number): void;
}

/** A back-end as the library's own types make it: `Backend`, and what only those need. */
export interface Driver {
  write(entry: Entry, line: string): unknown;
  flush?(): void | PromiseLike<unknown>;
  close?(): void | PromiseLike<unknown>;
  /** What cannot be undone, such as emptying a file. Runs once the open is sure to succeed. */
  start?(): void;
  /** Stands in for `flush` when the program ends on an uncaught report. */
  finish?(): void | PromiseLike<unknown>;
  /** Whether it holds something that needs more turns of the event loop to get out. */
  isBusy?(): boolean;
  /** Whether `write` runs the application's code, which may keep the entry or report in turn. */
  readonly isForeign?: boolean;
  /** Whether it reads the entry only, so that no record need be made. */
  readonly skipsFormat?: boolean;
  /** Whether it sends the context by itself, so that text leaves it out. */
  readonly sendsContext?: boolean;
  readonly color?: boolean;
  /** The reasons for which it needs the caller's location, whatever the mode. */
  readonly locates?: Mask;
  /** Members that the dispatcher offers beside the common ones. */
  readonly members?: object;
}

export interface DriverType<C extends Checks = Checks> {
  /** Its own options. Without this, whatever is not a common option is passed on unchecked. */
  readonly options?: C;
  /** Its defaults for the common options. */
  readonly defaults?: { readonly accept?: Mask; readonly formatReason?: 'IGNORE'; readonly time?: boolean };
  create(options: Checked<C>, host: Host, where: string): Driver;
}

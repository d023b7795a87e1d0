import type { Context } from '../value/context';
import type { Message } from '../message/message';
import type { AnyValues } from '../message/placeholders';
import type { Values } from '../value/values';
import { hasBrand } from '../support/shared';
import type { Mask, Reason, ReasonName } from './reasons';

/** A place in the source. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
  /** The function's name, in a frame of a stack. */
  readonly name?: string;
}

/** What steers a report. */
export interface ReportOptions {
  /** Only the dispatchers of these names get it. */
  to?: string | readonly string[];
  /** Labels to select by. */
  tags?: string | readonly string[];
  /** Wins over the context of the child, the scope and the domain. */
  context?: AnyValues;
  /** Wins over each dispatcher's locale. */
  locale?: string;
  /** The error, or anything else, that led to this. */
  cause?: unknown;
  /** The exit code, should this report end the program. */
  errno?: number;
  /** The status of the answer, from 400 to 599, should this report end a web request. */
  httpStatus?: number;
  /** Overrules the reason, in `report.log()` and in a replay. */
  isFatal?: boolean;
  /** Stands in for the caller's location. */
  location?: Location;
}

/** What a replay changes. Tags and context are added; a new reason brings its own fatality. */
export interface Overrides extends ReportOptions {
  reason?: ReasonName;
}

/** What `entry.with()` replaces. */
export interface EntryChanges extends Overrides {
  /** A string is literal text. */
  message?: Message | string;
}

/** One report, as it was when it was made. */
export interface Entry {
  readonly reason: Reason;
  readonly message: Message;
  readonly time: Date;
  /** The text domain's name; `default` for the top-level `report`. */
  readonly domain: string;
  readonly context: Values;
  readonly tags: readonly string[];
  readonly cause: unknown;
  /** Only there when it was given, or something shows it. */
  readonly location: Location | undefined;
  /** Only there when something shows it. */
  readonly stack: readonly Location[] | undefined;
  readonly isFatal: boolean;
  /** The dispatchers that it is meant for; `undefined` for all. */
  readonly to: readonly string[] | undefined;
  /** The status that it was given for the answer to a web request. */
  readonly httpStatus: number | undefined;
  /** Whether a tag equals the string or matches the pattern. */
  taggedWith(tag: string | RegExp): boolean;
  /** A new entry with these fields replaced. */
  with(changes: EntryChanges): Entry;
  /** Reports it again, to the dispatchers that have not had it under this reason. Throws if it is fatal. */
  throw(overrides?: Overrides): void;
}

/** Identifies a scope, and the scopes around it. */
export interface ScopeId {
  readonly outer: ScopeId | undefined;
  readonly depth: number;
}

/** Who has had a report, and under which reasons. Replays of one report share it. */
export class Trail {
  readonly #takers: object[] = [];
  readonly #reasons: Mask[] = [];
  /** Whether any back-end was handed it. */
  wasWritten = false;

  /** True the first time that `taker` gets the report under the reason `bit`. */
  isNewTo(taker: object, bit: Mask): boolean {
    let index = this.#takers.indexOf(taker);
    if (index < 0) index = this.#takers.push(taker) - 1;
    const before = this.#reasons[index] ?? 0;
    this.#reasons[index] = before | bit;
    return (before & bit) === 0;
  }
}

/** The fields that the library itself works with. */
export interface Fields {
  reason: Reason;
  bit: Mask;
  message: Message;
  milliseconds: number;
  domain: string;
  bound: Context;
  tags: readonly string[];
  cause: unknown;
  location: Location | undefined;
  stack: readonly Location[] | undefined;
  isFatal: boolean;
  to: readonly string[] | undefined;
  locale: string | undefined;
  errno: number | undefined;
  httpStatus: number | undefined;
  scope: ScopeId | undefined;
  /** Only an entry that was kept has one. */
  trail: Trail | undefined;
}

/** An Entry from the inside. */
export interface Report extends Entry, Readonly<Fields> {
  /**
   * Makes it safe to outlive the call or to be seen by the application: copies its values, freezes it
   * and starts its trail. Whoever keeps it calls this before any dispatcher has had it.
   */
  keep(): Report;
  /** The same report, kept, with other fields. */
  derive(changes: Partial<Fields>): Report;
  /** The same report with other content, for one dispatcher to write. It is kept only if this one is. */
  shownAs(message: Message, bound: Context, cause: unknown): Report;
}

export const ENTRY = Symbol.for('reasonlog.entry');

export function isReport(value: unknown): value is Report {
  return hasBrand(value, ENTRY);
}

// The two forms of a report: an Entry, and the ReportError that it is thrown as. Each can make the other.
import type { Details } from '../message/content';
import { Message, NO_EXTRAS, NO_TAGS } from '../message/message';
import { textOf } from '../message/render';
import { hasTag } from '../message/tags';
import { checkOptions, refuse } from '../support/check';
import { LOGGER_LEVEL } from '../support/older-copies';
import { platform } from '../support/platform';
import { hasBrand } from '../support/shared';
import { needStackRoom } from '../support/stack-room';
import { type Context, NO_CONTEXT } from '../value/context';
import { REPORT_ERROR } from '../value/error-text';
import { USUAL_SECRETS } from '../value/secrets';
import { copyOf, isError, NO_VALUES, type Values } from '../value/values';
import { type AsyncState, currentState, isInBlock } from './async-state';
import { scopeOfReport } from './escaped';
import type { Gate } from './gates';
import { type Boundary, limitFrames, type Location } from './locations';
import {
  changesOf,
  type EntryChanges,
  ERROR_OPTIONS,
  type Overrides,
  OVERRIDES,
  type ReportErrorOptions,
} from './options';
import { contextFor, defaultOrigin, gateFor, locate, type Origin } from './origin';
import { bitOf, type Reason, type ReasonSet } from './reasons';
import { replay } from './replay';
import { Trail } from './trail';

const ENTRY = Symbol.for('reasonlog.entry');

/** Identifies a scope, and the scopes around it. */
export interface ScopeId {
  readonly outer: ScopeId | undefined;
  readonly depth: number;
  /** Its context at this moment. A scope that 0.1.0 or 0.2.0 opened has none: there the async state has it. */
  readonly context?: Context;
  /** Adds to that context. */
  assign?(added: Context): void;
}

/** An entry that its maker is still filling in. `keep()` ends that. */
export type Draft = { -readonly [Field in keyof Entry]: Entry[Field] };

/** One report, as it was when it was made. */
export class Entry {
  /** Why it was reported. */
  readonly reason: Reason;
  /** @internal */ readonly bit: ReasonSet;
  /** Its text and values, not yet translated. */
  readonly message: Message;
  /** @internal */ readonly milliseconds: number;
  /** The text domain's name; `default` for the top-level `report`. */
  readonly domain: string;
  /** @internal */ readonly bound: Context;
  /** Labels to select by. */
  readonly tags: readonly string[] = NO_TAGS;
  /** The error, or anything else, that led to it. */
  readonly cause: unknown = undefined;
  /** Where it was reported. Only there when it was given, or something shows it. */
  readonly location: Location | undefined = undefined;
  /** The calls that led to it. Only there when something shows it. */
  readonly stack: readonly Location[] | undefined = undefined;
  /** Whether it is thrown. */
  readonly isFatal: boolean = false;
  /** The dispatchers that it is meant for; `undefined` for all. */
  readonly to: readonly string[] | undefined = undefined;
  /** The status that it was given for the answer to a web request. */
  readonly httpStatus?: number = undefined;
  /** @internal */ readonly locale: string | undefined = undefined;
  /** @internal */ readonly errno: number | undefined = undefined;
  /** @internal It is never for a visitor, and so counts as tagged `no_session` without any record saying that. */
  readonly isPrivate: boolean = false;
  /** @internal The cause was given among the values, as `{ cause }`. */
  readonly isCauseAValue: boolean = false;
  /** @internal */ readonly scope: ScopeId | undefined = undefined;
  /** @internal The name of the logger's method that made it, such as `debug`. */
  readonly levelName: string | undefined = undefined;
  /** @internal The reasons that the logger's own level asks for. They hold in a replay too. */
  readonly loggerLevel: ReasonSet = 0;
  /** @internal From a logger with its own destination: writes the line that it made at the call, only once. */
  readonly writeOwnLine: (() => void) | undefined = undefined;
  /** @internal Only an entry that was kept has one. */
  readonly trail: Trail | undefined = undefined;

  /** @internal */
  constructor(
    reason: Reason,
    bit: ReasonSet,
    message: Message,
    domain: string,
    bound: Context,
    milliseconds = Date.now(),
  ) {
    this.reason = reason;
    this.bit = bit;
    this.message = message;
    this.milliseconds = milliseconds;
    this.domain = domain;
    this.bound = bound;
  }

  /** When it was reported. */
  get time(): Date {
    return new Date(this.milliseconds);
  }

  /** The context of its domain, scope, reporter and call, merged. */
  get context(): Values {
    return this.bound.values;
  }

  /** The code of an error from `defineErrors()`, or `INVALID` from `report.validate()`. */
  get code(): string | undefined {
    return this.message.extras.details?.code;
  }

  /** What to do about an error from `defineErrors()`. */
  get hint(): Message | undefined {
    const { values, domain, extras, computed } = this.message;
    if (extras.details?.hint === undefined) return undefined;
    // It is made from the message, so whatever was redacted there is redacted here.
    const own = { ...extras, parts: undefined, details: undefined };
    const hint = new Message('gettext', extras.details.hint, values, domain, own);
    hint.computed = this.message.computed = computed ?? new Map();
    return hint;
  }

  /** The address of a page that explains an error from `defineErrors()`. */
  get link(): string | undefined {
    return this.message.extras.details?.link;
  }

  /** Where in its input `report.validate()` found this mistake, such as `lines.1.price`. */
  get field(): string | undefined {
    return this.message.extras.details?.field;
  }

  /**
   * Whether a tag equals the string or matches the pattern.
   * @example
   * if (entry.taggedWith('audit')) audited.push(entry);
   */
  taggedWith(tag: string | RegExp): boolean {
    return hasTag(this.tags, tag) || (this.isPrivate && tag === 'no_session');
  }

  /**
   * `reason: message`, in `locale`, else the scope's, else the process's.
   * @example
   * entry.toString('de'); // error: es gibt keine CD 9
   */
  toString(locale?: string): string {
    return `${this.reason.toLowerCase()}: ${this.message.toString(locale ?? this.locale)}`;
  }

  /**
   * A new entry with these fields replaced. A new message keeps the code, link and field, but not the hint,
   * which is filled in from the old message's values.
   * @example
   * dispatchers.filter((entry) => (entry.taggedWith('noisy') ? entry.with({ reason: 'INFO' }) : entry));
   */
  with(changes: EntryChanges): Entry {
    const message = (value: unknown, where: string): Message =>
      withDetails(checkMessage(value, where, this.domain), this.message.extras.details);
    const options = checkOptions(changes, { message, ...OVERRIDES }, 'entry.with');
    return this.derive({
      ...changesOf({ tags: NO_TAGS, bound: NO_CONTEXT }, options),
      ...('cause' in changes && { cause: changes.cause }),
      trail: new Trail(),
    });
  }

  /**
   * Reports it again, to the dispatchers that have not had it under this reason. Throws if it is fatal.
   * @example
   * for (const entry of result.entries) entry.throw({ reason: 'WARNING' });
   */
  throw(overrides?: Overrides): void {
    throwIfAny(replay([this.keep()], overrides, 'entry.throw'), Entry.prototype.throw);
  }

  /**
   * @internal Makes it safe to outlive the call or to be seen by the application: copies its values, freezes
   * it and starts its trail. Whoever keeps it calls this before any dispatcher has had it.
   */
  keep(): Entry {
    if (this.trail) return this;
    const draft: Draft = this as Draft;
    draft.trail = new Trail();
    const { message, tags, context } = this;
    // A message of the __ family has its own copy already; one made from a string holds the caller's object.
    const isCallers =
      message.values !== NO_VALUES && (message.kind === 'template' || message.kind === 'literal');
    if (isCallers) (message as { values: Values }).values = copyOf(message.values);
    if (context !== NO_VALUES) draft.message = message.copy(message.values, { context });
    if (tags !== message.tags) draft.message = this.message.copy(message.values, { tags });
    return frozen(this);
  }

  /** @internal The same report, kept, with other fields. */
  derive(changes: Partial<Entry>): Entry {
    this.keep();
    const copy: Draft = Object.assign(duplicate(this, this.message, this.bound, this.cause), changes);
    const { message, tags } = copy;
    if (changes.tags || (changes.message && tags.length > 0))
      copy.message = message.copy(message.values, { tags });
    return frozen(copy);
  }

  /** @internal The same report with other content, for one dispatcher to write. It is kept only if this one is. */
  shownAs(message: Message, bound: Context, cause: unknown): Entry {
    const copy = duplicate(this, message, bound, cause);
    return this.trail ? frozen(copy) : copy;
  }

  /** @internal */
  toJSON(): object {
    const { reason, message, time, domain, context, tags, cause, location, stack, isFatal, to } = this;
    const { code, field } = this;
    const always = { reason, message, time, domain, context, tags, cause, location, stack, isFatal, to };
    return { ...always, ...(code && { code }), ...(field && { field }) };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON();
  }

  /** @internal */
  get [ENTRY](): true {
    return true;
  }
}

function duplicate(entry: Entry, message: Message, bound: Context, cause: unknown): Entry {
  const copy: Draft = new Entry(entry.reason, entry.bit, message, entry.domain, bound, entry.milliseconds);
  copy.tags = entry.tags;
  copy.cause = cause;
  copy.location = entry.location;
  copy.stack = entry.stack;
  copy.isFatal = entry.isFatal;
  copy.to = entry.to;
  copy.httpStatus = entry.httpStatus;
  copy.locale = entry.locale;
  copy.errno = entry.errno;
  copy.isPrivate = entry.isPrivate;
  copy.isCauseAValue = entry.isCauseAValue;
  copy.scope = entry.scope;
  copy.levelName = entry.levelName;
  copy.loggerLevel = entry.loggerLevel;
  copy.writeOwnLine = entry.writeOwnLine;
  copy.trail = entry.trail;
  return copy;
}

function frozen(entry: Entry): Entry {
  if (entry.tags !== NO_TAGS) Object.freeze(entry.tags);
  if (entry.bound.values !== NO_VALUES) Object.freeze(entry.bound.values);
  return Object.freeze(entry);
}

function checkMessage(value: unknown, where: string, domain: string): Message {
  if (typeof value === 'string') return new Message('literal', value, NO_VALUES, domain, NO_EXTRAS);
  return value instanceof Message ? value : refuse(where, value, 'a string or a Message');
}

function withDetails(message: Message, details: Details | undefined): Message {
  if (!details || message.extras.details) return message;
  return message.copy(message.values, { details: { ...details, hint: undefined } });
}

/** Recognises the entries of every installed copy of the package. */
export function isEntry(value: unknown): value is Entry {
  return hasBrand(value, ENTRY);
}

/** The entry for a message, with the context of the place where it is reported. */
export function entryOf(
  origin: Origin,
  gate: Gate,
  state: AsyncState,
  reason: Reason,
  bit: ReasonSet,
  message: Message,
  cause: unknown,
): Draft {
  const scope = cause === undefined ? state.scope : scopeOfReport(cause, state);
  const context = contextFor(origin, gate, state, scope, message);
  const entry: Draft = new Entry(reason, bit, message, gate.domain, context);
  needStackRoom(entry.milliseconds);
  const { tags, details } = message.extras;
  entry.cause = cause;
  entry.scope = scope;
  entry.loggerLevel = gate[LOGGER_LEVEL] ?? 0;
  if (tags) entry.tags = tags;
  if (details) entry.httpStatus = details.httpStatus;
  return entry;
}

/** The entry for `new ReportError()`. No dispatcher has had it. */
function unloggedEntry(given: unknown, options: unknown, caller: Boundary): Entry {
  const [origin, state] = [defaultOrigin(), currentState()];
  const message = checkMessage(given, 'new ReportError', origin.gate.domain);
  const named = isError(options) ? { cause: options } : (options ?? {});
  const checked = checkOptions(named, ERROR_OPTIONS, 'new ReportError');
  const gate = gateFor(origin, message);
  const entry = entryOf(origin, gate, state, 'ERROR', bitOf('ERROR'), message, checked.cause);
  Object.assign(entry, changesOf(entry, checked), { isFatal: true });
  locate(entry, gate, state, caller);
  return entry.keep();
}

/** The errors that the application made with `new`, by their entries. */
const constructed = new WeakMap<Entry, ReportError>();

/** Ends a replay. An error that the application made is thrown again as it is, so that it keeps its class. */
export function throwIfAny(fatal: Entry | undefined, caller: Boundary): void {
  if (fatal) throw constructed.get(fatal) ?? new ReportError(fatal, caller);
}

/** Frames are most of what a throw costs, and a try block that is about to catch an error goes by its entry. */
const FRAMES_IN_BLOCK = 2;

/**
 * What a fatal report throws. Make one yourself to throw an error that is logged only if nobody handles it.
 * @example
 * throw new ReportError(errors.NO_CD({ id }));
 */
export class ReportError extends Error {
  /** Why it was thrown. */
  readonly reason: Reason;
  /** The code from `defineErrors()`, or `INVALID` from `report.validate()`. */
  declare code?: string;
  /** The values of its message. They are not enumerable, so other loggers do not print them. */
  declare values: Values;
  /** The hint from `defineErrors()`, in the language of `message`. `entry.hint` gives it in any other. */
  declare hint?: string;
  /** Its `httpStatus`, if it has one. Express, Fastify and Koa answer with it. */
  declare status?: number;
  /** The same as `status`. */
  declare statusCode?: number;
  /** With an `httpStatus`: whether that is below 500, so that a framework may show the message to the client. */
  declare expose?: boolean;
  readonly #entry: Entry;

  /** A string is literal text. In place of the options, an Error is the cause. */
  constructor(message: Message | string, options?: ReportErrorOptions | Error);
  /** @internal For a report that has been made. The stack starts at the call of `caller`. */
  constructor(entry: Entry, caller: Boundary);
  constructor(given: unknown, second?: unknown) {
    const entry = isEntry(given) ? given : unloggedEntry(given, second, new.target as unknown as Boundary);
    const { cause, httpStatus } = entry;
    const text = textForOthers(entry.message, entry);
    const caller = entry === given && 'captureStackTrace' in Error ? (second as Boundary) : undefined;
    const { stackTraceLimit } = Error;
    // The stack is taken only once, below, where it can start at the caller.
    if (caller) limitFrames(undefined);
    super(text, cause === undefined ? undefined : { cause });
    if (caller) {
      limitFrames(isInBlock(currentState()) ? Math.min(stackTraceLimit, FRAMES_IN_BLOCK) : stackTraceLimit);
      Error.captureStackTrace(this, caller);
      limitFrames(stackTraceLimit);
    }
    this.reason = entry.reason;
    this.#entry = entry;
    if (entry.code !== undefined) addMembers(this, { code: entry.code });
    if (httpStatus)
      addMembers(this, { status: httpStatus, statusCode: httpStatus, expose: httpStatus < 500 });
    if (entry !== given) constructed.set(entry, this);
    platform.watchUncaught();
  }

  /** Recognises the errors of every installed copy of the package. A subclass has only its own instances. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === ReportError ? hasBrand(value, REPORT_ERROR) : super[Symbol.hasInstance](value);
  }

  /** The report. */
  get entry(): Entry {
    return this.#entry;
  }
}

/** A getter or a method of the same name, which the application has given the class or a subclass, stays. */
function addMembers(error: ReportError, members: Values): void {
  for (const name in members) if (!(name in error)) Object.assign(error, { [name]: members[name] });
}

/** An error's texts end up in other people's logs, so the usual secrets are left out. */
function textForOthers(message: Message, entry: Entry): string {
  return textOf(message, entry.locale, entry.context, USUAL_SECRETS);
}

/** Gives all ReportErrors a computed member, to which a program can still assign as to any other. */
function defineMember(name: string, compute: (error: ReportError) => unknown): void {
  Object.defineProperty(ReportError.prototype, name, {
    configurable: true,
    get(this: ReportError): unknown {
      return compute(this);
    },
    set(this: ReportError, value: unknown): void {
      Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

Object.defineProperty(ReportError.prototype, REPORT_ERROR, { value: true });
// A minifier may rename this class, so its own name is spelt out.
defineMember('name', ({ constructor }) => (constructor !== ReportError && constructor.name) || 'ReportError');
defineMember('values', ({ entry }) => entry.message.values);
defineMember('hint', ({ entry }) => entry.hint && textForOthers(entry.hint, entry));

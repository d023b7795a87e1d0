import { Message, NO_EXTRAS, NO_TAGS } from '../message/message';
import { hasTag } from '../message/tags';
import { checkOptions, refuse } from '../support/check';
import { type Context, NO_CONTEXT } from '../value/context';
import { copyOf, NO_VALUES, type Values } from '../value/values';
import { ENTRY } from './brand';
import type { Location } from './locations';
import { changesOf, type EntryChanges, type Overrides, OVERRIDES } from './options';
import type { ReasonSet, Reason } from './reasons';
import { replay } from './replay';
import { Trail } from './trail';

/** Identifies a scope, and the scopes around it. */
export interface ScopeId {
  readonly outer: ScopeId | undefined;
  readonly depth: number;
}

/** An entry that its maker is still filling in. `keep()` ends that. */
export type Draft = { -readonly [Field in keyof Entry]: Entry[Field] };

/** One report, as it was when it was made. */
export class Entry {
  readonly reason: Reason;
  /** @internal */ readonly bit: ReasonSet;
  readonly message: Message;
  /** @internal */ readonly milliseconds: number;
  /** The text domain's name; `default` for the top-level `report`. */
  readonly domain: string;
  /** @internal */ readonly bound: Context;
  readonly tags: readonly string[] = NO_TAGS;
  readonly cause: unknown = undefined;
  /** Only there when it was given, or something shows it. */
  readonly location: Location | undefined = undefined;
  /** Only there when something shows it. */
  readonly stack: readonly Location[] | undefined = undefined;
  readonly isFatal: boolean = false;
  /** The dispatchers that it is meant for; `undefined` for all. */
  readonly to: readonly string[] | undefined = undefined;
  /** The status that it was given for the answer to a web request. */
  readonly httpStatus?: number = undefined;
  /** @internal */ readonly locale: string | undefined = undefined;
  /** @internal */ readonly errno: number | undefined = undefined;
  /** @internal It is never for a visitor, and so counts as tagged `no_session` without any record saying that. */
  readonly isPrivate: boolean = false;
  /** @internal */ readonly scope: ScopeId | undefined = undefined;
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

  get time(): Date {
    return new Date(this.milliseconds);
  }

  get context(): Values {
    return this.bound.values;
  }

  /** Whether a tag equals the string or matches the pattern. */
  taggedWith(tag: string | RegExp): boolean {
    return hasTag(this.tags, tag) || (this.isPrivate && tag === 'no_session');
  }

  /** `reason: message`, in `locale`, else the scope's, else the process's. */
  toString(locale?: string): string {
    return `${this.reason.toLowerCase()}: ${this.message.toString(locale ?? this.locale)}`;
  }

  /** A new entry with these fields replaced. */
  with(changes: EntryChanges): Entry {
    const message = (value: unknown, where: string): Message => {
      if (typeof value === 'string') return new Message('literal', value, NO_VALUES, this.domain, NO_EXTRAS);
      return value instanceof Message ? value : refuse(where, value, 'a string or a Message');
    };
    const options = checkOptions(changes, { message, ...OVERRIDES }, 'entry.with');
    return this.derive({
      ...changesOf({ tags: NO_TAGS, bound: NO_CONTEXT }, options),
      ...('cause' in changes && { cause: changes.cause }),
      trail: new Trail(),
    });
  }

  /** Reports it again, to the dispatchers that have not had it under this reason. Throws if it is fatal. */
  throw(overrides?: Overrides): void {
    replay([this.keep()], overrides, 'entry.throw');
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
    return { reason, message, time, domain, context, tags, cause, location, stack, isFatal, to };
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
  copy.scope = entry.scope;
  copy.trail = entry.trail;
  return copy;
}

function frozen(entry: Entry): Entry {
  if (entry.tags !== NO_TAGS) Object.freeze(entry.tags);
  if (entry.bound.values !== NO_VALUES) Object.freeze(entry.bound.values);
  return Object.freeze(entry);
}

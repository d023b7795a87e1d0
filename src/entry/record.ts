import { type Context, NO_CONTEXT } from '../value/context';
import { hasTag, Message, NO_EXTRAS, NO_TAGS } from '../message/message';
import { snapshot } from '../message/snapshot';
import { NO_VALUES, type Values } from '../value/values';
import { checkOptions, refuse } from '../support/check';
import {
  ENTRY,
  type EntryChanges,
  type Fields,
  type Location,
  type Overrides,
  type Report,
  type ScopeId,
  Trail,
} from './entry';
import { changesOf, OVERRIDES } from './options';
import type { Mask, Reason } from './reasons';
import { replay } from '../report/replay';

/** The one implementation of Entry. Its maker fills in the fields; `keep()` ends that. */
export class EntryRecord implements Report {
  reason: Reason;
  bit: Mask;
  message: Message;
  milliseconds: number;
  domain: string;
  bound: Context;
  tags: readonly string[] = NO_TAGS;
  cause: unknown = undefined;
  location: Location | undefined = undefined;
  stack: readonly Location[] | undefined = undefined;
  isFatal = false;
  to: readonly string[] | undefined = undefined;
  locale: string | undefined = undefined;
  errno: number | undefined = undefined;
  httpStatus: number | undefined = undefined;
  scope: ScopeId | undefined = undefined;
  trail: Trail | undefined = undefined;

  constructor(
    reason: Reason,
    bit: Mask,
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

  get [ENTRY](): true {
    return true;
  }

  get time(): Date {
    return new Date(this.milliseconds);
  }

  get context(): Values {
    return this.bound.values;
  }

  taggedWith(tag: string | RegExp): boolean {
    return hasTag(this.tags, tag);
  }

  with(changes: EntryChanges): Report {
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

  throw(overrides?: Overrides): void {
    replay([this.keep()], overrides, 'entry.throw');
  }

  keep(): Report {
    if (this.trail) return this;
    this.trail = new Trail();
    // A message of the __ family has its own copy already; one made from a string holds the caller's object.
    if (this.message.kind === 'template') snapshot(this.message);
    if (this.bound.values !== NO_VALUES)
      this.message = this.message.copy(this.message.values, { context: this.context });
    return this.#freeze();
  }

  derive(changes: Partial<Fields>): Report {
    this.keep();
    return Object.assign(this.#copy(this.message, this.bound, this.cause), changes).#freeze();
  }

  shownAs(message: Message, bound: Context, cause: unknown): Report {
    const copy = this.#copy(message, bound, cause);
    return this.trail ? copy.#freeze() : copy;
  }

  toJSON(): object {
    const { reason, message, time, domain, context, tags, cause, location, stack, isFatal, to } = this;
    return { reason, message, time, domain, context, tags, cause, location, stack, isFatal, to };
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON();
  }

  #copy(message: Message, bound: Context, cause: unknown): EntryRecord {
    const copy = new EntryRecord(this.reason, this.bit, message, this.domain, bound, this.milliseconds);
    copy.tags = this.tags;
    copy.cause = cause;
    copy.location = this.location;
    copy.stack = this.stack;
    copy.isFatal = this.isFatal;
    copy.to = this.to;
    copy.locale = this.locale;
    copy.errno = this.errno;
    copy.httpStatus = this.httpStatus;
    copy.scope = this.scope;
    copy.trail = this.trail;
    return copy;
  }

  #freeze(): Report {
    if (this.tags !== NO_TAGS) Object.freeze(this.tags);
    if (this.bound.values !== NO_VALUES) Object.freeze(this.bound.values);
    return Object.freeze(this);
  }
}

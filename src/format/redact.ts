import type { Entry } from '../entry/entry';
import { ReportError } from '../entry/report-error';
import { lookup, MISSING, shownKeys } from '../message/content';
import { Message } from '../message/message';
import { LIMITS } from '../support/limits';
import { Context } from '../value/context';
import type { Rules } from '../value/redact-rules';
import type { Secrets } from '../value/secrets';
import { failed, isError, keysOf, NO_VALUES, read, type Values } from '../value/values';
import { moreItems, moreKeys, toError, unwrap } from '../value/view';

const CENSOR = '[REDACTED]';

/** Copies only what holds a secret; all else, and the caller's objects, stay as they are. */
class Redaction {
  readonly #rules: Rules;
  readonly #trail: string[] = [];
  readonly #ancestors: object[] = [];
  #room: number = LIMITS.text / 8;

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  under<T>(root: string, work: () => T): T {
    this.#trail.push(root);
    try {
      return work();
    } finally {
      this.#trail.pop();
    }
  }

  context(values: Values): Values {
    return values === NO_VALUES ? values : this.under('context', () => this.#record(values) as Values);
  }

  message(message: Message, context: Values): Message {
    const { extras } = message;
    const values = this.under('values', () => this.#record(message.values, message)) as Values;
    const own = extras.context && this.context(extras.context);
    const parts = extras.parts?.map((part) => this.message(part, context));
    // What a path or an inherited getter leads to may not be among the members that were just walked.
    const reached = shownKeys(message)
      .filter((key) => !Object.hasOwn(message.values, key))
      .map((key) => [key, this.#reach(message, key.split('.'), { ...context, ...extras.context })] as const)
      .filter(([, value]) => value !== MISSING);
    if (values === message.values && own === extras.context && !parts && reached.length === 0) return message;
    const copy = new Message(
      message.kind,
      message.source,
      values,
      message.domain,
      own || parts ? { ...extras, context: own, parts } : extras,
    );
    if (reached.length > 0 || (values === message.values && message.computed))
      copy.computed = new Map(reached);
    return copy;
  }

  value(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    // A mark, never the object: that would lead back to what has not been redacted.
    if (this.#ancestors.includes(value)) return '[Circular]';
    if (this.#ancestors.length >= LIMITS.depth) return '[Too deep]';
    if (this.#room <= 0) return '…[too large]';
    this.#ancestors.push(value);
    try {
      if (value instanceof Message) return this.message(value, NO_VALUES);
      const view = unwrap(value, undefined);
      if (typeof view !== 'object' || view === null) return value;
      const clean = Array.isArray(view) ? this.#list(view) : this.#record(view as Values);
      if (value instanceof ReportError) return this.#reportError(value, clean as Values);
      if (clean === view) return value;
      return isError(value) ? redactedError(clean as Values) : clean;
    } catch (error) {
      return failed('reading a value', error);
    } finally {
      this.#ancestors.pop();
    }
  }

  #member(key: string, value: unknown): unknown {
    this.#room--;
    if (value !== undefined && this.#rules(this.#trail, key)) return CENSOR;
    return typeof value === 'object' && value !== null ? this.under(key, () => this.value(value)) : value;
  }

  #record(record: Values, lazy?: Message): object {
    const keys = keysOf(record);
    const isCut = keys.length > LIMITS.breadth;
    let isChanged = isCut;
    const pairs = (isCut ? keys.slice(0, LIMITS.breadth - 1) : keys).map((key): [string, unknown] => {
      const before = read(record, key);
      const isLazy = lazy && typeof before === 'function' && !this.#rules(this.#trail, key);
      const after = this.#member(key, isLazy ? lazy.resolve(key) : before);
      isChanged ||= !Object.is(after, before);
      return [key, after];
    });
    if (isCut) pairs.push(moreKeys(keys.length - pairs.length));
    return isChanged ? Object.fromEntries(pairs) : record;
  }

  #list(items: readonly unknown[]): readonly unknown[] {
    const clean = items.slice(0, LIMITS.breadth).map((item, index) => this.#member(String(index), item));
    if (items.length > clean.length) clean.splice(-1, 1, moreItems(items.length - clean.length + 1));
    return clean.every((item, index) => Object.is(item, items[index])) ? items : clean;
  }

  #reach(message: Message, path: readonly string[], context: Values): unknown {
    const [root, ...keys] = path[0] === '_context' ? ['context', ...path.slice(1)] : ['values', ...path];
    const descend = ([key, ...rest]: readonly string[]): unknown => {
      if (key === undefined) return this.value(lookup(message, path, context));
      return this.#rules(this.#trail, key) ? CENSOR : this.under(key, () => descend(rest));
    };
    return this.under(root as string, () => descend(keys));
  }

  /** Its message and stack have the values filled in already, so they are made again. */
  #reportError(error: ReportError, view: Values): Error {
    const { message, context, locale } = error.entry;
    const text = this.message(message, context).render(locale, this.context(context));
    return toError({ ...view, message: text, stack: String(view.stack).replace(error.message, () => text) });
  }
}

/** A stack repeats the message, so it loses that too if the message is a secret. */
function redactedError(view: Values): Error {
  const { type, message, stack } = view;
  if (message !== CENSOR || typeof stack !== 'string') return toError(view);
  return toError({
    ...view,
    stack: stack.replace(/^[^]*?(?=\n\s+at |$)/, () => `${String(type)}: ${CENSOR}`),
  });
}

/** The entry without the values that `rules` name: in its values, context and cause, and so in its text. */
export function redact(entry: Entry, { rules }: Secrets): Entry {
  if (!rules) return entry;
  const redaction = new Redaction(rules);
  const message = redaction.message(entry.message, entry.context);
  const context = redaction.context(entry.context);
  const cause =
    entry.cause === undefined ? undefined : redaction.under('err', () => redaction.value(entry.cause));
  if (message === entry.message && context === entry.context && cause === entry.cause) return entry;
  return entry.shownAs(message, context === entry.context ? entry.bound : new Context(context), cause);
}

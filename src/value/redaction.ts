// The output of the walk that is a copy, for code that looks at values itself: a modifier, a callback, the console.
import { LIMITS } from '../support/limits';
import type { Report } from './error-text';
import { toError } from './errors';
import { copyOlderMessage, isWalkable } from '../support/older-copies';
import { packageErrorViewOf } from './packages';
import type { Key, Secrets } from './secrets';
import { serializerResults, serializerFor } from './serializers';
import { isError, isObject, NO_VALUES, type Renderable, type Values } from './values';
import { hasToJson, isUrl, standardView } from './view';
import { type Lazy, Walk } from './walk';

/** What a Message does for the walk, which knows nothing of templates. */
export interface Walkable extends Renderable {
  /** Its text for a log, without these secrets. */
  logText(secrets: Secrets, locale: string | undefined, context: Values): string;
  /** Itself, or a copy whose values are as `redaction` gives them. */
  copiedBy(redaction: Redaction, context?: Values): Renderable;
}

/** The text of a Message of any installed copy, without these secrets. */
export function logTextOf(
  message: Renderable,
  secrets: Secrets,
  locale: string | undefined,
  context: Values,
): string {
  if (isWalkable(message)) return message.logText(secrets, locale, context);
  const copy = new Redaction(secrets).message(message);
  return secrets.text(copy.render(locale, context));
}

/** Copies what holds a secret, or more than its view shows. All else, and the caller's objects, stay as they are. */
export class Redaction extends Walk {
  /** Whether an object in which nothing is hidden may be handed on itself. */
  protected mayShare = true;
  /** The values that were put, each member of a record after its key. `close()` makes them a list or a record. */
  readonly #stack: unknown[] = [];
  /** How often it has given something else for an object, or computed a lazy value. */
  #copies = 0;

  /** Runs `work` with paths that start at `root`: `values`, `context` or `err`. */
  under<T>(root: string, work: () => T): T {
    const { path, isInError } = this;
    if (path.length === 0) this.room = LIMITS.text;
    this.path = [root];
    const result = work();
    this.path = path;
    this.isInError = isInError;
    return result;
  }

  value(value: unknown): unknown {
    this.visit(value);
    return this.#stack.pop();
  }

  /** `value` itself unless something of it is hidden or cut, so that a modifier or its `toString()` can read all of it. */
  ifNeeded(value: unknown): unknown {
    const { changes, cycles } = this;
    const copy = this.value(value);
    // Through a cycle, the original would lead back to an outer object, which may hold a secret.
    const leadsBack = this.cycles !== cycles && this.ancestors.length > 0;
    return this.changes === changes && !leadsBack ? value : copy;
  }

  /** The members of values or a context, which have been taken from their view already. */
  record(record: Values, lazy?: Lazy): Values {
    if (record === NO_VALUES) return record;
    const before = this.#differences;
    const resolve = (name: string): unknown => {
      this.#copies++;
      return lazy?.resolve(name);
    };
    const start = this.open();
    this.members(record, lazy && { resolve });
    this.close(start, false);
    const copy = this.#stack.pop() as Values;
    return this.#differences === before && this.mayShare ? record : copy;
  }

  context(values: Values): Values {
    return this.under('context', () => this.record(values));
  }

  message(message: Renderable, context?: Values): Renderable {
    if (isWalkable(message)) return message.copiedBy(this, context);
    const copyValues = (values: Values, lazy: Lazy): Values =>
      this.under('values', () => this.record(values, lazy));
    return copyOlderMessage(message, copyValues, this.secrets);
  }

  protected override visitObject(object: object): unknown {
    const before = this.#differences;
    const view = super.visitObject(object);
    let result = this.#stack.pop();
    if (this.#differences === before && this.mayShare && isWhole(object, view)) result = object;
    else if (result !== object) {
      this.#copies++;
      result = this.standIn(object, result);
    }
    this.#stack.push(result);
    return view;
  }

  /** What is handed on for an object, given the copy of its view. An error is an error again. */
  protected standIn(object: object, copy: unknown): unknown {
    if (!isObject(copy)) return copy;
    if (serializerFor(object) || serializerResults.has(object)) serializerResults.add(copy);
    else if (isError(object)) return toError(copy as Values);
    return copy;
  }

  protected putText(text: string): void {
    this.#stack.push(text);
  }

  protected put(value: unknown): void {
    this.#stack.push(value);
  }

  protected putMessage(message: Renderable): void {
    const { cycles } = this;
    const copy = this.message(message);
    // The text of a message that is among its own values would never end.
    if (this.cycles !== cycles) this.changes++;
    if (copy !== message) this.#copies++;
    this.#stack.push(copy);
  }

  protected putKey(key: Key | undefined): void {
    if (key) this.#stack.push(key.name);
  }

  protected open(): number {
    return this.#stack.length;
  }

  protected close(start: number, isList: boolean): void {
    const parts = this.#stack.splice(start);
    this.#stack.push(isList ? parts : recordFrom(parts));
  }

  protected omits(): boolean {
    return false;
  }

  reportText({ message, locale, context }: Report, secrets: Secrets): string {
    return logTextOf(message, secrets, locale, context);
  }

  get #differences(): number {
    return this.changes + this.cycles + this.#copies;
  }
}

/** A record from keys and values in turn. It has no `toJSON()` or `toString()`, which could tell of the original. */
function recordFrom(parts: readonly unknown[]): Values {
  const record: Record<string, unknown> = {};
  for (let index = 0; index < parts.length; index += 2) {
    const [key, value] = [parts[index] as string, parts[index + 1]];
    if (typeof value === 'function' && (key === 'toJSON' || key === 'toString')) continue;
    if (key !== '__proto__') record[key] = value;
    else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
  }
  return record;
}

/** Whether the view is all there is to the object, so that handing the object on gives nothing away. */
function isWhole(object: object, view: unknown): boolean {
  try {
    if (serializerFor(object)) return false;
    if (hasToJson(object)) return !isObject(view) && !isError(object);
    if (view === object) return true;
    if (isError(object)) return isObject(view) && packageErrorViewOf(object) === undefined;
    return isUrl(object) || standardView(object) !== undefined;
  } catch {
    return false;
  }
}

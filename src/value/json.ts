// The output of the walk that is JSON: as bytes, as text, or parsed into plain data.
import { LIMITS, PINO_LIMITS } from '../support/limits';
import { Bytes } from './bytes';
import type { Report } from './error-text';
import { functionText } from './functions';
import { logTextOf } from './redaction';
import { type Key, NO_SECRETS, type Secrets } from './secrets';
import { NO_VALUES, type Renderable } from './values';
import { Walk } from './walk';

const [QUOTE, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_RECORD, CLOSE_RECORD] = [34, 44, 91, 93, 123, 125];

/** Writes any value as JSON that parses, without its secrets. It never throws for a value. */
export class JsonWriter extends Walk {
  readonly out = new Bytes();
  /** For the Messages among the values. */
  locale: string | undefined = undefined;

  /** Where the key of the current member starts in `out`; -1 for an item of a list, or a value by itself. */
  #keyStart = -1;

  /** Makes it ready for a record. */
  start(secrets: Secrets, locale: string | undefined, root: string): this {
    this.secrets = secrets;
    this.locale = locale;
    this.likeStringify = secrets.likeStringify === true;
    this.cycles = 0;
    this.changes = 0;
    this.enter(root);
    return this;
  }

  /** Starts on `values`, `context`, `fields` or `err`. Each has an allowance of its own, and is where a path starts. */
  enter(root: string): void {
    // A stack overflow may have ended the last walk anywhere.
    if (this.path.length > 1 || this.ancestors.length > 0) this.path.length = this.ancestors.length = 0;
    this.path[0] = root;
    this.isInError = false;
    this.limits = this.likeStringify ? PINO_LIMITS : LIMITS;
    this.room = this.limits.text;
  }

  value(value: unknown): void {
    this.#keyStart = -1;
    this.visit(value);
  }

  open(): number {
    return this.out.length;
  }

  /** Each member was written after a comma, and the first of those becomes the opening bracket. */
  close(start: number, isList: boolean): void {
    const { out } = this;
    if (out.length === start) out.byte(COMMA);
    out.buffer[start] = isList ? OPEN_LIST : OPEN_RECORD;
    out.byte(isList ? CLOSE_LIST : CLOSE_RECORD);
  }

  protected putKey(key: Key | undefined): void {
    const { out } = this;
    this.#keyStart = key === undefined ? -1 : out.length;
    if (key === undefined) return out.byte(COMMA);
    if (key.json !== undefined) return out.add(key.json);
    const start = out.length;
    out.ascii(',"');
    out.escaped(key.name);
    out.ascii('":');
    if (!key.isId) key.json = out.since(start);
  }

  protected putText(text: string): void {
    const { out } = this;
    out.byte(QUOTE);
    out.escaped(text);
    out.byte(QUOTE);
  }

  protected put(value: unknown): void {
    const { out } = this;
    if (typeof value === 'number' && Number.isFinite(value)) out.number(value);
    else if (typeof value === 'boolean') out.ascii(value ? 'true' : 'false');
    // Only now has an object's toJSON() turned out to give what JSON.stringify leaves out, key and all.
    else if (this.likeStringify && this.#keyStart >= 0 && this.omits(value)) out.length = this.#keyStart;
    else if (value === null || value === undefined) out.ascii('null');
    else if (typeof value === 'object') this.#putDate(value as Date);
    else if (this.likeStringify) out.ascii(typeof value === 'bigint' ? String(value) : 'null');
    // JSON has no form for the rest, and a BigInt stays exact only as a string.
    else this.visit(typeof value === 'function' ? functionText(value) : String(value));
  }

  protected putMessage(message: Renderable): void {
    this.visit(logTextOf(message, this.secrets, this.locale, NO_VALUES));
  }

  protected omits(value: unknown): boolean {
    return (
      value === undefined ||
      (this.likeStringify && (typeof value === 'function' || typeof value === 'symbol'))
    );
  }

  reportText({ message, locale, context }: Report, secrets: Secrets): string {
    return logTextOf(message, secrets, locale, context);
  }

  #putDate(date: Date): void {
    const { out } = this;
    out.byte(QUOTE);
    out.time(date.getTime());
    out.byte(QUOTE);
  }
}

/** A getter or a lazy value may report in the middle of a record, so there can be several at work. */
const idle: JsonWriter[] = [];

/** An empty writer, to be given back. One that has met an error need not be. */
export function takeWriter(secrets: Secrets, locale: string | undefined, root = 'values'): JsonWriter {
  return (idle.pop() ?? new JsonWriter(secrets)).start(secrets, locale, root);
}

export function giveBack(writer: JsonWriter): void {
  writer.out.clear();
  idle.push(writer);
}

/** What the writer holds, as text. Gives it back. */
export function finish(writer: JsonWriter): string {
  const text = writer.out.toString();
  giveBack(writer);
  return text;
}

/** Any value as JSON. `root` is where the paths of the secrets' rules start. */
export function toJson(value: unknown, locale?: string, secrets = NO_SECRETS, root?: string): string {
  const writer = takeWriter(secrets, locale, root);
  writer.value(value);
  return finish(writer);
}

/** The same as plain data. */
export function toData(value: unknown, locale?: string, secrets = NO_SECRETS, root?: string): unknown {
  return JSON.parse(toJson(value, locale, secrets, root));
}

// The output of the walk that is ` key=value`, as the text format puts it after the message.
import { shownNames } from '../message/content';
import type { Message } from '../message/message';
import { escapeText } from '../support/escape';
import { type Context, mayKeepWritten } from '../value/context';
import { JsonWriter, toJson } from '../value/json';
import { isPlainText, numberText } from '../value/plain';
import type { Key, Secrets } from '../value/secrets';
import { cut, NO_VALUES, type Values } from '../value/values';
import type { Rename } from '../value/walk';

const BARE_STRING = /^"[^\s"=\\]+"$/;
/** Unicode's classes take long to compile, and most keys do without. */
const isWord = (key: string): boolean =>
  /^[\w.$@-]{1,200}$/.test(key) || /^(?:\p{L}|\p{N}|[_.$@…-]){1,200}$/u.test(key);

/** Leaves out what the message's text shows. */
function unlessShownBy(message: Message): Rename | undefined {
  const { slots } = message.template;
  const shown = shownNames(message);
  if (shown.size === 0) return undefined;
  // Values mostly come in the order of their placeholders, which spares a look-up.
  return (name, index) => (slots[index]?.key === name || shown.has(name) ? undefined : name);
}

/** Each value is JSON, without its quotes where it needs none. Short ones go straight into the text. */
class PairWriter extends JsonWriter {
  #text = '';

  pairs(values: Values, message?: Message): string {
    this.#text = '';
    this.members(values, message, message && unlessShownBy(message));
    this.#endPair();
    return this.#text;
  }

  protected override putKey(key: Key | undefined): void {
    if (!key || this.ancestors.length > 0) return super.putKey(key);
    this.#endPair();
    this.#text += key.pair ??= ` ${isWord(key.name) ? key.name : escapeText(toJson(cut(key.name, 200)))}=`;
  }

  protected override putText(text: string): void {
    if (this.ancestors.length > 0 || text.length >= 100 || !isPlainText(text)) return super.putText(text);
    this.#text += text === '' || /[\s=]/.test(text) ? `"${text}"` : text;
  }

  protected override put(value: unknown): void {
    if (this.ancestors.length > 0) super.put(value);
    else if (typeof value === 'boolean') this.#text += value ? 'true' : 'false';
    else if (Number.isFinite(value)) this.#text += numberText(value as number);
    else if (typeof value === 'number') this.#text += `"${value}"`;
    else super.put(value);
  }

  /** Moves the JSON of the last value, if it has any, into the text. */
  #endPair(): void {
    if (this.out.length === 0) return;
    const json = this.out.toString();
    this.out.clear();
    this.#text += escapeText(BARE_STRING.test(json) ? json.slice(1, -1) : json);
  }
}

/** The writer that is not in use. A getter or a lazy value that reports in the middle of a record gets a new one. */
let spare: PairWriter | undefined;

/** The pairs of a message's values, or without a message those of a context. */
function pairs(values: Values, locale: string | undefined, secrets: Secrets, message?: Message): string {
  const writer = spare ?? new PairWriter(secrets);
  spare = undefined;
  const text = writer.start(secrets, locale, message ? 'values' : 'context').pairs(values, message);
  spare = writer;
  return text;
}

export function contextPairs(context: Context, locale: string | undefined, secrets: Secrets): string {
  const mayKeep = mayKeepWritten(context) && !secrets.computes;
  if (context.pairs?.secrets === secrets) return context.pairs.text;
  const text = pairs(context.values, locale, secrets);
  if (mayKeep) context.pairs = { secrets, text };
  return text;
}

/** The values that the message's text does not show. */
export function leftOutPairs(message: Message, locale: string | undefined, secrets: Secrets): string {
  return message.values === NO_VALUES ? '' : pairs(message.values, locale, secrets, message);
}

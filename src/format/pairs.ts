import { shownNames } from '../message/content';
import type { Message } from '../message/message';
import { LIMITS } from '../support/limits';
import type { Context } from '../value/context';
import { giveBack, type JsonWriter, takeWriter, toJson } from '../value/json';
import { numberText } from '../value/number';
import { isPlainText } from '../value/plain';
import type { Secrets } from '../value/secrets';
import { cut, keysOf, NO_VALUES, read, type Values } from '../value/values';
import { escapeText } from '../support/escape';

const BARE_STRING = /^"[^\s"=\\]+"$/;
/** Unicode's classes take long to compile, and most keys do without. */
const isWord = (key: string): boolean =>
  /^[\w.$@-]{1,200}$/.test(key) || /^(?:\p{L}|\p{N}|[_.$@-]){1,200}$/u.test(key);
const keyText = (key: string): string => ` ${isWord(key) ? key : toJson(cut(key, 200))}=`;

/** Most values need no writer. */
function plainText(value: unknown): string | undefined {
  if (typeof value === 'boolean') return value ? 'true' : 'false';
  if (Number.isFinite(value)) return numberText(value as number);
  if (typeof value !== 'string' || value.length >= 100 || !isPlainText(value)) return undefined;
  return value === '' || /[\s=]/.test(value) ? `"${value}"` : value;
}

/** JSON, without its quotes where it needs none. */
function jsonText(key: string, value: unknown, writer: JsonWriter): string {
  writer.out.length = 0;
  writer.under(key, value);
  const json = writer.out.toString();
  return typeof value !== 'number' && BARE_STRING.test(json) ? json.slice(1, -1) : escapeText(json);
}

/** ` key=value` for each value of a context, or for those of `message` that its text does not show. */
function pairs(values: Values, locale: string | undefined, secrets: Secrets, message?: Message): string {
  const root = message ? 'values' : 'context';
  const shown = message && shownNames(message);
  const keys = keysOf(values);
  let writer: JsonWriter | undefined;
  let text = '';
  let index = 0;
  let unmet = shown?.size ?? 0;
  for (; index < keys.length && index < LIMITS.breadth && (!writer || writer.room > 0); index++) {
    const key = keys[index] as string;
    // Values tend to come in the order of their placeholders, which spares a look-up.
    if (unmet > 0 && (message?.template.slots[index]?.key === key || shown?.has(key))) {
      unmet--;
      continue;
    }
    let value = read(values, key);
    if (message && typeof value === 'function') value = message.resolve(key);
    if (value === undefined) continue;
    const known = secrets.key(key);
    if (known.guard) value = known.guard(value, values, [root]);
    const plain = secrets.masks.length === 0 ? plainText(value) : undefined;
    text += known.pair ??= keyText(known.name);
    text += plain ?? jsonText(key, value, (writer ??= takeWriter(secrets, locale, root)));
  }
  if (writer) giveBack(writer);
  return index < keys.length ? `${text} …[${keys.length - index} more keys]` : text;
}

export function contextPairs(context: Context, locale: string | undefined, secrets: Secrets): string {
  if (context.pairs?.secrets === secrets) return context.pairs.text;
  const text = pairs(context.values, locale, secrets);
  if (context.isFlat) context.pairs = { secrets, text };
  return text;
}

/** The values that the message's text does not show. */
export function leftOutPairs(message: Message, locale: string | undefined, secrets: Secrets): string {
  return message.values === NO_VALUES ? '' : pairs(message.values, locale, secrets, message);
}

import { shownNames } from '../message/content';
import type { Message } from '../message/message';
import { cached } from '../support/cache';
import { LIMITS } from '../support/limits';
import type { Context } from '../value/context';
import { giveBack, type JsonWriter, takeWriter, toJson } from '../value/json';
import { numberText } from '../value/number';
import { isPlainText } from '../value/plain';
import type { Secrets } from '../value/secrets';
import { cut, keysOf, NO_VALUES, read, type Values } from '../value/values';
import { escapeText } from './escape';

const BARE_STRING = /^"[^\s"=\\]+"$/;
/** Unicode's classes take long to compile, and most keys do without. */
const isWord = (key: string): boolean =>
  /^[\w.$@-]{1,200}$/.test(key) || /^(?:\p{L}|\p{N}|[_.$@-]){1,200}$/u.test(key);
const keyText = cached((key) => ` ${isWord(key) ? key : toJson(cut(key, 200))}=`);

/** JSON, without its quotes where it needs none. */
function valueText(key: string, value: unknown, writer: JsonWriter): string {
  if (typeof value === 'boolean') return value ? 'true' : 'false';
  if (writer.secrets.masks.length === 0) {
    if (Number.isFinite(value)) return numberText(value as number);
    if (typeof value === 'string' && value.length < 100 && isPlainText(value))
      return value === '' || /[\s=]/.test(value) ? `"${value}"` : value;
  }
  writer.out.length = 0;
  writer.under(key, value);
  const json = writer.out.toString();
  return typeof value !== 'number' && BARE_STRING.test(json) ? json.slice(1, -1) : escapeText(json);
}

/** ` key=value` for each value that is not `shown` already. `owner` computes the lazy ones. */
function pairs(writer: JsonWriter, values: Values, shown?: ReadonlySet<string>, owner?: Message): string {
  const keys = keysOf(values);
  let text = '';
  let index = 0;
  for (; index < keys.length && index < LIMITS.breadth && writer.room > 0; index++) {
    const key = keys[index] as string;
    if (shown?.has(key)) continue;
    let value = owner ? owner.resolve(key) : read(values, key);
    if (value === undefined) continue;
    const { name, guard } = writer.secrets.key(key);
    if (guard) value = guard(value, values, writer.path);
    text += keyText(name) + valueText(key, value, writer);
  }
  giveBack(writer);
  return index < keys.length ? `${text} …[${keys.length - index} more keys]` : text;
}

export function contextPairs(context: Context, locale: string | undefined, secrets: Secrets): string {
  if (context.pairs?.secrets === secrets) return context.pairs.text;
  const writer = takeWriter(secrets, locale);
  writer.enter('context');
  const text = pairs(writer, context.values);
  if (context.isFlat) context.pairs = { secrets, text };
  return text;
}

/** The values that the message's text does not show. */
export function leftOutPairs(message: Message, locale: string | undefined, secrets: Secrets): string {
  if (message.values === NO_VALUES) return '';
  const isOneTemplate = message.kind !== 'mf' && message.extras.plural === undefined;
  const shown = isOneTemplate ? message.template.names : shownNames(message);
  return pairs(takeWriter(secrets, locale), message.values, shown, message);
}

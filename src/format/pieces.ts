// The pieces of an entry that every JSON format has.
import type { Entry } from '../entry/entry';
import { plainValue } from '../message/fill';
import type { Message } from '../message/message';
import { bareTemplate, render, translationOf } from '../message/render';
import type { Slot, Template } from '../message/template';
import { type Bytes, type Piece, utf8 } from '../value/bytes';
import { type Context, mayKeepWritten } from '../value/context';
import type { JsonWriter } from '../value/json';
import { NO_SECRETS } from '../value/secrets';
import type { Values } from '../value/values';
import type { Rename } from '../value/walk';

/** A template comes again and again, so its own text is encoded once. */
function encoded({ out }: JsonWriter, template: Template): readonly Piece[] {
  if (template.json) return template.json;
  const encode = (text: string): Piece => {
    const start = out.length;
    out.escaped(text);
    const piece = out.since(start);
    out.length = start;
    return piece;
  };
  const { msgid, head, slots } = template;
  const whole = encode(msgid);
  return (template.json =
    slots.length === 0 ? [whole, whole] : [whole, encode(head), ...slots.map(({ tail }) => encode(tail))]);
}

function writePlain(writer: JsonWriter, template: Template, values: Values): boolean {
  const { out, secrets } = writer;
  const { slots } = template;
  const texts = encoded(writer, template);
  const start = out.length;
  out.add(texts[1] as Piece);
  for (let index = 0; index < slots.length; index++) {
    const value = plainValue(values, slots[index] as Slot, secrets);
    if (value === undefined) {
      out.length = start;
      return false;
    }
    if (typeof value === 'number') out.number(value);
    else out.escaped(value);
    out.add(texts[index + 2] as Piece);
  }
  return true;
}

/** The start of a record, which differs only in its time. That changes less often than a record is written. */
export function recordStart(
  before: string,
  writeTime: (out: Bytes, milliseconds: number) => void,
  after: string,
): (out: Bytes, milliseconds: number) => void {
  const [head, tail] = [utf8(before), utf8(after)];
  let whole = head;
  let last = NaN;
  return (out, milliseconds) => {
    if (milliseconds === last) return out.add(whole);
    const start = out.length;
    out.add(head);
    writeTime(out, milliseconds);
    out.add(tail);
    whole = out.since(start);
    last = milliseconds;
  };
}

const MSGID = utf8(',"msgid":"');

export function writeMsgid(writer: JsonWriter, template: Template): void {
  if (!template.isBare || writer.secrets.masks.length > 0)
    return writeOwn(writer, ',"msgid":', template.msgid);
  const { out } = writer;
  const msgid = encoded(writer, template)[0];
  out.add(MSGID);
  out.add(msgid as Piece);
  out.byte(34);
}

/** The message's text, as it stands between quotes. */
export function writeText(writer: JsonWriter, { message, context }: Entry): void {
  const { locale, secrets } = writer;
  const found = translationOf(message, locale, context);
  const template = bareTemplate(message, found, secrets);
  if (template && message.kind === 'literal') return writer.out.escaped(template.head);
  if (template && writePlain(writer, template, message.values)) return;
  writer.out.escaped(render(message, found, locale, context, secrets));
}

/** `,"key":value` for each of the message's values. */
export function writeValues(writer: JsonWriter, message: Message, rename?: Rename): void {
  writer.enter('values');
  writer.members(message.values, message, rename);
}

/** The same for a context. One that comes again is written once, so `rename` must go by the key alone. */
export function writeContext(writer: JsonWriter, context: Context, rename?: Rename): void {
  const { out, secrets } = writer;
  const mayKeep = mayKeepWritten(context) && !secrets.computes;
  const isAgain = context.serializedFor === secrets && context.serializedBy === rename;
  if (isAgain && context.serialized) return out.add(context.serialized);
  const start = out.length;
  writer.enter('context');
  writer.members(context.values, undefined, rename);
  if (!mayKeep) return;
  context.serializedFor = secrets;
  context.serializedBy = rename;
  context.serialized = isAgain ? out.since(start) : undefined;
}

/** `key`, which is ASCII, and a value that the library has put together. Masks apply to it, and no rules. */
export function writeOwn(writer: JsonWriter, key: string, value: unknown): void {
  const { secrets } = writer;
  writer.out.ascii(key);
  writer.enter('');
  if (typeof value === 'object') writer.secrets = secrets.masks.length > 0 ? secrets.masksAlone : NO_SECRETS;
  writer.value(value);
  writer.secrets = secrets;
}

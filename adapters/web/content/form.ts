import { malformed } from '../own';
import type { Limits } from './limits';

/** A repeated field is an array. The object has no prototype, so `__proto__` is a name like any other. */
export type Fields<Value = string> = Record<string, Value | Value[] | undefined>;

export function addField<Value>(fields: Fields<Value>, name: string, value: Value): void {
  const before = fields[name];
  if (Array.isArray(before)) before.push(value);
  else fields[name] = before === undefined ? value : [before, value];
}

export function checkCount(count: number, { parameters }: Limits): void {
  if (count > parameters) throw malformed(`it has more than ${parameters} parameters`);
}

/** `text` has one character a byte. `decode` makes text of bytes, and throws if they are not its charset. */
export function parseForm(text: string, limits: Limits, decode: (bytes: Buffer) => string): Fields {
  const unescape = (part: string): string => {
    if (!/[%+\x80-\xff]/.test(part)) return part;
    if (/%(?![0-9a-f]{2})/i.test(part)) throw malformed('a % is not followed by two hex digits');
    const bytes = part
      .replaceAll('+', ' ')
      .replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return decode(Buffer.from(bytes, 'latin1'));
  };
  const fields = Object.create(null) as Fields;
  const pairs = text.split('&', limits.parameters + 1);
  checkCount(pairs.length, limits);
  for (const pair of pairs) {
    const equals = pair.indexOf('=');
    if (equals >= 0) addField(fields, unescape(pair.slice(0, equals)), unescape(pair.slice(equals + 1)));
    else if (pair !== '') addField(fields, unescape(pair), '');
  }
  return fields;
}

import { malformed } from '../http/own';
import type { Limits } from '../http/content/limits';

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

/** The bytes that a name or a value stands for. A `%` without two hex digits stays as it is. */
function bytesIn(part: string): Buffer {
  const bytes = part
    .replaceAll('+', ' ')
    .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1');
}

/** `text` has one character a byte. `decode` makes text of bytes, and throws if they are not its charset. */
export function parseForm(text: string, limits: Limits, decode: (bytes: Buffer) => string): Fields {
  return parseFields(text, limits, (part) => {
    if (/%(?![0-9a-f]{2})/i.test(part)) throw malformed('a % is not followed by two hex digits');
    return decode(bytesIn(part));
  });
}

/** Others write the links to a site, so a query is read as leniently as a browser reads it. */
export function parseQuery(search: string, limits: Limits): Fields {
  return parseFields(search, limits, (part) => bytesIn(part).toString());
}

function parseFields(text: string, limits: Limits, decode: (part: string) => string): Fields {
  const unescape = (part: string): string => (/[%+\x80-\xff]/.test(part) ? decode(part) : part);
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

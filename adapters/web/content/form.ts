import { malformed } from '../own';
import type { Limits } from './limits';

/** A repeated field is an array. The object has no prototype, so `__proto__` is a name like any other. */
export type Fields<Value = string> = Record<string, Value | Value[] | undefined>;

function add<Value>(fields: Fields<Value>, name: string, value: Value): void {
  const before = fields[name];
  if (Array.isArray(before)) before.push(value);
  else fields[name] = before === undefined ? value : [before, value];
}

function checkCount(count: number, { parameters }: Limits): void {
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
    if (equals >= 0) add(fields, unescape(pair.slice(0, equals)), unescape(pair.slice(equals + 1)));
    else if (pair !== '') add(fields, unescape(pair), '');
  }
  return fields;
}

export async function parseMultipart(
  bytes: Buffer,
  contentType: string,
  limits: Limits,
): Promise<Fields<string | File>> {
  const boundary = /;\s*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(contentType);
  if (!boundary) throw malformed('its Content-Type has no boundary');
  const delimiter = `\r\n--${boundary[1] ?? boundary[2]}`;
  for (let count = 1, at = bytes.indexOf(delimiter); at >= 0; at = bytes.indexOf(delimiter, at + 1))
    checkCount(count++, limits);
  const form = await new Response(bytes, { headers: { 'content-type': contentType } })
    .formData()
    .catch(() => {
      throw malformed('its multipart body does not parse');
    });
  const fields = Object.create(null) as Fields<string | File>;
  for (const [name, value] of form) add(fields, name, value as string | File);
  return fields;
}

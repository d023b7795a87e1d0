import { lazy } from '../../../src/setup/for-adapters';
import { malformed } from '../../http/own';
import { charsetOf, decoderFor } from './charset';
import { addField, checkCount, type Fields } from '../../node/form';
import type { Limits } from '../../http/content/limits';

interface Part {
  /** One character a byte. */
  headers: Partial<Record<string, string[]>>;
  readonly chunks: Buffer[];
}

/** Browsers leave a backslash as it is, also before the closing quote. Other clients escape with it. */
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"(?=\s*(?:;|$))|"([^"]*)"|([^;]*))/g;
const MOST_HEADER_BYTES = 8_192;

const busboy = lazy((): typeof import('@fastify/busboy') => require('@fastify/busboy'));
const unparsed = (): Error => malformed('its multipart body does not parse');

function parametersOf(header: string): Map<string, string> {
  const pairs = [...header.matchAll(PARAMETER)].map(
    ([, name = '', escaped, quoted, bare = '']): [string, string] => [
      name.toLowerCase(),
      escaped?.replace(/\\(["\\])/g, '$1') ?? quoted ?? bare.trim(),
    ],
  );
  return new Map(pairs);
}

/** Counts the parts, and drops the spaces that may follow a delimiter, which Busboy does not expect. */
function withoutPadding(bytes: Buffer, delimiter: string, limits: Limits): Buffer {
  const pieces: Buffer[] = [];
  let start = 0;
  for (let at = bytes.indexOf(delimiter); at >= 0; at = bytes.indexOf(delimiter, start)) {
    checkCount(pieces.length, limits);
    pieces.push(bytes.subarray(start, (start = at + Buffer.byteLength(delimiter))));
    while (bytes[start] === 0x20 || bytes[start] === 0x09) start++;
  }
  return Buffer.concat([...pieces, bytes.subarray(start)]);
}

/** Busboy's own splitter. Its fields would not do: it skips a bad part in silence, and knows few charsets. */
function split(bytes: Buffer, boundary: string, limits: Limits): Promise<Part[]> {
  const prepared = withoutPadding(Buffer.concat([Buffer.from('\r\n'), bytes]), `\r\n--${boundary}`, limits);
  const { Dicer } = busboy();
  const parts: Part[] = [];
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(unparsed());
    const dicer = new Dicer({ boundary });
    dicer.on('part', (stream) => {
      const part: Part = { headers: {}, chunks: [] };
      parts.push(part);
      stream.on('header', (headers) => (part.headers = headers));
      stream.on('data', (chunk: Buffer) => part.chunks.push(chunk));
      stream.on('error', fail);
    });
    dicer.on('error', fail);
    dicer.on('finish', () => resolve(parts));
    dicer.end(prepared);
  });
}

function unescape(text: string, pattern: RegExp): Buffer {
  const bytes = text.replace(pattern, (escape) => String.fromCharCode(parseInt(escape.slice(1), 16)));
  return Buffer.from(bytes, 'latin1');
}

/** `name*` as in RFC 8187, or else `name` with the three escapes that browsers use. */
function nameIn(parameters: Map<string, string>, name: string): string | undefined {
  const [, charset, encoded] = /^([\w-]+)'[\w-]*'(.*)$/.exec(parameters.get(`${name}*`) ?? '') ?? [];
  if (charset && encoded !== undefined) return decoderFor(charset)(unescape(encoded, /%[0-9a-f]{2}/gi));
  const plain = parameters.get(name);
  return plain === undefined ? undefined : unescape(plain, /%(22|0A|0D)/gi).toString();
}

function describe({ headers, chunks }: Part): { name: string; file?: string; type?: string; bytes: Buffer } {
  const disposition = headers['content-disposition']?.[0] ?? '';
  if (disposition.length > MOST_HEADER_BYTES || !/^\s*form-data\s*;/i.test(disposition)) throw unparsed();
  const parameters = parametersOf(disposition);
  const name = nameIn(parameters, 'name');
  if (name === undefined) throw unparsed();
  const sent = Buffer.concat(chunks);
  const coding = headers['content-transfer-encoding']?.[0]?.trim().toLowerCase();
  let bytes: Buffer = coding === 'base64' ? Buffer.from(sent.toString('latin1'), 'base64') : sent;
  if (coding === 'quoted-printable')
    bytes = unescape(sent.toString('latin1').replaceAll('=\r\n', ''), /=[0-9a-f]{2}/gi);
  return { name, file: nameIn(parameters, 'filename'), type: headers['content-type']?.[0]?.trim(), bytes };
}

export async function parseMultipart(
  bytes: Buffer,
  contentType: string,
  limits: Limits,
): Promise<Fields<string | File>> {
  const boundary = parametersOf(contentType).get('boundary');
  if (!boundary || boundary.length > 200)
    throw malformed('its Content-Type has no boundary that can be used');
  const parts = (await split(bytes, boundary, limits)).map(describe);
  const formCharset = parts.find(({ name }) => name === '_charset_')?.bytes.toString('latin1');
  const fields = Object.create(null) as Fields<string | File>;
  for (const { name, file, type = 'text/plain', bytes: content } of parts) {
    const charset = charsetOf(type) ?? formCharset;
    if (file !== undefined) addField(fields, name, new File([content], file, { type }));
    else addField(fields, name, charset ? decoderFor(charset)(content) : content.toString());
  }
  return fields;
}

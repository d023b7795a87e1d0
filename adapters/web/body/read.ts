import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { malformed, Refusal } from '../../http/own';
import { readBytes, tooLarge, unpack } from './bytes';
import { charsetOf, decoderFor, unsupported } from './charset';
import { parseForm } from '../../node/form';
import { checkDepth, type Limits } from '../../http/content/limits';
import { parseMultipart } from './multipart';
import { parserFor } from './parsers';
import { mediaTypeOf, type Serializers } from '../../http/content/serializers';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

interface Body {
  readonly body: unknown;
  readonly hasForm?: boolean;
  readonly hasPerlBooleans?: boolean;
}

/** What middleware such as `express.json()` has made of it. */
function parsedBefore(req: IncomingMessage, type: string, limits: Limits): Body {
  const { body } = req as { body?: unknown };
  if (body === undefined) throw new Error('the body has been read already, by code that ran before the app');
  if (Number(req.headers['content-length']) > limits.body) throw tooLarge(limits.body);
  checkDepth(body, limits);
  return { body, hasForm: type === URL_ENCODED || type === MULTIPART };
}

function decoderOf(bytes: Buffer, contentType: string): (bytes: Buffer) => string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const declared = charsetOf(contentType);
  const charset = (/^utf-16$/i.test(declared ?? 'utf-16') ? marked : undefined) ?? declared;
  // Data::Dumper writes the characters up to U+00FF of some strings as single bytes.
  if (!charset && mediaTypeOf(contentType) === 'text/x-data-dumper' && !isUtf8(bytes))
    return (latin1) => latin1.toString('latin1');
  return decoderFor(charset ?? 'utf-8');
}

/** Reads the body by its Content-Type and charset. Rejects with a Refusal for 400, 413 and 415. */
export async function readBody(
  req: IncomingMessage,
  serializers: Serializers,
  limits: Limits,
): Promise<Body> {
  const { 'content-type': contentType = '', 'content-encoding': coding } = req.headers;
  const type = mediaTypeOf(contentType);
  if (req.readableEnded) return parsedBefore(req, type, limits);
  const sent = await readBytes(req, limits.body);
  const bytes = coding && sent.length > 0 ? await unpack(sent, coding, limits.body) : sent;
  if (bytes.length === 0) return { body: undefined };
  if (type === MULTIPART) return { body: await parseMultipart(bytes, contentType, limits), hasForm: true };

  const decode = decoderOf(bytes, contentType);
  if (type === URL_ENCODED)
    return { body: parseForm(bytes.toString('latin1'), limits, decode), hasForm: true };
  const parse = parserFor(serializers, type, req.headers.accept);
  if (!parse) throw unsupported(type || 'unknown');
  try {
    const text = decode(bytes);
    const body = parse(text, limits);
    checkDepth(body, limits);
    return { body, hasPerlBooleans: !type.endsWith('json') && /[:'"]JSON::PP::Boolean\b/.test(text) };
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw malformed(String((error as Error | undefined)?.message ?? error), 'its body does not parse');
  }
}

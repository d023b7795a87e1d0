import type { IncomingMessage } from 'node:http';
import { __x, malformed, Refusal } from '../own';
import { parseForm, parseMultipart } from './form';
import { checkDepth, type Limits } from './limits';
import { mediaTypeOf, type Serializers } from './serializers';

/** How long the rest of a refused body is discarded. Closing at once would reset the connection, and our answer. */
const DISCARD_MS = 5_000;

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

function unsupported(type: string): Refusal {
  return new Refusal(415, [__x('Content of type {type} is not supported', { type: type.slice(0, 100) })]);
}

/** Makes text of bytes in a charset, and refuses those that are not. */
export function decoderFor(charset: string): (bytes: Buffer) => string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    throw unsupported(`charset=${charset}`);
  }
  return (bytes) => {
    try {
      // As a stream, because Node's shortcut for windows-1252 takes it for Latin-1.
      return decoder.encoding === 'utf-8'
        ? decoder.decode(bytes)
        : decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw malformed(`it is not valid ${decoder.encoding}`);
    }
  };
}

function readBytes(req: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const refuse = (): void => {
      req.off('data', take).resume();
      chunks.length = 0;
      const timer = setTimeout(() => req.complete || req.destroy(), DISCARD_MS).unref();
      req.once('close', () => clearTimeout(timer));
      reject(new Refusal(413, [__x('The request is larger than {limit BYTES}', { limit })]));
    };
    const take = (chunk: Buffer): void => {
      if ((size += chunk.length) > limit) refuse();
      else chunks.push(chunk);
    };
    if (req.readableEnded)
      return reject(new Error('the body has been read already, by code that ran before the app'));
    req.on('error', () => reject(malformed('the client left before the end of the body')));
    if (Number(req.headers['content-length']) > limit) return refuse();
    req.on('data', take).on('end', () => resolve(Buffer.concat(chunks)));
  });
}

/** Reads the body by its Content-Type and charset. Rejects with a Refusal for 400, 413 and 415. */
export async function readBody(
  req: IncomingMessage,
  serializers: Serializers,
  limits: Limits,
): Promise<{ data: unknown; isForm: boolean }> {
  const { 'content-type': contentType = '', 'content-encoding': coding = 'identity' } = req.headers;
  const bytes = await readBytes(req, limits.body);
  const type = mediaTypeOf(contentType);
  if (bytes.length === 0) return { data: undefined, isForm: false };
  if (coding.toLowerCase() !== 'identity') throw unsupported(coding);
  if (type === 'multipart/form-data')
    return { data: await parseMultipart(bytes, contentType, limits), isForm: true };

  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const declared = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
  const decode = decoderFor(
    (/^utf-16$/i.test(declared ?? 'utf-16') ? marked : undefined) ?? declared ?? 'utf-8',
  );
  if (type === 'application/x-www-form-urlencoded')
    return { data: parseForm(bytes.toString('latin1'), limits, decode), isForm: true };

  const serializer = serializers.find(type);
  if (!serializer?.parse) throw unsupported(type || 'unknown');
  try {
    const data = serializer.parse(decode(bytes), limits);
    checkDepth(data, limits);
    return { data, isForm: false };
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : malformed(String((error as Error | undefined)?.message ?? error));
  }
}

import type { OutgoingHttpHeaders } from 'node:http';
import { types } from 'node:util';
import { Message } from '../../src/index';
import { Answer, TEXT, withBody } from './answer';
import { withPerlBooleans } from './content/serializers';
import type { Exchange } from './exchange';
import { bytesOf } from './stream';

const BYTES = 'application/octet-stream';
/** They describe the connection that a Response came over. */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

function fromResponse({ status, headers, body, bodyUsed, url }: Response): Answer {
  if (bodyUsed) throw new TypeError('the body of the returned Response has been read already');
  const own: OutgoingHttpHeaders = Object.fromEntries(
    [...headers].filter(([name]) => !HOP_BY_HOP.includes(name)),
  );
  if (own['set-cookie']) own['set-cookie'] = headers.getSetCookie();
  // fetch() has unpacked the body, but kept the headers of the packed one.
  if (url !== '' && own['content-encoding']) {
    delete own['content-encoding'];
    delete own['content-length'];
  }
  return new Answer(status, own, body ? bytesOf(body) : '');
}

/** The answer for an object that stands for bytes; `undefined` for data. */
function fromContent(result: object, status: number, ownType: string | undefined): Answer | undefined {
  if (result instanceof Message) return withBody(status, ownType ?? TEXT, String(result));
  if (ArrayBuffer.isView(result))
    return withBody(
      status,
      ownType ?? BYTES,
      Buffer.from(result.buffer, result.byteOffset, result.byteLength),
    );
  if (types.isAnyArrayBuffer(result)) return withBody(status, ownType ?? BYTES, Buffer.from(result));
  // By the tag, since these may come from another realm or from the undici package.
  const kind = (result as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (kind === 'Response') return fromResponse(result as Response);
  const blob = kind === 'Blob' || kind === 'File' ? (result as Blob) : undefined;
  const bytes = bytesOf(blob?.stream() ?? result);
  const answer = bytes && withBody(status, ownType ?? (blob?.type || BYTES), bytes);
  if (answer?.body && blob) answer.headers['content-length'] = blob.size;
  return answer;
}

/** The response for what a handler returned. */
export function toAnswer(c: Exchange, result: unknown): Answer {
  if (result instanceof Answer) return result;
  const status = c.ownStatus ?? c.res.statusCode;
  if (result === undefined || result === c)
    return new Answer(c.ownStatus ?? (status === 200 ? 204 : status), {}, '');
  const ownType = c.res.getHeader('content-type') as string | undefined;
  if (typeof result === 'string') return withBody(status, ownType ?? TEXT, result);
  const isData = typeof result !== 'object' || result === null || result.constructor === Object;
  const content = isData ? undefined : fromContent(result, status, ownType);
  if (content) return content;

  const { serializers } = c.site;
  const chosen = ownType === undefined ? undefined : serializers.writerOf(String(ownType));
  const { contentType, serializer } = chosen ?? serializers.writerFor(c.req.headers);
  const text = (c.hasPerlBooleans ? withPerlBooleans(serializer) : serializer).stringify?.(result);
  return withBody(status, contentType, text as string, chosen ? undefined : 'Accept');
}

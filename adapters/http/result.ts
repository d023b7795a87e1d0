import { Message } from '../../src/index';
import { Answer, TEXT, withBody } from './answer';
import { withPerlBooleans } from './content/serializers';
import type { Exchange } from './exchange';
import type { AnswerHeaders } from './headers';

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

/** Goes by the tag, since such objects may come from another realm or from the undici package. */
function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
}

export function isResponse(value: unknown): value is Response {
  return value instanceof Response || tagOf(value) === 'Response';
}

function fromResponse(exchange: Exchange, { status, headers, body, bodyUsed, url }: Response): Answer {
  if (bodyUsed) throw new TypeError('the body of the returned Response has been read already');
  const own: AnswerHeaders = Object.fromEntries([...headers].filter(([name]) => !HOP_BY_HOP.includes(name)));
  if (own['set-cookie']) own['set-cookie'] = headers.getSetCookie();
  // fetch() has unpacked the body, but kept the headers of the packed one.
  if (url !== '' && own['content-encoding']) {
    delete own['content-encoding'];
    delete own['content-length'];
  }
  return new Answer(status, own, body ? exchange.streamOf(body) : '');
}

/** The answer for an object that stands for bytes; `undefined` for data. */
function fromContent(exchange: Exchange, result: object, ownType: string | undefined): Answer | undefined {
  const { status } = exchange;
  if (result instanceof Message) return withBody(status, ownType ?? TEXT, String(result));
  if (ArrayBuffer.isView(result))
    return withBody(
      status,
      ownType ?? BYTES,
      new Uint8Array(result.buffer, result.byteOffset, result.byteLength),
    );
  const kind = tagOf(result);
  if (kind === 'ArrayBuffer' || kind === 'SharedArrayBuffer')
    return withBody(status, ownType ?? BYTES, new Uint8Array(result as ArrayBuffer));
  if (isResponse(result)) return fromResponse(exchange, result);
  const blob = kind === 'Blob' || kind === 'File' ? (result as Blob) : undefined;
  const bytes = exchange.streamOf(blob?.stream() ?? result);
  const answer = bytes && withBody(status, ownType ?? (blob?.type || BYTES), bytes);
  if (answer && blob && status !== 204 && status !== 304) answer.headers['content-length'] = blob.size;
  return answer;
}

/** The response for what a handler returned. */
export function toAnswer(exchange: Exchange, result: unknown): Answer {
  if (result instanceof Answer) return result;
  const { status } = exchange;
  if (result === undefined || result === exchange.context)
    return new Answer(exchange.ownStatus ?? (status === 200 ? 204 : status), {}, '');
  const ownType = exchange.pending.getHeader('content-type') as string | undefined;
  if (typeof result === 'string') return withBody(status, ownType ?? TEXT, result);
  const isData = typeof result !== 'object' || result === null || result.constructor === Object;
  const content = isData ? undefined : fromContent(exchange, result, ownType);
  if (content) return content;

  const { serializers } = exchange.site;
  const chosen = ownType === undefined ? undefined : serializers.writerOf(String(ownType));
  const { contentType, serializer } = chosen ?? serializers.writerFor(exchange.headers);
  const text = (exchange.hasPerlBooleans ? withPerlBooleans(serializer) : serializer).stringify?.(result);
  return withBody(status, contentType, text as string, chosen ? undefined : 'Accept');
}

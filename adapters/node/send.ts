import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { Answer } from '../http/answer';
import { addedTo } from '../http/headers';
import { sendStream } from './stream';

function isStream(body: Answer['body']): body is Readable {
  return typeof body === 'object' && !ArrayBuffer.isView(body);
}

function writeHead(res: ServerResponse, { status, headers }: Answer): void {
  // Headers given to writeHead() alone cannot be read back, and the loop guard reads this one.
  if (headers.location) res.setHeader('location', headers.location);
  res.writeHead(status, addedTo(res, headers));
}

/** Gives a promise only for a stream, which rejects if that fails. */
export function send(res: ServerResponse, answer: Answer): Promise<void> | undefined {
  const { status, headers } = answer;
  const isEmpty = status === 204 || status === 304;
  if (isStream(answer.body)) {
    if (!isEmpty)
      return sendStream(res, answer.body, String(headers['content-type']), () => writeHead(res, answer));
    answer.body.destroy();
  }
  const body = isEmpty ? undefined : (answer.body as string | Uint8Array | undefined);
  // An answer may not have both. A test's stand-in for a response may lack the method.
  if (body !== undefined && !res.hasHeader?.('transfer-encoding'))
    headers['content-length'] = Buffer.byteLength(body);
  writeHead(res, answer);
  res.end(body);
  return undefined;
}

import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { addedTo } from './headers';
import { sendStream } from './stream';

export const TEXT = 'text/plain; charset=utf-8';
export const HTML = 'text/html; charset=utf-8';

type Body = string | Uint8Array | Readable;

/** A response, ready to be sent. Handlers get one from the helpers of `c`, and return it. */
export class Answer {
  /** @internal */ readonly status: number;
  /** @internal */ readonly headers: OutgoingHttpHeaders;
  /** @internal */ readonly body: Body | undefined;

  /** @internal */
  constructor(status: number, headers: OutgoingHttpHeaders, body?: Body) {
    const isEmpty = status === 204 || status === 304;
    if (isEmpty && isStream(body)) body.destroy();
    this.status = status;
    this.headers = headers;
    this.body = isEmpty ? undefined : body;
  }
}

function isStream(body: Body | undefined): body is Readable {
  return typeof body === 'object' && !ArrayBuffer.isView(body);
}

export function withBody(status: number, contentType: string, body: Body, vary?: string): Answer {
  const headers: OutgoingHttpHeaders = { 'content-type': contentType, 'x-content-type-options': 'nosniff' };
  if (vary) headers.vary = vary;
  return new Answer(status, headers, body);
}

export function redirection(status: number, url: string): Answer {
  return new Answer(
    status,
    { location: url.toWellFormed().replace(/[^\x21-\x7e]+|\\/g, encodeURIComponent) },
    '',
  );
}

function writeHead(res: ServerResponse, { status, headers }: Answer): void {
  // Headers given to writeHead() alone cannot be read back, and the loop guard reads this one.
  if (headers.location) res.setHeader('location', headers.location);
  res.writeHead(status, addedTo(res, headers));
}

/** Gives a promise only for a stream, which rejects if that fails. */
export function send(res: ServerResponse, answer: Answer): Promise<void> | undefined {
  const { headers, body } = answer;
  if (isStream(body))
    return sendStream(res, body, String(headers['content-type']), () => writeHead(res, answer));
  // An answer may not have both. A test's stand-in for a response may lack the method.
  if (body !== undefined && !res.hasHeader?.('transfer-encoding'))
    headers['content-length'] = Buffer.byteLength(body);
  writeHead(res, answer);
  res.end(body);
  return undefined;
}

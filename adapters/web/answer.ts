import type { ServerResponse } from 'node:http';

export const TEXT = 'text/plain; charset=utf-8';
export const HTML = 'text/html; charset=utf-8';

/** A response, ready to be sent. Handlers get one from the helpers of `c`, and return it. */
export class Answer {
  /** @internal */ readonly status: number;
  /** @internal */ readonly headers: Record<string, string | number>;
  /** @internal */ readonly body: string | Uint8Array | undefined;

  /** @internal */
  constructor(status: number, headers: Record<string, string | number>, body?: string | Uint8Array) {
    this.status = status;
    this.headers = headers;
    this.body = status === 204 || status === 304 ? undefined : body;
  }
}

export function withBody(
  status: number,
  contentType: string,
  body: string | Uint8Array,
  vary?: string,
): Answer {
  const headers: Answer['headers'] = { 'content-type': contentType, 'x-content-type-options': 'nosniff' };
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

export function send(res: ServerResponse, answer: Answer): void {
  const { status, headers, body } = answer;
  if (body !== undefined) headers['content-length'] = Buffer.byteLength(body);
  if (headers.vary && res.hasHeader('vary'))
    headers.vary = `${String(res.getHeader('vary'))}, ${headers.vary}`;
  // Headers given to writeHead() alone cannot be read back, and the loop guard reads this one.
  if (headers.location) res.setHeader('location', headers.location);
  res.writeHead(status, headers);
  res.end(body);
}

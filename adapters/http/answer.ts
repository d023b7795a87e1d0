import type { AnswerHeaders } from './headers';

export const TEXT = 'text/plain; charset=utf-8';
export const HTML = 'text/html; charset=utf-8';

/** Text, bytes, or a stream of the kind that the server sends. */
type Body = string | Uint8Array | object;

/** A response, ready to be sent. Handlers get one from the helpers of `c`, and return it. */
export class Answer {
  /** @internal */ readonly status: number;
  /** @internal */ readonly headers: AnswerHeaders;
  /** @internal */ readonly body: Body | undefined;

  /** @internal */
  constructor(status: number, headers: AnswerHeaders, body?: Body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }
}

export function withBody(status: number, contentType: string, body: Body, vary?: string): Answer {
  const headers: AnswerHeaders = { 'content-type': contentType, 'x-content-type-options': 'nosniff' };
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

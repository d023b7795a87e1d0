// What the head of a request says, whichever server has received it.

/** The names are in lower case. */
export interface RequestHeaders {
  readonly accept?: string;
  readonly 'accept-language'?: string;
  readonly 'content-type'?: string;
  readonly cookie?: string;
  readonly [name: string]: string | string[] | undefined;
}

export interface RequestHead {
  /** The server's own request object. Only the application's options look into it. */
  readonly req: unknown;
  readonly method: string;
  readonly path: string;
  /** The query, without its `?`. */
  readonly search: string;
  readonly headers: RequestHeaders;
  /** Whether it came over HTTPS. */
  readonly isEncrypted: boolean;
  /** Keeps a runtime that stops after the response running until `work` has settled. */
  keepAliveFor?(work: PromiseLike<unknown>): void;
}

/** Next's router and htmx send these when they fetch a page ahead of a click. */
const PREFETCH_HEADERS = ['next-router-prefetch', 'hx-preloaded'];
/** Browsers and Turbo say so in the value of one of these. */
const PURPOSE_HEADERS = ['sec-purpose', 'purpose', 'x-purpose', 'x-moz', 'x-sec-purpose'];
/** The values of Sec-Fetch-Dest for a page, and `empty` for what a script fetches, which it may well show. */
const SHOWN_DESTINATIONS = ['document', 'iframe', 'frame', 'fencedframe', 'embed', 'object', 'empty'];

/** Whether a person may see the answer. Nobody sees that to HEAD, to a prefetch, or for an image or a style sheet. */
export function isForPerson({ method, headers }: RequestHead): boolean {
  if (method === 'HEAD' || PREFETCH_HEADERS.some((name) => name in headers)) return false;
  if (PURPOSE_HEADERS.some((name) => /prefetch|prerender|preview/i.test(String(headers[name])))) return false;
  const destination = headers['sec-fetch-dest'];
  if (destination !== undefined) return SHOWN_DESTINATIONS.includes(String(destination));
  // Browsers send Sec-Fetch-Dest only over HTTPS and to localhost.
  return !/^(image\/|text\/css)/.test(headers.accept ?? '') || /text\/html/.test(headers.accept ?? '');
}

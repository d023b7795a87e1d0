import { RequestContext } from '../http/context';
import { Exchange } from '../http/exchange';
import { OF_OLD_ANSWER } from '../http/failure';
import type { Answer } from '../http/answer';
import {
  type AnswerHeaders,
  type HeaderValue,
  listOf,
  type PendingHeaders,
  setHeaders,
} from '../http/headers';
import type { Site } from '../http/site';
import { isSteering } from './steering';

const WITHOUT_BODY = [204, 205, 304];

function pendingIn(headers: Headers): PendingHeaders {
  return {
    getHeader: (name) => (name === 'set-cookie' ? headers.getSetCookie() : (headers.get(name) ?? undefined)),
    removeHeader: (name) => headers.delete(name),
    setHeader(name: string, value: HeaderValue): void {
      headers.delete(name);
      for (const line of listOf(value)) headers.append(name, line);
    },
  };
}

/** A Request, on any runtime. */
export class FetchExchange extends Exchange {
  readonly req: Request;
  readonly context: RequestContext<Request>;
  /** The headers of an error's answer. A handler's own are in its Response. */
  readonly #errorHeaders = new Headers();
  readonly pending = pendingIn(this.#errorHeaders);
  hasSentHead = false;
  readonly #rest: readonly unknown[];

  /** `rest` has the handler's further arguments. */
  constructor(site: Site, request: Request, rest: readonly unknown[]) {
    super(site, request.method, request.url.replace(/#.*/s, ''), Object.fromEntries(request.headers));
    this.req = request;
    this.#rest = rest;
    this.context = new RequestContext(this, request);
  }

  get status(): number {
    return this.ownStatus ?? 200;
  }

  get isEncrypted(): boolean {
    return this.req.url.startsWith('https:');
  }

  get hasBody(): boolean {
    return this.method !== 'GET' && this.method !== 'HEAD';
  }

  hasClientLeft(): boolean {
    return this.req.signal?.aborted === true;
  }

  override isSteering(thrown: unknown): boolean {
    return isSteering(thrown);
  }

  streamOf(value: object): object | undefined {
    return 'getReader' in value ? value : undefined;
  }

  /** Workers cancel what is left to do after the response, unless it is given to the `waitUntil()` of an argument. */
  keepAliveFor(work: PromiseLike<unknown>): void {
    type Waiter = { waitUntil(work: Promise<unknown>): void };
    const waiter = this.#rest.find(
      (one) => typeof (one as Partial<Waiter> | undefined)?.waitUntil === 'function',
    );
    (waiter as Waiter | undefined)?.waitUntil(Promise.resolve(work));
  }

  toResponse({ status, headers, body }: Answer): Response {
    setHeaders(this.pending, headers);
    const content = WITHOUT_BODY.includes(status) || body === '' ? null : body;
    return new Response(content as ConstructorParameters<typeof Response>[0], {
      status,
      headers: this.#errorHeaders,
    });
  }

  /** Stores the messages that an answer with this head does not show, and gives the changes to its headers. */
  finish(status: number, headers: Headers): AnswerHeaders {
    this.hasSentHead = true;
    this.ownStatus = status;
    const { guard } = this.site;
    if (guard.watches(this)) guard.noteAnswer(this, status, headers.get('location'));
    const changes = this.changesTo({ status, header: pendingIn(headers).getHeader });
    // Hono puts the headers that were set before an error on the answer to it.
    for (const name of this.hasFailed ? OF_OLD_ANSWER : [])
      if (headers.has(name) && !this.#errorHeaders.has(name)) changes[name] = undefined;
    return changes;
  }

  /** Nothing to do: the wrapper calls `finish()` or `abandon()` for each request. */
  protected watchHead(): void {}
}

/** Changes a copy, which shares the body. The Response may be frozen, or be the one that all visitors get. */
export function withChanges(response: Response, changes: AnswerHeaders): Response {
  if (Object.keys(changes).length === 0) return response;
  const copy = new Response(response.body, response);
  const pending = pendingIn(copy.headers);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) pending.removeHeader(name);
    else pending.setHeader(name, value);
  }
  return copy;
}

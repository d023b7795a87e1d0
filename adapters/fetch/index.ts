/**
 * The adapter for handlers that take a Request and return a Response.
 * @module reasonlog/fetch
 */
// The adapter for every server whose handlers take a Request and give a Response. Nothing here needs Node.
import type { Entry } from '../../src/core';
import { callable, refuse, RequestScope } from '../../src/setup/for-adapters';
import { type Answer, redirection } from '../http/answer';
import type { AnswerContext, Visit } from '../http/context';
import { answerThrown, notFound } from '../http/failure';
import { type AnyFatalHandler, checkFatalHandlers, type AdapterOptions } from '../http/options';
import { isResponse } from '../http/result';
import { Site } from '../http/site';
import { member, ownVerdict } from '../http/thrown';
import { FetchExchange, withChanges } from './exchange';
import { intentOf, isSteering, responseOrThrow } from './steering';

export { memoryStore } from '../http/messages/store';

// A user's compiler can name a type only through an entry point that is part of the program.
export type {} from '../../src/core';
export type { Answer } from '../http/answer';
export type { Limits } from '../http/content/limits';
export type { Serializer, SerializerMap } from '../http/content/serializers';
export type { AnswerContext, Visit } from '../http/context';
export type { VisitorMessage } from '../http/messages/item';
export type { MemoryStoreOptions, MessageStore } from '../http/messages/store';
export type { AdapterOptions, PageData } from '../http/options';

/** The options of `createWrapper()`. The functions among them get the Request. */
export interface WrapperOptions extends Omit<AdapterOptions<Request>, 'limits'> {
  /**
   * Asked in order about each uncaught fatal report, until one returns an answer: a Response, text, data, or what a
   * helper of `c` gives. Default: none.
   */
  fatalHandlers?: readonly ((entry: Entry, c: AnswerContext<Request>) => unknown)[];
}

/** What `createWrapper()` gives. */
export interface Wrapper {
  /**
   * Gives a handler the request's scope, language and messages, and answers its errors. Further arguments reach the
   * handler. Wrapping twice does no harm: for the same Request, the inner wrapper only answers errors.
   *
   * @example
   * export const GET = wrap(async () => Response.json(await current().messages()));
   */
  readonly wrap: <Req extends Request, Rest extends unknown[], Result>(
    handler: (request: Req, ...rest: Rest) => Result,
  ) => (request: Req, ...rest: Rest) => Promise<Awaited<Result> | Response>;
  /**
   * The request that the calling code runs for. Throws outside a wrapped handler.
   *
   * @example
   * const { locale, requestId } = current();
   */
  readonly current: () => Visit;
}

function currentExchange(): FetchExchange | undefined {
  const owner = RequestScope.current();
  return owner instanceof FetchExchange ? owner : undefined;
}

function current(): Visit {
  const exchange = currentExchange();
  if (exchange) return exchange.context;
  throw new TypeError(
    'current() works only within a handler that was given to wrap(). After an await, it also needs ' +
      'AsyncLocalStorage: on Cloudflare Workers, set the flag nodejs_compat',
  );
}

/** A 404 that is neither a page nor JSON is taken for the framework's own, for a path without a route. */
function isUnrouted(result: unknown): boolean {
  return (
    isResponse(result) &&
    result.status === 404 &&
    !/html|json/i.test(result.headers.get('content-type') ?? '')
  );
}

/** What `work` gives, or the answer to its error. Only what steers Next or SvelteKit is thrown on. */
async function respond(
  exchange: FetchExchange,
  work: () => unknown,
  fatalHandlers: Iterable<AnyFatalHandler>,
): Promise<unknown> {
  try {
    const result = await work();
    if (exchange.site.options.handleHttpErrors && !exchange.hasFailed && isUnrouted(result))
      throw notFound(exchange.path);
    return result;
  } catch (thrown) {
    if (isSteering(thrown)) {
      const response = responseOrThrow(thrown);
      // Hono's HTTPException may wrap a real failure, which nobody else would log.
      if (response.status >= 500 && member(thrown, 'cause'))
        exchange.resume(() => exchange.logThrown(thrown));
      return response;
    }
    const host = { fatalHandlers, pending: exchange.pending, verdictOn: ownVerdict };
    const answer = exchange.resume(async () => answerThrown(exchange, thrown, host));
    // A fatal handler may steer too.
    return answer.then((given) => exchange.toResponse(given as Answer), responseOrThrow);
  }
}

/** Gives the handler's result with our headers. */
function deliver(exchange: FetchExchange, result: unknown): unknown {
  // An upgrade to a WebSocket, which in Bun has no Response at all, has to stay as it is.
  if (isResponse(result) && result.status >= 200 && !result.bodyUsed)
    return withChanges(result, exchange.finish(result.status, result.headers));
  exchange.finish(204, new Headers());
  return result;
}

/** Leaves the answer to the framework, unless it is a redirect that has to carry our cookie. */
function deliverSteering(exchange: FetchExchange, thrown: unknown): unknown {
  const { status = 302, location } = intentOf(thrown);
  const redirect = location === undefined ? undefined : exchange.toResponse(redirection(status, location));
  const response = deliver(exchange, redirect);
  if (isResponse(response) && response.headers.has('set-cookie')) return response;
  throw thrown;
}

async function serve(exchange: FetchExchange, result: () => Promise<unknown>): Promise<unknown> {
  const start = performance.now();
  let status: number | undefined;
  try {
    const given = await result();
    if (isResponse(given)) status = given.status;
    return deliver(exchange, given);
  } catch (thrown) {
    status = intentOf(thrown).status;
    return deliverSteering(exchange, thrown);
  } finally {
    if (exchange.site.options.accessLog)
      exchange.logAccess(start, exchange.hasClientLeft() ? 'aborted' : (status ?? 'unknown'));
  }
}

/**
 * The adapter for Hono, Next's route handlers, SvelteKit, Bun, Deno and Workers. Throws a TypeError for a wrong option.
 *
 * @example
 * const { wrap, current } = createWrapper({ locales: ['en', 'de'] });
 * export default { fetch: wrap(async () => Response.json(await current().messages())) };
 */
export function createWrapper(options: WrapperOptions = {}): Wrapper {
  const site = new Site(options, ['fatalHandlers'], 'createWrapper');
  const fatalHandlers = checkFatalHandlers(options.fatalHandlers, 'createWrapper');

  function wrap(given: unknown): unknown {
    const handler = callable<(...args: unknown[]) => unknown>()(given, 'wrap');
    return async function (this: unknown, request: Request, ...rest: unknown[]): Promise<unknown> {
      if (typeof (request as Partial<Request> | undefined)?.headers?.get !== 'function')
        refuse('the first argument of a wrapped handler', request, 'a Request');
      const work = (): unknown => handler.call(this, request, ...rest);
      const outer = currentExchange();
      if (outer?.req === request && !outer.hasSentHead) return respond(outer, work, fatalHandlers);
      const exchange = new FetchExchange(site, request, rest);
      return exchange.enter(() => serve(exchange, () => respond(exchange, work, fatalHandlers)));
    };
  }

  return { wrap: wrap as Wrapper['wrap'], current };
}

/**
 * The adapter for Express.
 * @module reasonlog/express
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Visit } from '../http/context';
import { answerThrown, notFound } from '../http/failure';
import { type AnyFatalHandler, checkFatalHandlers } from '../http/options';
import { Site } from '../http/site';
import { errorStatus, headersOf, member, type Verdict } from '../http/thrown';
import { NodeExchange } from '../node/exchange';
import type { FrameworkOptions } from '../node/options';
import { send } from '../node/send';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the way that Express's types are extended
  namespace Express {
    interface Request {
      /** The visitor's locale and messages. */
      reasonlog: Visit;
    }
  }
}

type Request = IncomingMessage & { originalUrl?: string; reasonlog?: Visit };
type Next = (error?: unknown) => void;
type Middleware = (req: Request, res: ServerResponse, next: Next) => void;
type ErrorMiddleware = (error: unknown, req: Request, res: ServerResponse, next: Next) => void;

/** By the rules of Express's own last handler. */
function verdictOf(thrown: unknown, statusBefore: number): Verdict {
  const status = errorStatus(member(thrown, 'status'), member(thrown, 'statusCode'));
  return { status: status ?? errorStatus(statusBefore), headers: status ? headersOf(thrown) : {} };
}

async function answer(
  exchange: NodeExchange,
  error: unknown,
  fatalHandlers: Iterable<AnyFatalHandler>,
): Promise<void> {
  const { req, res } = exchange;
  const { statusCode } = res;
  const verdictOn = (thrown: unknown): Verdict => verdictOf(thrown, statusCode);
  const given = await answerThrown(
    exchange,
    error,
    exchange.hostWith({ fatalHandlers, pending: res, verdictOn }),
  );
  if (!given || res.headersSent) return;
  // Express does both too. The policy would leave a page of the application's without its styles.
  req.unpipe().resume();
  if (/^(text\/plain|application\/problem)/.test(String(given.headers['content-type'])))
    res.setHeader('content-security-policy', "default-src 'none'");
  await send(res, given);
}

/**
 * Two things to `app.use()`: `scope` before all else, which also sets `req.reasonlog`, and `errors` after
 * the routes. Used again, `scope` goes back to the request's own async context.
 *
 * @example
 * const { scope, errors } = createMiddleware({ locales: ['en', 'de'] });
 * express().use(scope, routes, errors);
 */
export function createMiddleware(options: FrameworkOptions = {}): {
  scope: Middleware;
  errors: [Middleware, ErrorMiddleware];
} {
  const site = new Site(options, ['fatalHandlers'], 'createMiddleware');
  const fatalHandlers = checkFatalHandlers(options.fatalHandlers, 'createMiddleware');

  /** Runs `work` in the request's scope, which is opened the first time. */
  function inScope(req: Request, res: ServerResponse, work: (exchange: NodeExchange) => void): void {
    const known = NodeExchange.of(req);
    if (known) return known.resume(() => work(known));
    const exchange = new NodeExchange(site, req, res, req.originalUrl ?? req.url ?? '/');
    req.reasonlog = exchange.context;
    exchange.watchRedirect();
    // Now, so that it has the last word: after later middleware that sets cookies as the headers are written.
    exchange.mailbox();
    exchange.bindEvents();
    exchange.enter(() => work(exchange));
  }

  const scope: Middleware = (req, res, next) => {
    // The middleware of version 0.2.0 or earlier has been here, and keeps the request.
    if (req.reasonlog && !NodeExchange.of(req)) return next();
    inScope(req, res, () => next());
  };

  const unrouted: Middleware = (req, res, next) => {
    // Express answers OPTIONS itself, after the last middleware has passed.
    const isOurs = options.handleHttpErrors && req.method !== 'OPTIONS' && !res.headersSent;
    next(isOurs ? notFound((req.originalUrl ?? '').replace(/\?.*/, '')) : undefined);
  };

  // An error from middleware before `scope` has no scope yet.
  const failed: ErrorMiddleware = (error, req, res, next) =>
    inScope(req, res, (exchange) => {
      // As late as Express would: code that forgot to return after next(error) must not meet a finished response.
      setImmediate(() => void answer(exchange, error, fatalHandlers).catch(next));
    });

  return { scope, errors: [unrouted, failed] };
}

// A user's compiler can name a type only through an entry point that is part of the program.
export type {} from '../../src/index';
export type {} from '../web/index';

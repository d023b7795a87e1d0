import type { IncomingMessage, ServerResponse } from 'node:http';
import { send } from '../web/answer';
import type { Visit } from '../web/context';
import { Exchange } from '../web/exchange';
import { answerThrown, type FatalHandler, notFound } from '../web/failure';
import { fatalHandlersOf, type FrameworkOptions } from '../web/framework';
import { Site } from '../web/site';
import { errorStatus, headersOf, member, type Verdict } from '../web/thrown';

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

async function answer(c: Exchange, error: unknown, fatalHandlers: readonly FatalHandler[]): Promise<void> {
  const { req, res } = c;
  const { statusCode } = res;
  const verdictOn = (thrown: unknown): Verdict => verdictOf(thrown, statusCode);
  const given = await answerThrown(c, error, { fatalHandlers, pending: res, verdictOn });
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
 */
export function createMiddleware(options: FrameworkOptions = {}): {
  scope: Middleware;
  errors: [Middleware, ErrorMiddleware];
} {
  const site = new Site(options, ['fatalHandlers'], 'createMiddleware');
  const fatalHandlers = fatalHandlersOf(options, 'createMiddleware');

  const scope: Middleware = (req, res, next) => {
    const known = req.reasonlog as Partial<Exchange> | undefined;
    // One that the first release made cannot resume.
    if (known) return known.resume ? known.resume(() => next()) : next();
    const c = (req.reasonlog = new Exchange(site, req, res, req.originalUrl ?? req.url ?? '/'));
    site.guard.observe(c);
    // Now, so that it has the last word: after later middleware that sets cookies as the headers are written.
    c.mailbox();
    c.bindEvents();
    c.enter(() => next());
  };

  const unrouted: Middleware = (req, res, next) => {
    // Express answers OPTIONS itself, after the last middleware has passed.
    const isOurs = options.handleHttpErrors && req.method !== 'OPTIONS' && !res.headersSent;
    next(isOurs ? notFound((req.originalUrl ?? '').replace(/\?.*/, '')) : undefined);
  };

  // An error from middleware before `scope` has no scope yet.
  const failed: ErrorMiddleware = (error, req, res, next) =>
    scope(req, res, () => {
      // As late as Express would: code that forgot to return after next(error) must not meet a finished response.
      setImmediate(() => void answer(req.reasonlog as Exchange, error, fatalHandlers).catch(next));
    });

  return { scope, errors: [unrouted, failed] };
}

import type { IncomingMessage, ServerResponse } from 'node:http';
import { send } from '../web/answer';
import type { Visit } from '../web/context';
import { Exchange } from '../web/exchange';
import { answerThrown, notFound } from '../web/failure';
import { type FrameworkOptions, fromFramework } from '../web/framework';
import { Site } from '../web/site';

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

/**
 * Two things to `app.use()`: `scope` before all else, which also sets `req.reasonlog`, and `errors` after
 * the routes.
 */
export function createMiddleware(options: FrameworkOptions = {}): {
  scope: Middleware;
  errors: [Middleware, ErrorMiddleware];
} {
  const site = new Site(options, ['fatalHandlers'], 'createMiddleware');

  const scope: Middleware = (req, res, next) => {
    if (req.reasonlog) return next();
    const c = (req.reasonlog = new Exchange(site, req, res, req.originalUrl ?? req.url ?? '/'));
    site.guard.observe(c.path, res, () => res.getHeader('location'));
    c.enter(() => {
      c.bindEvents();
      next();
    });
  };

  const unrouted: Middleware = (req, _, next) => {
    // Express answers OPTIONS itself, after the last middleware has passed.
    const isOurs = options.handleHttpErrors && req.method !== 'OPTIONS';
    next(isOurs ? notFound((req.originalUrl ?? '').replace(/\?.*/, '')) : undefined);
  };

  // An error from middleware before `scope` has no scope yet.
  const failed: ErrorMiddleware = (error, req, res, next) =>
    scope(req, res, () => {
      answerThrown(req.reasonlog as Exchange, fromFramework(error), options.fatalHandlers ?? [])
        .then((answer) => answer && send(res, answer))
        .catch(next);
    });

  return { scope, errors: [unrouted, failed] };
}

import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { Http2SecureServer, Http2Server, Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { callable } from '../../src/setup/for-adapters';
import { Answer } from '../http/answer';
import { notFound } from '../http/failure';
import { __x, malformed, Refusal } from '../http/own';
import { Site } from '../http/site';
import { segmentsOf } from '../http/url';
import { NodeExchange } from '../node/exchange';
import type { FatalHandler, SiteOptions } from '../node/options';
import { readBody } from './body/read';
import { Hooks, runHooks } from './routing/hooks';
import type { Captures } from './routing/match';
import type { TypeAction } from './routing/params';
import { createRouter, type Route, type Router } from './routing/router';
import { RouteTable } from './routing/table';
import { Types, type TypeSpec } from './routing/types';
import { serve } from './serve';

type OwnTypes = Readonly<Record<string, TypeSpec>>;

/** The options of `createApp()`. */
export interface AppOptions<Own extends OwnTypes = OwnTypes> extends SiteOptions {
  /** The application's own types, by names such as `Sku` or `Shop::Sku`. */
  types?: Own;
}

/** A router, with what serves it. */
export interface App<Own = Record<never, never>> extends Router<'', Own> {
  /**
   * A request listener for node:http, node:https and node:http2. With `next`, requests without a route go there.
   *
   * @example
   * http.createServer(app.handler).listen(3000);
   */
  readonly handler: (
    req: IncomingMessage | Http2ServerRequest,
    res: ServerResponse | Http2ServerResponse,
    next?: () => void,
  ) => void;
  /**
   * Goes in front of a server's listeners, which get the requests without a route. Returns a function that undoes this.
   *
   * @example
   * const detach = app.attach(server);
   */
  attach(server: Server | Http2Server | Http2SecureServer): () => void;
  /**
   * Adds a handler for uncaught fatal reports. They are asked in order.
   *
   * @example
   * app.fatalHandler((entry, c) => entry.httpStatus === 401 && c.redirect('/login'));
   */
  fatalHandler(handler: FatalHandler): void;
  /**
   * Adds a type for the routes that follow.
   *
   * @example
   * app.registerTypeCheck('Sku', /^[A-Z]-\d+$/);
   */
  registerTypeCheck(name: string, check: TypeSpec): void;
  /**
   * Adds an action for wrong parameters, or replaces `error` or `missing`.
   *
   * @example
   * app.registerTypeAction('home', (problem, c) => c.redirect('/'));
   */
  registerTypeAction(name: string, action: TypeAction): void;
}

function readAndRun(exchange: NodeExchange, route: Route): unknown {
  if (route.rawBody || !exchange.hasBody) return route.run(exchange);
  return readBody(exchange.req, exchange.site.serializers, exchange.limits).then(
    ({ body, hasForm = false, hasPerlBooleans = false }) => {
      exchange.context.body = body;
      exchange.hasForm = hasForm;
      exchange.hasPerlBooleans = hasPerlBooleans;
      return route.run(exchange);
    },
  );
}

function runRoute(
  exchange: NodeExchange,
  { route, captures }: { route: Route; captures: Captures },
): unknown {
  exchange.context.params = captures.params;
  exchange.context.splat = captures.splat;
  exchange.limits = route.limits;
  if (route.rawBody) exchange.bindEvents();
  return route.hooks.length > 0
    ? runHooks(exchange, route.hooks, () => readAndRun(exchange, route))
    : readAndRun(exchange, route);
}

function answerUnrouted(
  exchange: NodeExchange,
  table: RouteTable<Route>,
  segments: string[] | undefined,
): Answer {
  const { method } = exchange.req;
  if (method === 'OPTIONS' && exchange.path === '*') return new Answer(204, {});
  if (!segments) throw malformed('its path does not decode');
  const allow = table.allowed(segments).join(', ');
  if (allow === '') throw notFound(exchange.path);
  if (method === 'OPTIONS') return new Answer(204, { allow });
  throw new Refusal(405, [__x('The method {method} is not allowed here', { method })], {
    headers: { allow },
  });
}

/**
 * Makes a web application. Throws a TypeError for a wrong option.
 *
 * @example
 * const app = createApp({ locales: ['en', 'de'] });
 * app.get('/cd/:id[Int]', (c) => ({ id: c.params.id }));
 * http.createServer(app.handler).listen(3000);
 */
export function createApp<const Own extends OwnTypes = Record<never, never>>(
  options: AppOptions<Own> = {},
): App<Own> {
  const site = new Site(options, ['types', 'limits'], 'createApp');
  const types = new Types();
  const table = new RouteTable<Route>(types);
  const pass: TypeAction = () => undefined;
  const actions = new Map([
    ['error', pass],
    ['missing', pass],
  ]);
  const fatalHandlers: FatalHandler[] = [];
  const hooks = new Hooks();
  const appHooks = hooks.within(['']);
  for (const [name, spec] of Object.entries(options.types ?? {})) types.define(name, spec);

  function handler(req: IncomingMessage, res: ServerResponse, next?: () => void): void {
    if (typeof (req.headers as { get?: unknown } | undefined)?.get === 'function')
      throw new TypeError(
        'app.handler takes the req and res of node:http. For a Request, use createWrapper() of "reasonlog/fetch"',
      );
    const exchange = new NodeExchange(site, req, res, req.url ?? '/');
    const segments = segmentsOf(exchange.path);
    let work: () => unknown;
    exchange.watchRedirect();
    try {
      const found = segments && table.find(req.method ?? 'GET', segments);
      work = () =>
        found
          ? runRoute(exchange, found)
          : runHooks(exchange, appHooks, () => answerUnrouted(exchange, table, segments));
      if (found) next = undefined;
    } catch (error) {
      // One of the application's types threw.
      work = () => Promise.reject(error as Error);
      next = undefined;
    }
    if (next) return next();
    // Mounted in Express, it stays within the scope that the middleware has given the request.
    const outer = NodeExchange.of(req);
    if (outer) outer.resume(() => exchange.enter(() => serve(exchange, work, fatalHandlers), outer));
    else exchange.enter(() => serve(exchange, work, fatalHandlers));
  }

  const router = createRouter({ table, types, actions, hooks, limits: site.limits });
  return Object.assign(router as unknown as Router<'', Own>, {
    handler: handler as App['handler'],
    attach(given: Server | Http2Server | Http2SecureServer): () => void {
      const server = given as Server;
      const others = server.listeners('request') as RequestListener[];
      const listener: RequestListener = (req, res) =>
        handler(
          req,
          res,
          others.length > 0 ? () => others.forEach((other) => other.call(server, req, res)) : undefined,
        );
      server.removeAllListeners('request').on('request', listener);
      return () => {
        server.off('request', listener);
        for (const other of others.splice(0)) server.on('request', other);
      };
    },
    fatalHandler: (handle: FatalHandler): void =>
      void fatalHandlers.push(callable<FatalHandler>()(handle, 'fatalHandler')),
    registerTypeCheck: (name: string, check: TypeSpec): void => types.define(name, check),
    registerTypeAction: (name: string, action: TypeAction): void => void actions.set(name, action),
  });
}

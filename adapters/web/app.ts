import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { Http2SecureServer, Http2Server, Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { callable } from '../../src/support/check';
import { Answer } from './answer';
import { hasBody, readBody } from './content/body';
import { Exchange } from './exchange';
import { type FatalHandler, notFound } from './failure';
import type { SiteOptions } from './options';
import { __x, malformed, Refusal } from './own';
import { Hooks, runHooks } from './routing/hooks';
import type { Captures } from './routing/match';
import type { TypeAction } from './routing/params';
import { createRouter, type Route, type Router } from './routing/router';
import { RouteTable } from './routing/table';
import { Types, type TypeSpec } from './routing/types';
import { serve } from './serve';
import { Site } from './site';
import { segmentsOf } from './url';

type OwnTypes = Readonly<Record<string, TypeSpec>>;

/** The options of `createApp()`. */
export interface AppOptions<Own extends OwnTypes = OwnTypes> extends SiteOptions {
  /** The application's own types, by names such as `Sku` or `Shop::Sku`. */
  types?: Own;
}

/** A router, with what serves it. */
export interface App<Own = Record<never, never>> extends Router<'', Own> {
  /** A request listener for node:http, node:https and node:http2. With `next`, requests without a route go there. */
  readonly handler: (
    req: IncomingMessage | Http2ServerRequest,
    res: ServerResponse | Http2ServerResponse,
    next?: () => void,
  ) => void;
  /** Goes in front of a server's listeners, which get the requests without a route. Returns its undo. */
  attach(server: Server | Http2Server | Http2SecureServer): () => void;
  /** Adds a handler for uncaught fatal reports. They are asked in order. */
  fatalHandler(handler: FatalHandler): void;
  /** Adds a type for the routes that follow. */
  registerTypeCheck(name: string, check: TypeSpec): void;
  /** Adds an action for wrong parameters, or replaces `error` or `missing`. */
  registerTypeAction(name: string, action: TypeAction): void;
}

function readAndRun(c: Exchange, route: Route): unknown {
  if (route.rawBody || !hasBody(c.req)) return route.run(c);
  return readBody(c.req, c.site.serializers, c.limits).then((body) => {
    Object.assign(c, body);
    return route.run(c);
  });
}

function runRoute(c: Exchange, { route, captures }: { route: Route; captures: Captures }): unknown {
  c.params = captures.params;
  c.splat = captures.splat;
  c.limits = route.limits;
  if (route.rawBody) c.bindEvents();
  return route.hooks.length > 0 ? runHooks(c, route.hooks, () => readAndRun(c, route)) : readAndRun(c, route);
}

function answerUnrouted(c: Exchange, table: RouteTable<Route>, segments: string[] | undefined): Answer {
  const { method } = c.req;
  if (method === 'OPTIONS' && c.path === '*') return new Answer(204, {});
  if (!segments) throw malformed('its path does not decode');
  const allow = table.allowed(segments).join(', ');
  if (allow === '') throw notFound(c.path);
  if (method === 'OPTIONS') return new Answer(204, { allow });
  throw new Refusal(405, [__x('The method {method} is not allowed here', { method })], {
    headers: { allow },
  });
}

/** Makes a web application. Throws a TypeError for a wrong option. */
export function createApp<const Own extends OwnTypes = Record<never, never>>(
  options: AppOptions<Own> = {},
): App<Own> {
  const site = new Site(options, ['types'], 'createApp');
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
    const c = new Exchange(site, req, res, req.url ?? '/');
    const segments = segmentsOf(c.path);
    let work: () => unknown;
    site.guard.observe(c);
    try {
      const found = segments && table.find(req.method ?? 'GET', segments);
      work = () =>
        found ? runRoute(c, found) : runHooks(c, appHooks, () => answerUnrouted(c, table, segments));
      if (found) next = undefined;
    } catch (error) {
      // One of the application's types threw.
      work = () => Promise.reject(error as Error);
      next = undefined;
    }
    if (next) return next();
    // Mounted in Express, it stays within the scope that the middleware has given the request.
    const outer = (req as { reasonlog?: Exchange }).reasonlog;
    if (outer?.resume) outer.resume(() => c.enter(() => serve(c, work, fatalHandlers), outer));
    else c.enter(() => serve(c, work, fatalHandlers));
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

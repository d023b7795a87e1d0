import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import { Answer, send } from './answer';
import { hasBody, readBody } from './content/body';
import { Exchange } from './exchange';
import { answerThrown, type FatalHandler, notFound } from './failure';
import type { SiteOptions } from './options';
import { __x, isThenable, malformed, Refusal } from './own';
import type { Captures } from './routing/match';
import type { TypeAction } from './routing/params';
import { createRouter, type Route, type Router } from './routing/router';
import { RouteTable } from './routing/table';
import { Types, type TypeSpec } from './routing/types';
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
  /** A request listener for node:http and node:https. With `next`, requests without a route go there. */
  readonly handler: (req: IncomingMessage, res: ServerResponse, next?: () => void) => void;
  /** Goes in front of a server's listeners, which get the requests without a route. Returns its undo. */
  attach(server: Server): () => void;
  /** Adds a handler for uncaught fatal reports. They are asked in order. */
  fatalHandler(handler: FatalHandler): void;
  /** Adds a type for the routes that follow. */
  registerTypeCheck(name: string, check: TypeSpec): void;
  /** Adds an action for wrong parameters, or replaces `error` or `missing`. */
  registerTypeAction(name: string, action: TypeAction): void;
}

function runRoute(c: Exchange, { route, captures }: { route: Route; captures: Captures }): unknown {
  c.params = captures.params;
  c.splat = captures.splat;
  if (route.rawBody) c.bindEvents();
  if (route.rawBody || !hasBody(c.req)) return route.run(c);
  return readBody(c.req, c.site.serializers, c.site.limits).then(({ data, isForm }) => {
    c.body = data;
    c.hasForm = isForm;
    return route.run(c);
  });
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
  for (const [name, spec] of Object.entries(options.types ?? {})) types.define(name, spec);

  function succeed(c: Exchange, result: unknown): void {
    if (!c.isAnswered) send(c.res, c.toAnswer(result));
  }

  function fail(c: Exchange, thrown: unknown): void {
    answerThrown(c, thrown, fatalHandlers)
      .then((answer) => answer && send(c.res, answer))
      .catch((error: unknown) => {
        c.logThrown(error);
        c.res.destroy();
      });
  }

  /** A handler that returns no promise is served without one. */
  function serve(c: Exchange, work: () => unknown): void {
    try {
      const result = work();
      if (!isThenable(result)) return succeed(c, result);
      Promise.resolve(result)
        .then((value) => succeed(c, value))
        .catch((thrown: unknown) => fail(c, thrown));
    } catch (thrown) {
      fail(c, thrown);
    }
  }

  function handler(req: IncomingMessage, res: ServerResponse, next?: () => void): void {
    const c = new Exchange(site, req, res, req.url ?? '/');
    const segments = segmentsOf(c.path);
    let work: () => unknown;
    site.guard.observe(c.path, res, () => res.getHeader('location'));
    try {
      const found = segments && table.find(req.method ?? 'GET', segments);
      work = () => (found ? runRoute(c, found) : answerUnrouted(c, table, segments));
      if (found) next = undefined;
    } catch (error) {
      // One of the application's types threw.
      work = () => Promise.reject(error as Error);
      next = undefined;
    }
    if (next) next();
    else c.enter(() => serve(c, work));
  }

  return Object.assign(createRouter({ table, types, actions }) as unknown as Router<'', Own>, {
    handler,
    attach(server: Server): () => void {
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
    fatalHandler: (handle: FatalHandler): void => void fatalHandlers.push(handle),
    registerTypeCheck: (name: string, check: TypeSpec): void => types.define(name, check),
    registerTypeAction: (name: string, action: TypeAction): void => void actions.set(name, action),
  });
}

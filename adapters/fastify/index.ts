/**
 * The adapter for Fastify.
 * @module reasonlog/fastify
 */
import type { FastifyInstance, FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import type { Visit } from '../http/context';
import { notFound } from '../http/failure';
import { type AnyFatalHandler, checkFatalHandlers } from '../http/options';
import { Site } from '../http/site';
import { splitUrl } from '../http/url';
import { NodeExchange } from '../node/exchange';
import type { FrameworkOptions } from '../node/options';
import { addErrorHandler } from './error-handler';
import { pendingIn, replyToError } from './errors';

declare module 'fastify' {
  interface FastifyRequest {
    /** The visitor's locale and messages. */
    reasonlog: Visit;
  }
}

// Every hook here calls `done` at once. One that waited would leave `reply.sent` false after a guard has replied,
// and Fastify would go on to the handler.
function install(app: FastifyInstance, site: Site, fatalHandlers: Iterable<AnyFatalHandler>): void {
  /** Runs `work` in the request's scope, which is opened the first time. */
  function inScope<T>(request: FastifyRequest, reply: FastifyReply, work: (exchange: NodeExchange) => T): T {
    const known = NodeExchange.of(request);
    if (known) return known.resume(() => work(known));
    const exchange = new NodeExchange(site, request.raw, reply.raw, request.url);
    request.reasonlog = exchange.context;
    exchange.watchRedirect(pendingIn(reply));
    exchange.bindEvents();
    return exchange.enter(() => work(exchange));
  }

  app.decorateRequest('reasonlog');
  app.addHook('onRequest', (request, reply, done) => inScope(request, reply, () => done()));
  // A hook with a callback may have gone on in another request's async context.
  app.addHook('preHandler', (request, reply, done) => inScope(request, reply, () => done()));
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (...args): unknown {
      // A plugin may call it with other arguments, as that for WebSockets does.
      const exchange = NodeExchange.of(args[0]);
      return exchange ? exchange.resume(() => handler.apply(this, args)) : handler.apply(this, args);
    };
    // Tracing and documentation plugins name a route after its handler.
    Object.defineProperty(route.handler, 'name', { value: handler.name });
  });

  addErrorHandler(app, (error, request, reply) =>
    inScope(request, reply, (exchange) => replyToError(exchange, reply, error, fatalHandlers)),
  );

  if (!site.options.handleHttpErrors) return;
  app.setNotFoundHandler((request) => {
    throw notFound(splitUrl(request.url)[0]);
  });
}

/**
 * A plugin to `app.register()` before the routes. It sets `request.reasonlog` and the error handler.
 *
 * @example
 * Fastify().register(createPlugin({ locales: ['en', 'de'] }));
 */
export function createPlugin(options: FrameworkOptions = {}): FastifyPluginCallback {
  const site = new Site(options, ['fatalHandlers'], 'createPlugin');
  const fatalHandlers = checkFatalHandlers(options.fatalHandlers, 'createPlugin');
  const plugin: FastifyPluginCallback = (app, _, done) => {
    try {
      install(app, site, fatalHandlers);
    } catch (error) {
      // Thrown, it would be an uncaught exception, and `ready()` would time out.
      return done(error as Error);
    }
    done();
  };
  // Its hooks are for the whole application, not for a context of its own.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'reasonlog',
  });
}

// A user's compiler can name a type only through an entry point that is part of the program.
export type {} from '../../src/index';
export type {} from '../web/index';

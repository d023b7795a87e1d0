import type { FastifyInstance, FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import type { Visit } from '../web/context';
import { Exchange } from '../web/exchange';
import { type FatalHandler, notFound } from '../web/failure';
import { fatalHandlersOf, type FrameworkOptions } from '../web/framework';
import { Site } from '../web/site';
import { addErrorHandler } from './error-handler';
import { replyToError } from './errors';

declare module 'fastify' {
  interface FastifyRequest {
    /** The visitor's locale and messages. */
    reasonlog: Visit;
  }
}

// Every hook here calls `done` at once. One that waited would leave `reply.sent` false after a guard has replied,
// and Fastify would go on to the handler.
function install(app: FastifyInstance, site: Site, fatalHandlers: readonly FatalHandler[]): void {
  /** Runs `work` in the request's scope, which is opened the first time. */
  function inScope<T>(request: FastifyRequest, reply: FastifyReply, work: (c: Exchange) => T): T {
    const known = request.reasonlog as Exchange | undefined;
    if (known) return known.resume(() => work(known));
    const c = (request.reasonlog = new Exchange(site, request.raw, reply.raw, request.url));
    site.guard.observe(c, () => reply.getHeader('location'));
    c.bindEvents();
    return c.enter(() => work(c));
  }

  app.decorateRequest('reasonlog');
  app.addHook('onRequest', (request, reply, done) => inScope(request, reply, () => done()));
  // A hook with a callback may have gone on in another request's async context.
  app.addHook('preHandler', (request, reply, done) => inScope(request, reply, () => done()));
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (...args): unknown {
      // A plugin may call it with other arguments, as that for WebSockets does.
      const c = (args[0] as Partial<FastifyRequest> | undefined)?.reasonlog as Exchange | undefined;
      return c ? c.resume(() => handler.apply(this, args)) : handler.apply(this, args);
    };
    // Tracing and documentation plugins name a route after its handler.
    Object.defineProperty(route.handler, 'name', { value: handler.name });
  });

  addErrorHandler(app, (error, request, reply) =>
    inScope(request, reply, (c) => replyToError(c, reply, error, fatalHandlers)),
  );

  if (!site.options.handleHttpErrors) return;
  app.setNotFoundHandler((request) => {
    throw notFound((request.reasonlog as Exchange).path);
  });
}

/** A plugin to `app.register()` before the routes. It sets `request.reasonlog` and the error handler. */
export function createPlugin(options: FrameworkOptions = {}): FastifyPluginCallback {
  const site = new Site(options, ['fatalHandlers'], 'createPlugin');
  const fatalHandlers = fatalHandlersOf(options, 'createPlugin');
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

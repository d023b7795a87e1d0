import type { FastifyInstance, FastifyPluginCallback } from 'fastify';
import type { Visit } from '../web/context';
import { Exchange } from '../web/exchange';
import { answerThrown, notFound } from '../web/failure';
import { type FrameworkOptions, fromFramework } from '../web/framework';
import { Site } from '../web/site';

declare module 'fastify' {
  interface FastifyRequest {
    /** The visitor's locale and messages. */
    reasonlog: Visit;
  }
}

function install(app: FastifyInstance, site: Site, options: FrameworkOptions): void {
  app.decorateRequest('reasonlog');
  app.addHook('onRequest', (request, reply, done) => {
    const c = (request.reasonlog = new Exchange(site, request.raw, reply.raw, request.url));
    c.holdsResponse = false;
    site.guard.observe(c.path, reply.raw, () => reply.getHeader('location'));
    c.enter(() => {
      c.bindEvents();
      done();
    });
  });

  app.addHook('onSend', (request, reply, _, done) => {
    const stored = (request.reasonlog as Exchange | undefined)?.commit();
    if (!stored) return done();
    stored.then((cookies) => {
      for (const cookie of cookies) void reply.header('set-cookie', cookie);
      done();
    }, done);
  });

  app.setErrorHandler(async (error, request, reply) => {
    // An error from a hook before ours has no scope yet.
    const own = request.reasonlog as Exchange | undefined;
    const c = own ?? (request.reasonlog = new Exchange(site, request.raw, reply.raw, request.url));
    const work = (): ReturnType<typeof answerThrown> =>
      answerThrown(c, fromFramework(error), options.fatalHandlers ?? []);
    c.holdsResponse = false;
    const answer = await (own ? work() : c.enter(work));
    return answer ? reply.code(answer.status).headers(answer.headers).send(answer.body) : reply.hijack();
  });

  if (!options.handleHttpErrors) return;
  app.setNotFoundHandler((request) => {
    throw notFound((request.reasonlog as Exchange).path);
  });
}

/** A plugin to `app.register()` before the routes. It sets `request.reasonlog` and the error handler. */
export function createPlugin(options: FrameworkOptions = {}): FastifyPluginCallback {
  const site = new Site(options, ['fatalHandlers'], 'createPlugin');
  const plugin: FastifyPluginCallback = (app, _, done) => {
    install(app, site, options);
    done();
  };
  // Its hooks are for the whole application, not for a context of its own.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'reasonlog',
  });
}

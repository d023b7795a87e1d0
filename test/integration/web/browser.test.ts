// "Saved" has to outlast all that a real browser asks for before the visitor sees a page.
import { execFileSync } from 'node:child_process';
import http from 'node:http';
import express from 'express';
import Fastify from 'fastify';
import { createMiddleware } from '../../../adapters/express/index';
import { createPlugin } from '../../../adapters/fastify/index';
import { createApp } from '../../../adapters/web/index';
import { report } from '../../../src/index';
import { later, launch, read } from '../../support/helpers';
import { listen } from '../../support/servers';

interface Reply {
  status?: number;
  type?: string;
  body?: string;
  location?: string;
  cookie?: string;
}

const page = (messages: any[]) => `<!doctype html><p>${messages.map(({ html }) => html)}</p>`;
const sessionId = (req: http.IncomingMessage) => /sid=(\w+)/.exec(req.headers.cookie ?? '')?.[1];

/** The site. As with middleware for templates, every request takes the messages first. */
function reply(path: string, messages: any[]): Reply {
  if (/^\/(save|logout)/.test(path)) report.success('Saved');
  const replies: Record<string, () => Reply> = {
    '/': () => ({ body: page(messages) }),
    '/help': () => ({ body: page(messages) }),
    '/htmx.js': () => ({
      type: 'text/javascript',
      body: read(`${__dirname}/node_modules/htmx.org/dist/htmx.js`),
    }),
    '/row': () => ({ body: '<b id="row">a row</b>' }),
    '/save': () => ({ status: 204 }),
    '/save-and-go': () => ({ status: 303, location: '/old' }),
    '/old': () => ({ status: 302, location: '/', body: page(messages) }),
    '/login': () => ({ status: 302, location: '/', cookie: 'sid=ada123' }),
    '/logout': () => ({ status: 302, location: '/', cookie: 'sid=; Max-Age=0' }),
  };
  return replies[path]?.() ?? { status: 404, body: page(messages) };
}

function headersOf({ type = 'text/html', location, cookie }: Reply) {
  return { 'content-type': type, ...(location && { location }), ...(cookie && { 'set-cookie': cookie }) };
}

const SERVERS: Record<string, () => Promise<string>> = {
  async 'the router'() {
    const app = createApp({ sessionId });
    app.any(/.*/, async (c) => {
      const given = reply(c.req.url!, await c.messages());
      for (const [name, value] of Object.entries(headersOf(given))) c.res.setHeader(name, value);
      c.status(given.status ?? 200);
      return given.body;
    });
    return (await listen(http.createServer(app.handler))).url;
  },
  async Express() {
    const app = express().use(createMiddleware({ sessionId }).scope, async (req, res) => {
      const given = reply(req.url, await req.reasonlog.messages());
      res
        .status(given.status ?? 200)
        .set(headersOf(given))
        .send(given.body);
    });
    return (await listen(http.createServer(app))).url;
  },
  async Fastify() {
    const app = await Fastify({ forceCloseConnections: true }).register(createPlugin({ sessionId }));
    app.all('*', async (request, answer) => {
      const given = reply(request.url, await request.reasonlog.messages());
      return answer
        .code(given.status ?? 200)
        .headers(headersOf(given))
        .send(given.body);
    });
    later(() => app.close());
    return app.listen({ host: '127.0.0.1', port: 0 });
  },
};

test.each(Object.keys(SERVERS))('Chromium shows "Saved" exactly once, on %s', async (name) => {
  const chromium = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const args = [`${__dirname}/visit.mjs`, chromium, await SERVERS[name]()];
  const { stdout, stderr } = await launch(process.execPath, args).ended;
  expect(stderr).toBe('');
  const once = ['Saved', ''];
  expect(JSON.parse(stdout)).toEqual({
    'a prefetch': once,
    'an htmx fragment': once,
    'a missing icon': once,
    'a missing file that a script asks for': once,
    'a second redirect': once,
    'a logout': once,
    'the back button': once,
  });
});

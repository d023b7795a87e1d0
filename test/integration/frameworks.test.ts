import http from 'node:http';
import express from 'express';
import Fastify from 'fastify';
import { createMiddleware } from '../../adapters/express/index';
import { createPlugin } from '../../adapters/fastify/index';
import { memoryStore } from '../../adapters/web/index';
import { report } from '../../src/index';
import { collect, later, sleep, until } from '../support/helpers';
import { listen } from '../support/servers';
import { HTML, visitor } from '../support/web';

/** The same routes for both: each returns data to send, or a path to redirect to. */
const ROUTES: Record<string, (request: any) => unknown> = {
  '/': (request) => request.reasonlog.messages(),
  '/say': async (request) => {
    await sleep(2);
    report.success(request.body.text);
    return '/';
  },
  '/process': async ({ reasonlog }) => ({
    ok: await reasonlog.process(() => report.error('held')),
    now: await reasonlog.messages(),
  }),
  '/user': async () => report.error('no title'),
  '/bug': () => {
    throw new Error('db detail');
  },
  '/assign': async () => [report.assign({ user: 'ada' })],
  '/login': () => report.error('who?', {}, { tags: 'login' }),
};

const FRAMEWORKS = {
  async express(options: object) {
    const { scope, errors } = createMiddleware(options);
    const app = express()
      .use(scope)
      .use(express.json({ limit: 100 }));
    for (const [path, route] of Object.entries(ROUTES)) {
      app.all(path, async (req, res) => {
        const result = await route(req);
        return typeof result === 'string' ? res.cookie('own', '1').redirect(result) : res.json(result);
      });
    }
    return (await listen(http.createServer(app.use(errors)))).port;
  },
  async fastify(options: object) {
    const app = Fastify({ bodyLimit: 100 });
    await app.register(createPlugin(options));
    for (const [path, route] of Object.entries(ROUTES)) {
      app.all(path, async (request, reply) => {
        const result = await route(request);
        return typeof result === 'string' ? reply.header('set-cookie', 'own=1').redirect(result) : result;
      });
    }
    later(() => app.close());
    return Number(new URL(await app.listen({ host: '127.0.0.1', port: 0 })).port);
  },
};

describe.each(Object.entries(FRAMEWORKS))('%s', (_, serve) => {
  const post = (body: string) => ({ body, headers: { 'content-type': 'application/json' } });
  const texts = (answer: any) => answer.json.map((message: any) => message.text);

  test('the scope holds through body parsing, and the message reaches the page after the redirect', async () => {
    const seen = collect();
    const store = memoryStore();
    const port = await serve({
      store: {
        ...store,
        append: (id: string, items: string[]) => sleep(100).then(() => store.append(id, items)),
      },
    });
    const visit = async (text: string) => {
      const ask = visitor(port);
      expect((await ask('/say', post(JSON.stringify({ text })))).headers['set-cookie']).toHaveLength(2);
      expect([texts(await ask('/')), texts(await ask('/'))]).toEqual([[text], []]);
    };
    await Promise.all([...'abcdefghij'].map(visit));
    expect(new Set(seen.entries.map((entry) => entry.context.requestId)).size).toBe(10);
  });

  test('process gives false and queues the error', async () => {
    const { json, headers } = await visitor(await serve({}))('/process');
    expect([json, headers['set-cookie']]).toMatchObject([{ ok: false, now: [{ text: 'held' }] }, undefined]);
  });

  test('an API client gets a problem in its language, and each error is logged once', async () => {
    const seen = collect();
    const ask = visitor(await serve({ locales: ['en', 'de'] }), { 'accept-language': 'de' });
    expect(await ask('/user')).toMatchObject({ status: 400, json: { detail: 'no title' } });
    expect(await ask('/bug')).toMatchObject({
      status: 500,
      json: { detail: 'Ein unerwarteter Fehler ist aufgetreten' },
    });
    expect((await ask('/say', post('{'))).status).toBe(400);
    expect([seen.texts, texts(await ask('/'))]).toEqual([['no title', 'db detail'], []]);
  });

  test('the access log line has what report.assign() added', async () => {
    const seen = collect();
    await visitor(await serve({ accessLog: true }))('/assign');
    await until(() => seen.entries.length);
    expect(seen.entries[0].context.user).toBe('ada');
  });

  test("with forwardTemplate, a browser gets the application's page for a body that is too large", async () => {
    const render = (template: string, { status }: any) => `${template} ${status}`;
    const ask = visitor(await serve({ forwardTemplate: 'error', render }), HTML);
    const { status, text } = await ask('/say', post(JSON.stringify({ text: 'x'.repeat(200) })));
    expect(status).toBe(413);
    expect(text).toBe('error 413');
  });

  test('a browser is forwarded with the message, unless a handler answers', async () => {
    const fatalHandlers = [(entry: any, c: any) => entry.taggedWith('login') && c.redirect('/sign-in')];
    const ask = visitor(await serve({ handleHttpErrors: true, fatalHandlers }), HTML);
    const locations = [];
    for (const path of ['/user', '/bug', '/none', '/login'])
      locations.push((await ask(path)).headers.location);
    expect(locations).toEqual(['/', '/', '/', '/sign-in']);
    expect(texts(await ask('/'))).toEqual([
      'no title',
      'An unexpected error has occurred',
      'There is nothing at /none',
    ]);
  });
});

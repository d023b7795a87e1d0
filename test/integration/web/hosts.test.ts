import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import http from 'node:http';
import { createMiddleware } from '../../../adapters/express/index';
import { createPlugin } from '../../../adapters/fastify/index';
import { report } from '../../../src/index';
import { collect, later, sleep, until } from '../../support/helpers';
import { listen } from '../../support/servers';
import { HTML, visitor } from '../../support/web';

const texts = async ({ reasonlog }: any) => (await reasonlog.messages()).map((message: any) => message.text);
const badLogin = { body: '{"password":hunter2}', headers: { 'content-type': 'application/json' } };

/** Like a client with one connection: every callback runs in the async context of the first caller. */
function crossingLibrary() {
  let connection: AsyncResource | undefined;
  return (callback: () => void) =>
    (connection ??= new AsyncResource('connection')).runInAsyncScope(() => setImmediate(callback));
}

/** Bob is served while Alice's request is still open. */
async function expectEachTheirOwn(port: number, seen: ReturnType<typeof collect>, gate: { isOpen: boolean }) {
  const [alice, bob] = [visitor(port), visitor(port)];
  const first = alice('/save?user=alice');
  await until(() => seen.texts.length);
  await bob('/save?user=bob');
  gate.isOpen = true;
  await first;
  expect([(await alice('/')).json, (await bob('/')).json]).toEqual([['alice'], ['bob']]);
  expect(new Set(seen.entries.map(({ context }) => context.requestId)).size).toBe(2);
}

function saving(say = (request: any): unknown => report.notice(request.query.user)) {
  const gate = { isOpen: false };
  const save = async (request: any, reply: any) => {
    await say(request);
    await until(() => request.query.user === 'bob' || gate.isOpen);
    return reply.send('saved');
  };
  return { gate, save };
}

describe.each(['express4', 'express'])('%s', (name) => {
  const express = require(name);
  async function serve(declare: (app: any, scope: any) => unknown) {
    const { scope, errors } = createMiddleware();
    const app = express();
    declare(app, scope);
    app.get('/', scope, async (req: any, res: any) => res.json(await texts(req)));
    return (await listen(http.createServer(app.use(errors)))).port;
  }

  test.each<[string, (scope: any, cross: any) => unknown[], ((req: any) => unknown)?]>([
    ['scope again', (scope, cross) => [scope, cross, scope], undefined],
    [
      'process()',
      (scope, cross) => [scope, cross],
      (req) => req.reasonlog.process(() => report.error(req.query.user)),
    ],
    [
      'a first scope after the crossing',
      (scope, cross) => [
        (req: any, res: any, next: any) => (req.query.user === 'alice' ? scope(req, res, next) : next()),
        cross,
        scope,
      ],
      undefined,
    ],
  ])('%s goes back to the right request', async (_, middleware, say) => {
    const [seen, query, { gate, save }] = [collect(), crossingLibrary(), saving(say)];
    const cross = (_: any, __: any, next: any) => query(next);
    await expectEachTheirOwn(
      await serve((app, scope) => app.get('/save', middleware(scope, cross), save)),
      seen,
      gate,
    );
  });

  test("going back leaves the application's own async context alone", async () => {
    const [storage, query] = [new AsyncLocalStorage(), crossingLibrary()];
    const own = (req: any, _: any, next: any) => query(() => storage.run(req.query.user, next));
    const answer = (_: any, res: any) => res.send(storage.getStore());
    const ask = visitor(await serve((app, scope) => app.get('/own', scope, own, scope, answer)));
    expect([(await ask('/own?user=a')).text, (await ask('/own?user=b')).text]).toEqual(['a', 'b']);
  });

  test('code that sends after next(error) is not crashed', async () => {
    const seen = collect();
    const forgets = (_: any, res: any, next: any) =>
      setImmediate(() => [next(new Error('detail')), res.send('sent')]);
    expect((await visitor(await serve((app, scope) => app.get('/both', scope, forgets)))('/both')).text).toBe(
      'sent',
    );
    await until(() => seen.texts.includes('detail'));
  });

  test('a 4xx is logged once, with its detail but none of the body, and is no PANIC', async () => {
    const seen = collect({ accept: 'ALL', format: 'json' });
    const file = (_: any, __: any, next: any) => next(Object.assign(new Error('ENOENT'), { status: 404 }));
    const ask = visitor(await serve((app, scope) => app.use(scope, express.json()).get('/file', file)));
    expect([(await ask('/file')).json.detail, (await ask('/', badLogin)).status]).toEqual(['Not Found', 400]);
    expect([seen.reasons, seen.texts[0]]).toEqual([['WARNING', 'INFO'], expect.stringContaining('ENOENT')]);
    expect(seen.lines.join()).not.toContain('hunter2');
  });

  test('an error that cannot be made a string keeps its status', async () => {
    const bare = (_: any, __: any, next: any) => next(Object.assign(Object.create(null), { status: 409 }));
    expect((await visitor(await serve((app) => app.get('/bare', bare)))('/bare')).json.status).toBe(409);
  });

  test('middleware that sets Cache-Control as the headers go cannot make an error cacheable', async () => {
    const caching = (req: any, res: any, next: any) => {
      const { writeHead } = res;
      res.writeHead = (status: number) => writeHead.call(res, status, { 'Cache-Control': 'max-age=60' });
      next(req.query.fail);
    };
    const ask = visitor(await serve((app, scope) => app.use(scope, caching)));
    const answers = [await ask('/'), await ask('/?fail=1')];
    expect(answers.map(({ headers }) => headers['cache-control'])).toEqual(['max-age=60', 'no-store']);
  });
});

describe('fastify', () => {
  async function serve(declare: (app: any) => unknown, options = {}, before = (app: any) => app) {
    const app = before(require('fastify')({ allowErrorHandlerOverride: false }));
    await app.register(createPlugin(options));
    declare(app.get('/', texts));
    later(() => app.close());
    return Number(new URL(await app.listen({ host: '127.0.0.1', port: 0 })).port);
  }

  test('a handler is back in its own request after a hook with a callback', async () => {
    const [seen, query, { gate, save }] = [collect(), crossingLibrary(), saving()];
    const preHandler = (_: any, __: any, done: any) => query(done);
    await expectEachTheirOwn(await serve((app) => app.get('/save', { preHandler }, save)), seen, gate);
  });

  test.each([
    { fatalHandlers: [() => sleep(20)] },
    { forwardTemplate: 'error', render: () => sleep(20).then(() => 'page') },
  ])("a guard's error stops the handler while its answer is still being made: %#", async (options) => {
    const handler = jest.fn(() => 'secret');
    const preHandler = async (_: any, reply: any) =>
      void reply.send(Object.assign(new Error(), { statusCode: 503 }));
    const ask = visitor(await serve((app) => app.get('/admin', { preHandler }, handler), options), HTML);
    expect([(await ask('/admin')).status, handler.mock.calls]).toEqual([503, []]);
  });

  test("a plugin may call a route's handler with arguments of its own", async () => {
    const adapt = (route: any) => {
      const { handler } = route;
      route.handler = () => handler('a', 'b', 'c');
    };
    const ask = visitor(
      await serve((app) => app.addHook('onRoute', adapt).get('/own', (...args: any[]) => args)),
    );
    expect((await ask('/own')).json).toEqual(['a', 'b', 'c']);
  });

  test('an onSend hook that always fails is logged once, and its text stays in the log', async () => {
    const seen = collect();
    const onSend = () => Promise.reject(new Error('detail'));
    const { json } = await visitor(await serve((app) => app.get('/page', { onSend }, () => 'ok')))('/page');
    expect([json.detail, seen.texts]).toEqual(['An unexpected error has occurred', ['detail']]);
  });

  test('a failed validation is explained, and no body is logged', async () => {
    const seen = collect({ accept: 'ALL', format: 'json' });
    const schema = { body: { type: 'object', required: ['user'] } };
    const ask = visitor(await serve((app) => app.post('/', { schema }, () => 'ok')));
    expect((await ask('/', { ...badLogin, body: '{"password":"hunter2"}' })).json.detail).toContain('user');
    await ask('/', badLogin);
    expect([seen.reasons, seen.lines.join().includes('hunter2')]).toEqual([['INFO', 'INFO'], false]);
  });

  test('an error handler that was there keeps all errors but reports', async () => {
    const own = (app: any) => app.setErrorHandler((_: any, __: any, reply: any) => reply.code(418).send());
    const declare = (app: any) =>
      app.get('/bug', () => JSON.parse('{')).get('/user', () => report.error('no'));
    const ask = visitor(await serve(declare, {}, own));
    expect([(await ask('/bug')).status, (await ask('/user')).status]).toEqual([418, 400]);
  });

  test('what that handler passes on is not given to it again, but logged and hidden', async () => {
    const [seen, handler] = [collect(), jest.fn((error, _, reply) => void reply.send(error))];
    const declare = (app: any) => app.get('/bug', () => Promise.reject(new Error('detail')));
    const { json } = await visitor(await serve(declare, {}, (app) => app.setErrorHandler(handler)))('/bug');
    expect([json.detail, seen.texts]).toEqual(['An unexpected error has occurred', ['detail']]);
    expect(handler).toHaveBeenCalledTimes(1);
  });

  test("our error handler does not count as the application's one", async () => {
    const own = (app: any) => app.setErrorHandler((_: any, __: any, reply: any) => reply.code(418).send());
    const ask = visitor(await serve((app) => own(app).get('/bug', () => JSON.parse('{'))));
    expect((await ask('/bug')).status).toBe(418);
    await expect(serve(own, {}, own)).rejects.toThrow('already set');
  });

  test('a plugin that cannot be installed fails its registration, not the process', async () => {
    await expect(serve(jest.fn(), {}, (app) => app.register(createPlugin()))).rejects.toThrow('reasonlog');
  });

  test("an error answer is untouched by the route's serializer and caching, and may have its status as text", async () => {
    const onSend = async (_: any, reply: any) => void reply.header('cache-control', 'max-age=60');
    const fail = (_: any, reply: any) =>
      reply.serializer(JSON.stringify).send(Object.assign(new Error(), { statusCode: '404' }));
    const { json, headers } = await visitor(await serve((app) => app.get('/cd', { onSend }, fail)))('/cd');
    expect([json.status, headers['cache-control']]).toEqual([404, 'no-store']);
  });

  test('other plugins see a handler under its own name', async () => {
    const names = new Set();
    await serve((app) =>
      app.addHook('onRoute', ({ handler }: any) => names.add(handler.name)).get('/a', texts),
    );
    expect([...names]).toEqual(['texts']);
  });
});

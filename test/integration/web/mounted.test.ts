import http from 'node:http';
import { createMiddleware } from '../../../adapters/express/index';
import { createApp, memoryStore } from '../../../adapters/web/index';
import { report } from '../../../src/index';
import { collect, sleep, until } from '../../support/helpers';
import { listen } from '../../support/servers';
import { HTML, visitor } from '../../support/web';

const texts = async (visit: any) => (await visit.messages()).map((message: any) => message.text);

/** Two objects for one store, as when `redisStore()` is called twice. */
function twoClients() {
  const { append, take } = memoryStore();
  const client = () => ({
    store: {
      take,
      secret: () => 'key',
      append: (id: string, items: any) => sleep(20).then(() => append(id, items)),
    },
  });
  return [client(), client()];
}

describe.each(['express4', 'express'])('the router behind the scope of %s', (name) => {
  async function serve(ofMiddleware: object = {}, ofRouter: object = {}) {
    const [{ scope, errors }, router] = [createMiddleware(ofMiddleware), createApp(ofRouter)];
    router.get('/router/say', () => report.notice('router'));
    router.get('/router/fail', () => report.error('failed'));
    router.get('/router/login', () => report.assign({ user: 'ada' }));
    router.get('/router/read', texts);
    router.get('/router/visit', (c) => [c.requestId, c.locale]);
    const app = require(name)().use(scope);
    app.use((req: any, _: any, next: any) => next(req.query.say && void report.notice(req.query.say)));
    app.get('/read', async (req: any, res: any) => res.json(await texts(req.reasonlog)));
    return visitor((await listen(http.createServer(app.use(router.handler, errors)))).port);
  }

  describe.each<[string, () => object[]]>([
    ['the default stores', () => []],
    ['one store', () => Array(2).fill({ store: memoryStore() })],
    ['two clients of a slow store', twoClients],
  ])('with %s', (_, options) => {
    test.each([
      ['/read', '/router/read'],
      ['/router/read', '/read'],
    ])('each message is shown once, by %s', async (first, second) => {
      const ask = await serve(...options());
      await ask('/router/say?say=express');
      await ask('/router/fail', { headers: HTML });
      expect([(await ask(first)).json, (await ask(second)).json]).toEqual([
        ['express', 'router', 'failed'],
        [],
      ]);
    });

    test('its page shows what the middleware before it reported', async () => {
      const ask = await serve(...options());
      expect([(await ask('/router/read?say=now')).json, (await ask('/read')).json]).toEqual([['now'], []]);
    });
  });

  test('a store that only the router has is used', async () => {
    const store = memoryStore();
    const append = jest.spyOn(store, 'append');
    const ask = await serve({}, { store });
    await ask('/router/say');
    expect([(await ask('/router/read')).json, append.mock.calls.length]).toEqual([['router'], 1]);
  });

  test('the access log line has what report.assign() added in the router', async () => {
    const seen = collect();
    await (
      await serve({ accessLog: true })
    )('/router/login');
    await until(() => seen.entries.length);
    expect(seen.entries[0].context.user).toBe('ada');
  });

  test('the request keeps its id and language, and has one line in the access log', async () => {
    const seen = collect();
    const ask = await serve({ accessLog: true, locales: ['de'] }, { accessLog: true });
    const { json } = await ask('/router/visit');
    await until(() => seen.entries.length);
    expect(seen.entries.map(({ context }) => [context.requestId, 'de'])).toEqual([json]);
  });
});

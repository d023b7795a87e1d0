import http from 'node:http';
import net from 'node:net';
import { createApp } from '../../adapters/web/index';
import { report } from '../../src/index';
import { blocksOf } from '../support/docs';
import { collect, sleep, until } from '../support/helpers';
import { listen } from '../support/servers';
import { HTML, serve, visitor } from '../support/web';

const JSON_TYPE = { 'content-type': 'application/json' };

test('hooks run outermost first, whenever they were added, and hand on their locals', async () => {
  const { app, ask } = await serve();
  const note = (name: string) => async (c: any) => void (c.locals.seen ??= []).push(name, c.params.shop);
  const shop = app.prefix('/:shop');
  shop
    .prefix('/cd')
    .before(note('cd'))
    .get('', (c) => c.locals.seen);
  shop.before(note('shop'));
  app.before(note('app'));
  for (const name of 'ab')
    expect((await ask(`/${name}/cd`)).json).toEqual(['app', name, 'shop', name, 'cd', name]);
});

test("a prefix's hook guards every router of that prefix, and no other", async () => {
  const { app, ask } = await serve();
  app.prefix('/admin').before((c) => c.status(401));
  for (const prefix of ['/admin', '/admin/users', '/administrator']) app.prefix(prefix).get('/x', () => 'in');
  app.get('/admin/login', () => 'in');
  const paths = ['/admin/x', '/%61dmin/x', '/admin/users/x', '/administrator/x', '/admin/login'];
  expect(await Promise.all(paths.map(async (path) => (await ask(path)).status))).toEqual([
    401, 401, 401, 200, 200,
  ]);
});

test.each<[string, (c: any) => unknown, number]>([
  ['null', () => null, 400],
  ['false', () => false, 400],
  ['what setHeader() returns', (c) => c.res.setHeader('a', '1'), 400],
  ['data', () => ({ no: 1 }), 200],
  ['a response of its own', (c) => void c.res.writeHead(402).end(), 402],
  ['a report', () => report.error('no', {}, { httpStatus: 403 }), 403],
])('the body is read only if the hook gives no answer: %s', async (_, hook, status) => {
  const { app, ask } = await serve();
  app.before(hook).post('/', () => 'in');
  expect((await ask('/', { body: '{', headers: JSON_TYPE })).status).toBe(status);
});

test("the app's hooks see requests that get 404, 405 or OPTIONS", async () => {
  const { app, ask } = await serve();
  app.before((c) => c.res.setHeader('x-seen', 'yes')).get('/', () => 'in');
  const answers = [
    await ask('/none'),
    await ask('/', { method: 'PUT' }),
    await ask('/', { method: 'OPTIONS' }),
  ];
  expect(answers.map(({ status, headers }) => `${status} ${headers['x-seen']}`)).toEqual([
    '404 yes',
    '405 yes',
    '204 yes',
  ]);
});

test('a client that leaves while a hook waits is noticed', async () => {
  const seen = collect({ accept: 'ALL' });
  const { app, port } = await serve();
  const socket = net.connect(port, '127.0.0.1');
  app.before(async (c) => {
    socket.destroy();
    await until(() => c.req.destroyed);
  });
  app.post('/', () => 'in');
  socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n123');
  await until(() => seen.reasons.length);
  expect(seen.reasons).toEqual(['INFO']);
});

test("a route's limits replace the app's", async () => {
  const { app, ask } = await serve({ limits: { body: 5, depth: 1 } });
  app
    .post('/', (c) => c.body)
    .post('/large', { limits: { body: 50, parameters: 1 } }, (c) => [c.body, c.query]);
  const status = async (path: string, body: string) => (await ask(path, { body, headers: JSON_TYPE })).status;
  expect([
    await status('/', '"123456"'),
    await status('/large', '"123456"'),
    await status('/large', '[[1]]'),
    await status('/large?a&b', '1'),
  ]).toEqual([413, 200, 400, 400]);
  expect(() => app.post('/', { limits: { body: '1mb' as any } }, () => '')).toThrow(/route \/: limits takes/);
});

describe('the recipe for', () => {
  /** Runs the manual's own text, which has no type annotations. */
  async function serveRecipe(heading: string) {
    const { code } = blocksOf('docs/web.md').find((block) => block.heading === heading)!;
    const body = code.replace(/^(import|declare) .*$/gm, '');
    const findUser = (cookie?: string) =>
      sleep(1).then(() => (cookie?.includes('sid=1') ? { name: 'Ada' } : undefined));
    const app = new Function('createApp', 'report', 'findUser', `${body}; return app;`)(
      createApp,
      report,
      findUser,
    );
    return visitor((await listen(http.createServer(app.handler))).port);
  }

  test('a login check', async () => {
    const ask = await serveRecipe('A login check');
    expect((await ask('/admin/', { headers: HTML })).headers.location).toBe('/login');
    expect((await ask('/login')).text).toBe('Please log in');
    expect(await ask('/admin/')).toMatchObject({ status: 401, json: { detail: 'Please log in' } });
    expect((await ask('/admin/', { headers: { cookie: 'sid=1' } })).text).toBe('Hello, Ada');
  });

  test('CORS', async () => {
    const ask = await serveRecipe('CORS');
    const origin = 'https://shop.example';
    const preflight = { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'PUT' } };
    expect(await ask('/cd', preflight)).toMatchObject({
      status: 204,
      headers: {
        'access-control-allow-origin': origin,
        'access-control-allow-methods': expect.stringContaining('PUT'),
      },
    });
    for (const path of ['/cd', '/none'])
      expect((await ask(path, { headers: { origin } })).headers).toMatchObject({
        'access-control-allow-origin': origin,
        vary: expect.stringMatching(/^Origin, Accept/),
      });
    expect((await ask('/cd', { headers: { origin: 'https://other.example' } })).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  });
});

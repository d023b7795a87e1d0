import http from 'node:http';
import { report, textdomain } from '../../src/index';
import { collect } from '../support/helpers';
import { listen } from '../support/servers';
import { HTML, serve, visitor } from '../support/web';

const thrower = (members: object) => () => {
  throw Object.assign(new Error('detail'), members);
};
const crash = thrower({});

test.each<[string, () => unknown, number, string, string]>([
  ['httpStatus', () => report.error('no CD', {}, { httpStatus: 404 }), 404, 'no CD', 'ERROR'],
  [
    'httpStatus on a fault',
    () => report.fault('detail', {}, { httpStatus: 503 }),
    503,
    'An unexpected',
    'FAULT',
  ],
  ['an exposed 4xx', thrower({ status: 409, expose: true }), 409, 'detail', 'INFO'],
  ['a 4xx that is not exposed', thrower({ statusCode: 403, expose: false }), 403, 'Forbidden', 'WARNING'],
  ['an exposed 5xx', thrower({ status: 503, expose: true }), 503, 'detail', 'PANIC'],
  ['a 5xx that is not exposed', thrower({ status: 503, expose: false }), 503, 'An unexpected', 'PANIC'],
])('%s gives its status, to a browser too, and is logged once', async (_, handler, status, text, reason) => {
  const seen = collect({ accept: 'INFO-' });
  const { app, ask } = await serve();
  app.get('/cd', handler);
  expect(await ask('/cd')).toMatchObject({ status, json: { detail: expect.stringContaining(text) } });
  expect(await ask('/cd', { headers: HTML })).toMatchObject({ status, text: expect.stringContaining(text) });
  expect([seen.reasons, seen.texts[0]]).toEqual([[reason, reason], expect.stringMatching(/detail|no CD/)]);
});

test("the status of another server's answer is not ours", async () => {
  const { app, ask } = await serve();
  app.get('/', thrower({ status: 401, headers: { 'www-authenticate': 'Basic' } }));
  const { status, headers } = await ask('/');
  expect([status, headers['www-authenticate']]).toEqual([500, undefined]);
});

test.each([{}, HTML])(
  'an error answer cannot be cached, and keeps only the headers that still hold',
  async (accept) => {
    const { app, ask } = await serve();
    const stale = {
      etag: '"a"',
      'last-modified': 'x',
      expires: 'x',
      'content-encoding': 'gzip',
      'content-range': 'x',
    };
    const kept = { 'set-cookie': ['a=1'], vary: 'Origin', 'cache-control': 'public, max-age=60' };
    const own = { 'Set-Cookie': 'b=2', 'Retry-After': '1', 'Content-Length': '1', 'bad name': '1' };
    app.before((c) =>
      Object.entries({ ...stale, ...kept }).forEach(([name, value]) => c.res.setHeader(name, value)),
    );
    app.get('/bug', crash).get('/busy', thrower({ status: 429, expose: true, headers: own }));
    for (const path of ['/bug', '/busy', '/none']) {
      const { headers } = await ask(path, { headers: accept });
      expect(Object.keys(stale).filter((name) => name in headers)).toEqual([]);
      expect([headers['cache-control'], headers['set-cookie']?.[0], headers.vary?.slice(0, 6)]).toEqual([
        'no-store',
        'a=1',
        'Origin',
      ]);
    }
    expect(await ask('/busy')).toMatchObject({
      json: { status: 429 },
      headers: { 'set-cookie': ['a=1', 'b=2'], 'retry-after': '1' },
    });
  },
);

test.each([
  ['application/json', '{"password":hunter2}'],
  ['application/yaml', 'a: *hunter2'],
  ['text/csv', 'hunter2'],
  ['text/plain', 'hunter2'],
])('no part of a bad %s body is logged', async (type, body) => {
  const seen = collect({ accept: 'ALL', format: 'json' });
  const serializers = { 'text/csv': { parse: (text: string) => BigInt(text) } };
  const { app, ask } = await serve({ serializers });
  app.post('/', (c) => JSON.parse(c.body));
  await ask('/', { body, headers: { 'content-type': type } });
  expect([seen.lines.length, seen.lines[0].includes('hunter2')]).toEqual([1, false]);
});

test('a fatal handler passes with any false value, and leaves no Content-Type behind', async () => {
  const { app, ask } = await serve();
  for (const value of [null, 0, '', false, NaN])
    app.fatalHandler((_, c) => c.res.setHeader('content-type', 'text/x-yaml') && value);
  app.fatalHandler(() => ({ error: 1 }));
  app.get('/', crash);
  expect(await ask('/')).toMatchObject({ status: 500, json: { error: 1 } });
});

test('a string as fatalErrorMessage is translated in the domain, and its braces are text', async () => {
  textdomain('sorry', { translator: ({ msgid }, locale) => (locale === 'de' ? `de:${msgid}` : undefined) });
  const { app, ask } = await serve({ locales: ['en', 'de'], domain: 'sorry', fatalErrorMessage: 'Oops {x}' });
  app.get('/', crash);
  expect((await ask('/', { headers: { 'accept-language': 'de' } })).json.detail).toBe('de:Oops {x}');
});

describe('behind a proxy that strips /shop', () => {
  async function follow(options: object, added: object, keepsCookies: boolean, start = '/shop/') {
    const { app, port } = await serve(options);
    app.get('/', (c) => (start === '/shop/' ? crash() : c.redirect('/shop/home'))).get('/:page', crash);
    const proxy = http.createServer((req, res) => {
      const upstream = {
        host: '127.0.0.1',
        port,
        path: req.url!.slice(5),
        headers: { ...req.headers, ...added },
      };
      http.get(upstream, (answer) => answer.pipe(res.writeHead(answer.statusCode!, answer.headers)));
    });
    const front = (await listen(proxy)).port;
    const browser = visitor(front, HTML);
    const statuses = [];
    for (let path: string | undefined = start; path && statuses.length < 20;) {
      const { status, headers } = await (keepsCookies ? browser : visitor(front, HTML))(path);
      statuses.push(status);
      path = headers.location;
    }
    return statuses;
  }
  beforeEach(() => void jest.spyOn(Date, 'now').mockReturnValue(Date.now()));

  test.each<[object, object, string, number[]]>([
    [{ basePath: '/shop' }, {}, '/shop/', [500]],
    [{ basePath: '/shop' }, {}, '/shop/cd', [302, 302, 500]],
    [{ basePath: '/shop', forwardUrl: '/shop/' }, {}, '/shop/', [500]],
    [{ forwardUrl: '/shop/' }, { 'x-forwarded-prefix': '/shop' }, '/shop/', [500]],
    [{ forwardUrl: '/shop/' }, {}, '/shop/', [302, 500]],
  ])('with %p and %p, %s ends without the help of cookies', async (options, added, start, statuses) => {
    expect(await follow(options, added, false, start)).toEqual(statuses);
  });

  test('a longer circle ends too, though nothing names the prefix', async () => {
    expect((await follow({ forwardUrl: '/shop/' }, {}, true, '/shop/cd')).at(-1)).toBe(500);
  });
});

import http from 'node:http';
import fc from 'fast-check';
import { z } from 'zod';
import { createApp } from '../../adapters/web/index';
import { matchPattern } from '../../adapters/web/routing/match';
import { parsePath } from '../../adapters/web/routing/pattern';
import { Types } from '../../adapters/web/routing/types';
import cases from '../fixtures/routes.json';
import { collect } from '../support/helpers';
import { listen } from '../support/servers';
import { serve, visitor } from '../support/web';

const echo = (c: any) => ({ params: c.params, splat: c.splat });

test.each(cases)(
  '$request matches route $matches: %#',
  async ({ routes, request, matches, params, splat }) => {
    const { app, ask } = await serve();
    routes.forEach(({ prefix, path }, index) => app.prefix(prefix).get(path, (c) => ({ index, ...echo(c) })));
    const { status, json } = await ask(request);
    if (matches === null) return expect(status).toBe(404);
    const typed = Object.entries(params!).map(([name, text]) => [
      name,
      typeof json.params[name] === 'number' ? Number(text) : text,
    ]);
    expect(json).toEqual({ index: matches, params: Object.fromEntries(typed), splat });
  },
);

test.each<[string, Record<string, unknown>, string[]]>([
  ['Int', { '007': 7, '-0': 0 }, ['9007199254740993', '1.0', '%2B1']],
  ['PositiveInt', { 1: 1 }, ['0', '-1']],
  [
    'Num',
    { '1e3': 1000, '0.10': 0.1, '-.5': -0.5, 0: 0 },
    ['1e999', '1e-999', '9007199254740993', '0x10', 'NaN'],
  ],
  ['Bool', { true: true, 0: false }, ['2']],
  ['Uuid', { '123e4567-e89b-12d3-a456-426614174000': '123e4567-e89b-12d3-a456-426614174000' }, ['123e4567']],
  ['IsoDate', { '2024-02-29': '2024-02-29' }, ['2023-02-29', '2024-13-01']],
  ['Slug', { 'a-1': 'a-1' }, ['a--b', 'A', '-a']],
  ["Enum[a, 'b c']|Int", { 'b%20c': 'b c', 3: 3 }, ['b']],
  ['StrMatch[/^[a\\]/]+:?$/i]', { 'A%2F]': 'A/]' }, ['b']],
  ['Any&Defined&Value', { a: 'a' }, []],
  ['LaxNum', { '%201.': 1 }, ['Inf']],
  ['StrictNum', { '-.5e1': -5 }, ['1.', '%201']],
  ['Maybe[Int|Bool]', { 2: 2, on: true }, ['a']],
  ['~Enum[0] & Int | Enum[a]', { 7: 7, a: 'a' }, ['0', 'b']],
  ['~(Int|Bool)', { a: 'a' }, ['7', 'on']],
  ['StrMatch[qr/\\Aa\\/b\\z/i]', { 'A%2Fb': 'A/b' }, ['xa%2Fb']],
  ['Shop::Sku|Even', { 'SKU-1': 'SKU-1', 4: 4 }, ['3']],
])('%s', async (type, right, wrong) => {
  const { app, ask } = await serve({ types: { 'Shop::Sku': /^SKU-/ } });
  app.registerTypeCheck('Even', z.coerce.number().multipleOf(2));
  app.get(`/:v[${type}]`, echo);
  for (const [text, v] of Object.entries(right)) expect((await ask(`/${text}`)).json.params).toEqual({ v });
  for (const text of wrong) expect((await ask(`/${text}`)).status).toBe(404);
});

test('nested prefixes, optional parameters, several ** and RegExp routes', async () => {
  const { app, ask } = await serve();
  app.prefix('/s/:shop[Int]', (shop) => shop.prefix('/cd').get(/\/(?<code>[a-z]+)-([^/]+)/, echo));
  app.get('/o/:a?/x/:b.:ext?', echo).get('/m/**/to/**', echo).get('/h/:name?', echo);
  expect((await ask('/s/1/cd/ab-c%2F%25')).json).toEqual({
    params: { shop: 1, code: 'ab' },
    splat: ['ab', 'c/%'],
  });
  expect((await ask('/o/x/b')).json.params).toEqual({ b: 'b' });
  expect((await ask('/o/a/x/b.c')).json.params).toEqual({ a: 'a', b: 'b', ext: 'c' });
  expect((await ask('/m/a/to/b/to/c')).json.splat).toEqual([['a', 'to', 'b'], ['c']]);
  expect([(await ask('/h')).status, (await ask('/h/')).status]).toEqual([200, 200]);
});

test('a path that does not decode gets 400, and an encoded slash stays in its parameter', async () => {
  const { app, ask } = await serve();
  app.get('/u/:name', (c) => c.params.name);
  expect([(await ask('/u/%')).status, (await ask('/u/%FF')).status, (await ask('/u/a%2Fb')).text]).toEqual([
    400,
    400,
    'a/b',
  ]);
});

test('HEAD, OPTIONS and 405', async () => {
  const { app, ask } = await serve();
  app.get('/a', () => '<b>').delete('/:x', () => undefined);
  const allow = 'GET, HEAD, DELETE, OPTIONS';
  expect(await ask('/a', { method: 'HEAD' })).toMatchObject({
    status: 200,
    text: '',
    headers: { 'content-length': '3', 'content-type': 'text/plain; charset=utf-8' },
  });
  expect(await ask('/a', { method: 'OPTIONS' })).toMatchObject({ status: 204, headers: { allow } });
  expect(await ask('/a', { method: 'PUT' })).toMatchObject({ status: 405, headers: { allow } });
  expect((await ask('/a', { method: 'DELETE' })).status).toBe(204);
});

test('attach leaves the requests without a route to the listener that was there', async () => {
  const { server, port } = await listen(http.createServer((_, res) => res.end('old')));
  const app = createApp();
  app.get('/new', () => 'new');
  const detach = app.attach(server);
  const ask = visitor(port);
  expect([(await ask('/new')).text, (await ask('/other')).text]).toEqual(['new', 'old']);
  detach();
  expect((await ask('/new')).text).toBe('old');
});

test.each<[(app: any) => unknown, RegExp]>([
  [(app) => app.get('/:id[Integer]', echo), /unknown type Integer; use Int, PositiveInt/],
  [(app) => app.prefix('/:id[Int'), /"\]" is expected/],
  [(app) => app.get('/a**', echo), /whole segment/],
  [(app) => app.get('/', { params: { a: { type: 'Int', action: 'nope' } } }, echo), /unknown action "nope"/],
  [
    (app) => app.get('/', { params: { a: { type: 'Int', optinal: true } } }, echo),
    /unknown option "optinal"/,
  ],
  [() => createApp({ locals: [] } as any), /unknown option "locals"; use locales/],
  [() => createApp({ basePath: 'shop' }), /basePath takes a path/],
  [(app) => app.before('login'), /before: "login" is not accepted; use a function/],
  [() => createApp({ sessionMessages: 'LOUD' }), /"LOUD"/],
])('a wrong declaration fails at once: %#', (declare, message) => {
  expect(() => declare(createApp())).toThrow(message);
});

test('a segment splits as a greedy regular expression would', () => {
  const literals = fc.array(fc.constantFrom('.', '-', 'a', '.a'), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    literals,
    fc.string({ unit: fc.constantFrom('.', '-', 'a') }),
    (between, text) => {
      const [pattern] = parsePath(`/*${between.join('*')}*`, new Types());
      const expected = new RegExp(
        `^(.+)${between.map((part) => part.replace('.', '\\.')).join('(.+)')}(.+)$`,
      ).exec(text);
      expect(matchPattern(pattern, [text])?.splat).toEqual(expected?.slice(1));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 3000 });
});

test('any type expression compiles or is refused with a TypeError', () => {
  const pieces = fc.constantFrom(
    'Int',
    'Enum[',
    'StrMatch[',
    'qr{',
    'qr/',
    'Maybe[',
    '&',
    '~',
    ')',
    '}',
    '/',
    ']',
    '[',
    '|',
    ',',
    '"',
    'a',
    '\\',
    '(',
  );
  const property = fc.property(fc.string({ unit: pieces }), fc.anything(), (source, value) => {
    let convert;
    try {
      convert = new Types().compile(source);
    } catch (error) {
      return error instanceof TypeError && error.message.includes('at position');
    }
    const result = convert(value);
    return Object.is(result, value) || ['string', 'number', 'symbol'].includes(typeof result);
  });
  fc.assert(property, { seed: 8, numRuns: 3000 });
});

describe('typed parameters', () => {
  const json = (data: object) => ({
    body: JSON.stringify(data),
    headers: { 'content-type': 'application/json' },
  });

  test('come from their sources, converted', async () => {
    const { app, ask } = await serve();
    const params = {
      id: { from: 'route', type: 'Int' },
      year: { from: ['query', 'body'], type: 'Int', optional: true },
      tag: { from: 'query', type: (value: string) => value.length === 1, many: true },
      list: z.array(z.number()).refine(async (list) => list.length > 0),
    } as const;
    app.post('/:id', { params }, (c) => c.params);
    expect((await ask('/1?tag=a&tag=b&year=', json({ list: [2] }))).json).toEqual({
      id: 1,
      tag: ['a', 'b'],
      list: [2],
    });
    expect((await ask('/1?tag=a', json({ year: 1999, list: [2] }))).json.year).toBe(1999);
    expect((await ask('/1?tag=a&year=1&year=x', json({ list: [] }))).json.errors).toMatchObject([
      { name: 'year' },
      { name: 'list' },
    ]);
  });

  test('null is a value for Maybe and Any, and otherwise missing', async () => {
    const { app, ask } = await serve({ types: { Short: (text: string) => text.length < 3 } });
    app.post(
      '/',
      { params: { a: 'Maybe[Int]', b: 'Any', c: { type: 'Short', optional: true } } },
      (c) => c.params,
    );
    expect((await ask('/', json({ a: null, b: null, c: null }))).json).toEqual({ a: null, b: null });
  });

  test("the default answer is 400 in the visitor's language, naming each", async () => {
    const { app, ask } = await serve({ locales: ['en', 'de'] });
    app.get('/', { params: { a: 'Int', b: 'Str' } }, echo);
    expect(await ask('/?a=x', { headers: { 'accept-language': 'fr, de-CH;q=0.8' } })).toMatchObject({
      status: 400,
      json: { detail: 'Der Parameter a muss vom Typ Int sein; Der Parameter b fehlt' },
    });
  });

  test('actions can be added and replaced, and one that gives no answer does not let the value through', async () => {
    const { app, ask } = await serve();
    app.registerTypeAction('tell', (problem) => problem);
    app.registerTypeAction('quiet', () => undefined);
    app.get(
      '/',
      { params: { a: { type: 'Int', action: 'tell' }, b: { type: 'Int', action: 'quiet' } } },
      echo,
    );
    app.registerTypeAction('missing', ({ name }, c) => c.redirect(`/ask/${name}`));
    expect((await ask('/?a=x&b=1')).json).toEqual({
      source: 'query',
      name: 'a',
      type: 'Int',
      value: 'x',
      action: 'tell',
    });
    expect([(await ask('/?a=1&b=x')).status, (await ask('/?a=1')).headers.location]).toEqual([400, '/ask/b']);
  });
});

describe('a backslash', () => {
  test.each([
    ['/tasks/1:restore', 'restore 1'],
    ['/tasks/a:b:archive', 'archive a:b'],
    ['/tasks/1%3Arestore', 'restore 1'],
    ['/a*b', 'star'],
  ])('makes a character text, so that %s finds its route', async (path, text) => {
    const { app, ask } = await serve();
    app.get('/tasks/:id\\:archive', (c) => `archive ${c.params.id}`);
    app.get('/tasks/:id\\:restore', (c) => `restore ${c.params.id}`);
    app.get('/a\\*b', () => 'star');
    expect((await ask(path)).text).toBe(text);
  });
});

test.each([
  ['/about/?', 'only a parameter can be optional'],
  ['/search?q=:q', 'no query'],
  ['/users/{id}', ':name'],
  ['/users{/:id}', ':name'],
  ['/users/<int:id>', ':name'],
  ['/users/[id]', ':name'],
  ['/users/:id(\\d+)', 'square brackets'],
  ['/users/:id{[0-9]+}', 'square brackets'],
  ['/files/:path*', '**'],
  ['/files/:path+', '**'],
  ['/files/*rest', '**'],
  ['/files/(.*)', '**'],
  ['/(a|b)', 'RegExp'],
  ['/tasks/:id::restore', 'colon'],
  ['/tasks/:id:restore', 'colon'],
])("%s, another router's syntax, is warned of", (path, advice) => {
  const seen = collect();
  createApp().any(['GET', 'PUT'], path, echo);
  expect(seen.reasons).toEqual(['WARNING']);
  expect(seen.texts[0]).toContain(advice);
});

test.each([
  '/wiki/Blue_(album)',
  '/*.txt',
  '/:a+:b',
  '/:id[StrMatch[/^(a|b){2}?$/]]/:name?',
  '/why\\?',
  '/at/12:30',
  '/$metadata',
])('%s is not warned of', (path) => {
  const seen = collect();
  createApp().get(path, echo);
  expect(seen.texts).toEqual([]);
});

describe('any with a list', () => {
  test('serves those methods and no other', async () => {
    const { app, ask } = await serve();
    app.any(['get', 'PUT'], '/:id', { params: { id: 'Int' } }, (c) => c.params);
    expect((await ask('/1', { method: 'PUT' })).json).toEqual({ id: 1 });
    expect((await ask('/1', { method: 'POST' })).headers.allow).toBe('GET, HEAD, PUT, OPTIONS');
  });

  test.each([[[]], [['FETCH']], [['/a', '/b']]])('refuses %j', (methods) => {
    expect(() => createApp().any(methods, '/', echo)).toThrow('no list of HTTP methods');
  });
});

test.each([
  ['a=50%off', '50%off'],
  ['a=%', '%'],
  ['a=caf%E9', 'caf\ufffd'],
  ['%zz&a=%C3%BC+%2', 'ü %2'],
])('the query %s is read as a browser reads it', async (query, value) => {
  const { app, ask } = await serve();
  app.get('/', { params: { a: 'Str' } }, (c) => c.params.a);
  expect((await ask(`/?${query}`)).text).toBe(value);
});

describe('a file input that was left empty', () => {
  const upload = (name: string) => ({
    headers: { 'content-type': 'multipart/form-data; boundary=b' },
    body: `--b\r\nContent-Disposition: form-data; name="f"; filename="${name}"\r\n\r\n\r\n--b--\r\n`,
  });
  const type = (file: unknown) => file instanceof File;

  test.each<[object, string, unknown]>([
    [{ optional: true }, '', 'undefined'],
    [{ optional: true, many: true }, '', ''],
    [{ optional: true }, 'empty.txt', '[object File]'],
    [{}, '', expect.stringContaining('The parameter f is missing')],
  ])('with %j and the name %j gives %j', async (more, name, text) => {
    const { app, ask } = await serve();
    app.post('/', { params: { f: { type, ...more } } }, (c) => String(c.params.f));
    expect((await ask('/', upload(name))).text).toEqual(text);
  });
});

test('app.handler refuses a Request, and names the adapter for it', () => {
  const call = () => createApp().handler(new Request('http://localhost/') as any, {} as any);
  expect(call).toThrow('reasonlog/fetch');
});

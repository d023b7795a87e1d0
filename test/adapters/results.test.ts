import fs from 'node:fs';
import http from 'node:http';
import { PassThrough, pipeline, Readable, Writable } from 'node:stream';
import { pipeline as pipe } from 'node:stream/promises';
import zlib from 'node:zlib';
import { report } from '../../src/index';
import { collect, sleep, until } from '../support/helpers';
import { listen } from '../support/servers';
import { HTML, serve } from '../support/web';

async function* slowly() {
  for (const text of ['a', 'b']) yield await sleep(2).then(() => text);
}
const missing = () => fs.createReadStream(`${__filename}.none`);

async function answerOf(handler: (c: any) => unknown, options?: object) {
  const { app, ask } = await serve();
  app.any('/', handler);
  return ask('/', options);
}

test.each<[string, (c: any) => unknown]>([
  ['a Response', () => new Response('ab')],
  ['a Node stream', () => Readable.from(slowly())],
  ['a web stream', () => new Blob(['ab']).stream()],
  ['an async iterable', slowly],
  ['a Blob', () => new Blob(['a', 'b'])],
  ['an ArrayBuffer', () => new Uint8Array([97, 98]).buffer],
  ['a DataView', () => new DataView(new Uint8Array([0, 97, 98]).buffer, 1)],
  ['pipe(), returned', (c) => Readable.from(slowly()).pipe(c.res)],
  ['pipe(), not returned', (c) => void Readable.from(slowly()).pipe(c.res)],
  ['pipeline() with a callback', (c) => void pipeline(slowly, c.res, () => {})],
  ['pipeline(), awaited', (c) => pipe(slowly, c.res)],
  ['pipeTo(), not awaited', (c) => void new Blob(['ab']).stream().pipeTo(Writable.toWeb(c.res))],
  ['c.res, to be written later', (c) => setTimeout(() => c.res.end('ab'), 2) && c.res],
])('a handler may answer with %s, and its message is queued', async (_, handler) => {
  const seen = collect({ accept: 'WARNING-' });
  const { status, text, headers } = await answerOf((c) => [report.notice('hello'), handler(c)][1]);
  expect([status, text, headers['set-cookie']?.length, seen.texts]).toEqual([200, 'ab', 1, []]);
});

test("a Response keeps its status and headers, and adds to the handler's cookies and Vary", async () => {
  const headers = [
    ['set-cookie', 'b=2'],
    ['set-cookie', 'c=3'],
    ['vary', 'Cookie'],
  ] as [string, string][];
  expect(
    await answerOf((c) => {
      c.res.setHeader('set-cookie', 'a=1').setHeader('vary', 'Origin, cookie');
      return new Response(null, { status: 401, headers });
    }),
  ).toMatchObject({ status: 401, headers: { 'set-cookie': ['a=1', 'b=2', 'c=3'], vary: 'Origin, cookie' } });
});

test('a Response from fetch() loses the headers of the packed body', async () => {
  const { url } = await listen(
    http.createServer((_, res) => res.setHeader('content-encoding', 'gzip').end(zlib.gzipSync('unpacked'))),
  );
  const { text, headers } = await answerOf(() => fetch(url));
  expect([text, headers['content-encoding']]).toEqual(['unpacked', undefined]);
});

test('a Blob gives its type and length, also to HEAD', async () => {
  expect(await answerOf(() => new Blob(['a,b'], { type: 'text/csv' }), { method: 'HEAD' })).toMatchObject({
    text: '',
    headers: { 'content-type': 'text/csv', 'content-length': '3' },
  });
});

test('a large stream arrives whole', async () => {
  const { text } = await answerOf(() => Readable.from(Array(100).fill('x'.repeat(100_000))));
  expect(text.length).toBe(10_000_000);
});

test.each<[string, (c: any) => unknown]>([
  ['is returned', missing],
  ['is piped', (c) => missing().pipe(c.res)],
  ['gives objects', () => Readable.from([{}])],
  ['is in a Response', () => new Response(Readable.toWeb(missing()) as any, { headers: { etag: '"a"' } })],
])('a stream that %s and fails before its first byte gets 500', async (_, handler) => {
  const seen = collect();
  const { status, headers } = await answerOf(handler);
  expect([status, headers.etag, seen.entries.length]).toEqual([500, undefined, 1]);
});

test.each<[string, (c: any, source: Readable) => unknown]>([
  ['returned', (_, source) => source],
  ['in a pipeline', (c, source) => pipe(source, c.res)],
])(
  "a %s stream that breaks halfway cuts the connection, and that is not the client's doing",
  async (_, handler) => {
    const seen = collect();
    const source = new PassThrough();
    source.write('start');
    const answer = answerOf((c) => {
      void until(() => c.res.headersSent).then(() =>
        source.destroy(Object.assign(new Error('upstream'), { code: 'ECONNRESET' })),
      );
      return handler(c, source);
    });
    await expect(answer).rejects.toThrow();
    await until(() => seen.texts.length);
    expect([seen.reasons, seen.texts]).toEqual([['PANIC'], ['upstream']]);
  },
);

test.each<[string, (c: any, source: Readable) => unknown]>([
  ['a returned stream', (_, source) => source],
  ['a returned web stream', (_, source) => Readable.toWeb(source)],
  ['a pipeline', (c, source) => pipe(source, c.res)],
])('a client that leaves ends %s, and is no error', async (_, handler) => {
  const seen = collect();
  const { app, url } = await serve();
  const source = new PassThrough();
  source.write('start');
  app.get('/', (c) => handler(c, source));
  const request = http.get(url, () => request.destroy());
  await until(() => source.destroyed);
  await fetch(`${url}/none`);
  expect(seen.texts).toEqual([]);
});

test('an event stream sends its headers before its first event', async () => {
  const { app, url } = await serve();
  app.get('/', (c) => c.res.setHeader('content-type', 'text/event-stream') && new PassThrough());
  const response = await fetch(url);
  await response.body?.cancel();
  expect(response.headers.get('content-type')).toBe('text/event-stream');
});

test.each<[string | undefined, (c: any) => unknown, string, string]>([
  [undefined, (c) => c.json('a'), 'application/json; charset=utf-8', '"a"'],
  ['application/ld+json', (c) => c.json([1]), 'application/ld+json', '[1]'],
  ['application/json', () => [1], 'application/json', '[1]'],
  ['text/x-data-dumper', () => 1, 'text/x-data-dumper', '$VAR1 = 1;\n'],
  ['text/html', () => ['<b>'], 'text/plain; charset=utf-8', '- <b>\n'],
])('c.json(), or the Content-Type %s set by hand, wins over Accept', async (own, handler, type, text) => {
  const answer = await answerOf((c) => [own && c.res.setHeader('content-type', own), handler(c)][1], {
    headers: HTML,
  });
  expect([answer.headers['content-type'], answer.text]).toEqual([type, text]);
});

test.each<[(c: any) => unknown, number, string]>([
  [(c) => c.redirect(new URL('https://a.example/ü?b')), 302, 'https://a.example/%C3%BC?b'],
  [(c) => c.status(301).redirect('/a'), 301, '/shop/a'],
  [(c) => c.status(301).redirect('a', 307), 307, 'a'],
  [(c) => c.status(201).redirect('/shop/a'), 302, '/shop/a'],
  [(c) => c.redirect('/shopping'), 302, '/shop/shopping'],
])('a redirect takes a URL, a status that was set, and basePath: %#', async (handler, status, location) => {
  const { app, ask } = await serve({ basePath: '/shop/' });
  app.get('/', handler);
  expect(await ask('/')).toMatchObject({ status, headers: { location } });
});

test('the access log has one line a request, without the query', async () => {
  const seen = collect();
  const { ask } = await serve({ accessLog: true, requestId: () => 'r1' });
  await ask('/read?token=x');
  await until(() => seen.lines.length);
  expect(seen.lines).toEqual([
    expect.stringMatching(/^notice: GET \/read 404 [\d.]+ ms requestId=r1 address=127/),
  ]);
});

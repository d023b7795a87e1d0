import net from 'node:net';
import fc from 'fast-check';
import { parseDumper } from '../../adapters/web/body/dumper';
import { stringifyDumper } from '../../adapters/http/content/dumper-writer';
import { DEFAULT_LIMITS } from '../../adapters/http/content/limits';
import { collect, until } from '../support/helpers';
import { serve } from '../support/web';

async function mirror(options?: object) {
  const served = await serve(options);
  served.app.post('/', (c) => c.body).get('/', () => ({ a: '<b>' }));
  const post = (type: string, body: string | Buffer, accept = 'application/json') =>
    served.ask('/', { body, headers: { 'content-type': type, accept } });
  return { ...served, post };
}
const FORM = 'application/x-www-form-urlencoded';

test.each<[string, string | Buffer]>([
  ['application/json', '\ufeff{"a":["ü","b c"],"__proto__":"x"}'],
  [
    'TEXT/X-JSON; charset="utf-16"',
    Buffer.from('\ufeff{"a":["ü","b c"],"__proto__":"x"}', 'utf16le').swap16(),
  ],
  [
    'application/vnd.shop+json; charset=iso-8859-1',
    Buffer.from('{"a":["ü","b c"],"__proto__":"x"}', 'latin1'),
  ],
  ['text/x-yaml; charset=utf-8', 'a: [ü, b c]\n__proto__: x'],
  ['text/x-data-dumper', `$VAR1 = { a => [ "\\x{fc}", 'b c', ], '__proto__' => 'x' }; # end`],
  [FORM, 'a=%C3%BC&a=b+c&__proto__=x'],
  [`${FORM}; charset=iso-8859-1`, 'a=%FC&a=b+c&__proto__=x'],
])('%s is read, and __proto__ is data', async (type, body) => {
  expect((await (await mirror()).post(type, body)).text).toBe('{"a":["ü","b c"],"__proto__":"x"}');
});

test('multipart gives fields and files', async () => {
  const { app, url } = await serve();
  app.post('/', async (c) => [c.body.title, c.body.cover.name, await c.body.cover.text()]);
  const body = new FormData();
  body.set('title', 'ü');
  body.set('cover', new Blob(['bytes']), 'a.png');
  expect(await (await fetch(url, { method: 'POST', body })).json()).toEqual(['ü', 'a.png', 'bytes']);
});

const laughs = [...'abcdefghi']
  .map((name, i) => `${name}: &${name} [${Array(9).fill(i ? `*${'abcdefghi'[i - 1]}` : 'x')}]`)
  .join('\n');
test.each<[string, string | Buffer, number]>([
  ['application/json', '{"a":', 400],
  ['application/json', Buffer.from('"\xff"', 'latin1'), 400],
  ['application/json', '['.repeat(400_000) + ']'.repeat(400_000), 400],
  ['application/json', `"${'x'.repeat(1 << 20)}"`, 413],
  ['application/json; charset=klingon', '1', 415],
  ['application/xml', '<a/>', 415],
  ['application/yaml', 'a: [', 400],
  ['application/yaml', '['.repeat(1e6), 400],
  ['application/yaml', '- '.repeat(500_000), 400],
  ['application/yaml', '&a [*a]', 400],
  ['application/yaml', laughs, 400],
  ['text/x-data-dumper', '$VAR1 = system("x");', 400],
  ['text/x-data-dumper', '"@{[ 1 ]}"', 400],
  ['text/x-data-dumper', "bless({}, 'A')", 400],
  ['text/x-data-dumper', '['.repeat(1e6), 400],
  [FORM, 'a=%', 400],
  [FORM, 'a&'.repeat(1001), 400],
  ['multipart/form-data; boundary=b', 'nonsense', 400],
  [
    'multipart/form-data; boundary=b',
    `${'--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n'.repeat(1001)}--b--\r\n`,
    400,
  ],
])('bad %s is refused: %#', async (type, body, status) => {
  expect(await (await mirror()).post(type, body)).toMatchObject({ status, json: { status } });
});

test('an answer whose handler has set Transfer-Encoding gets no Content-Length', async () => {
  const { app, ask } = await serve();
  app.get('/', (c) => (c.res.setHeader('transfer-encoding', 'chunked'), 'whole'));
  const { text, headers } = await ask('/');
  expect([text, headers['content-length']]).toEqual(['whole', undefined]);
});

test('the size limit holds without a Content-Length, and rawBody leaves the body alone', async () => {
  const { app, ask } = await mirror({ limits: { body: 5 } });
  app.post('/raw', { rawBody: true }, (c) => void c.req.pipe(c.res));
  const options = {
    body: '"123456"',
    headers: { 'transfer-encoding': 'chunked', 'content-type': 'application/json' },
  };
  expect([(await ask('/', options)).status, (await ask('/raw', options)).text]).toEqual([413, '"123456"']);
});

test.each([
  [{}, '*/*', 'text/x-yaml', 'text/x-yaml'],
  [{}, 'image/png', FORM, 'application/json'],
  [{}, 'application/json;q=0.5, application/yaml', 'application/json', 'application/yaml'],
  [{}, 'text/x-data-dumper', 'text/x-yaml', 'text/x-data-dumper'],
  [{ prefer: 'content-type' }, 'text/x-data-dumper', 'text/x-yaml', 'text/x-yaml'],
  [
    { serializers: { 'text/csv': { stringify: JSON.stringify }, 'text/x-json': false } },
    'text/x-json, text/csv;q=0.1',
    FORM,
    'text/csv',
  ],
])('with %p, Accept %s and Content-Type %s, data is sent as %s', async (options, accept, sent, type) => {
  expect((await (await mirror(options)).post(sent, '1', accept)).headers['content-type']).toBe(
    `${type}; charset=utf-8`,
  );
});

test('a browser gets data as YAML in plain text', async () => {
  expect(await (await mirror()).ask('/', { headers: { accept: 'text/html' } })).toMatchObject({
    text: 'a: <b>\n',
    headers: { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' },
  });
});

test('a client that leaves in mid-body runs no handler, and is no error', async () => {
  const seen = collect({ accept: 'ALL' });
  const { app, port } = await serve();
  const handler = jest.fn();
  app.post('/', handler);
  net.connect(port, '127.0.0.1').resume().end('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n123');
  await until(() => seen.texts.length);
  expect([seen.reasons, handler.mock.calls]).toEqual([['INFO'], []]);
});

test('any data survives Dumper, and any text parses or is refused', () => {
  const roundTrip = fc.property(fc.json({ maxDepth: 5, stringUnit: 'binary' }), (json) => {
    const data = JSON.parse(json, (_, value) =>
      Number.isInteger(value) && !Number.isSafeInteger(value) ? 0 : value,
    );
    expect(JSON.stringify(parseDumper(stringifyDumper(data), DEFAULT_LIMITS))).toBe(JSON.stringify(data));
  });
  fc.assert(roundTrip, { seed: 9, numRuns: 500 });
  const noise = fc.property(
    fc.string({
      unit: fc.constantFrom('{', '}', '[', ']', ',', '=>', "'", '"', '\\', 'x{', '1', '$', 'undef'),
    }),
    (text) => {
      try {
        return parseDumper(text, DEFAULT_LIMITS) !== undefined;
      } catch (error) {
        return error instanceof SyntaxError;
      }
    },
  );
  fc.assert(noise, { seed: 10, numRuns: 3000 });
});

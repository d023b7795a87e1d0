import zlib from 'node:zlib';
import { DEFAULT_LIMITS } from '../../adapters/http/content/limits';
import { parseMultipart } from '../../adapters/web/body/multipart';
import '../support/helpers';
import { serve } from '../support/web';

async function post(headers: Record<string, string>, body: string | Buffer) {
  const { app, ask } = await serve({ limits: { body: 5_000 } });
  app.post('/', (c) => c.json(c.body));
  return ask('/', { body, headers });
}
const packed = (coding: string, body: Buffer) =>
  post({ 'content-type': 'text/plain', 'content-encoding': coding }, body);

describe.each<[string, (text: string) => Buffer]>([
  ['gzip', zlib.gzipSync],
  ['X-GZIP', zlib.gzipSync],
  ['deflate', zlib.deflateSync],
  ['deflate', zlib.deflateRawSync],
  ['br', zlib.brotliCompressSync],
  ['gzip, br', (text) => zlib.brotliCompressSync(zlib.gzipSync(text))],
])('a body in %s', (coding, pack) => {
  test('is unpacked up to the limit, and refused beyond it or when it is broken', async () => {
    expect((await packed(coding, pack('x'.repeat(5_000)))).json).toHaveLength(5_000);
    expect((await packed(coding, pack('x'.repeat(5_001)))).status).toBe(413);
    expect((await packed(coding, pack('some text').subarray(0, 6))).status).toBe(400);
  });
});

test('an unknown coding is told the known ones', async () => {
  expect(await packed('compress', Buffer.from('a'))).toMatchObject({
    status: 415,
    headers: { 'accept-encoding': 'gzip, deflate, br' },
  });
});

test.each<[Record<string, string>, string, unknown]>([
  [{ 'content-type': 'text/plain' }, '{"a":1}', '{"a":1}'],
  [
    { 'content-type': 'application/x-yaml' },
    '---\n007: 1.50\nb: 12345678901234567890',
    { '007': 1.5, b: '12345678901234567890' },
  ],
  [{}, '{"a":1}', { a: 1 }],
  [{ accept: 'text/plain' }, '{"a":1}', { a: 1 }],
  [{ accept: 'text/x-yaml; charset=utf-8' }, 'a: 1', { a: 1 }],
])('with %p, %p is read', async (headers, body, data) => {
  expect((await post(headers, body)).json).toEqual(data);
});

const doubling = [...Array(30).keys()].map((n) => `[$VAR1->[${n}], $VAR1->[${n}]]`);
test.each([
  ['a cycle', '$VAR1 = [$VAR1];'],
  ['a cycle by assignment', '$VAR1 = [[]]; $VAR1->[0] = $VAR1;'],
  ['too many references', `$VAR1 = [[], ${'$VAR1->[0],'.repeat(101)}];`],
  ['references that multiply', `$VAR1 = [[], ${doubling}];`],
  ['a reference to nothing', "$VAR1 = {a => {}, b => $VAR1->{a}{'constructor'}};"],
  ['an assignment to a prototype', "$VAR1 = [{}]; $VAR1->[0]{'__proto__'}{'a'} = $VAR1;"],
])('Data::Dumper with %s is refused', async (_, body) => {
  expect((await post({ 'content-type': 'text/x-data-dumper' }, body)).status).toBe(400);
});

describe('multipart', () => {
  const parse = (body: string, boundary = 'b') =>
    parseMultipart(Buffer.from(body, 'latin1'), `multipart/form-data; boundary=${boundary}`, DEFAULT_LIMITS);
  const part = (parameters: string, content = 'x') =>
    `--b\r\nContent-Disposition: form-data${parameters}\r\n\r\n${content}\r\n`;

  test.each<[string, object]>([
    ['', {}],
    [part('; name=f'), { f: 'x' }],
    [part(';NAME="f"', ''), { f: '' }],
    [`preamble\r\n${part('; name="a%22b\\"; c"')}`, { 'a"b"; c': 'x' }],
    [part(';\r\n name="\xc3\xbc"').replace('--b', '--b \t'), { ü: 'x' }],
    [part('; name=f', '\r\n-') + part('; name=f', '--'), { f: ['\r\n-', '--'] }],
    [part('; name=f\r\nContent-Type: text/plain; charset=shift_jis', '\x93\xfa'), { f: '日' }],
    [
      part('; name=f', '\x80') + part('; name=_charset_', 'windows-1252'),
      { f: '€', _charset_: 'windows-1252' },
    ],
    [part('; name=f\r\nContent-Transfer-Encoding: base64', 'eA=='), { f: 'x' }],
    [part('; name=f\r\nContent-Transfer-Encoding: quoted-printable', '=C3=\r\n=BC'), { f: 'ü' }],
  ])('%j is read', async (parts, fields) => {
    expect(await parse(`${parts}--b--\r\nepilogue`, '"b"')).toEqual(fields);
  });

  test.each([
    [`; filename*=utf-8''%C3%BC.txt; filename="u.txt"`, 'ü.txt'],
    ['; filename="C:\\dir\\a.txt"', 'C:\\dir\\a.txt'],
    ['; filename=""', ''],
  ])('%s names a file', async (parameters, name) => {
    const { f } = await parse(`${part(`; name=f${parameters}\r\nContent-Type: image/png`)}--b--`);
    expect([(f as File).name, (f as File).type, await (f as File).text()]).toEqual([name, 'image/png', 'x']);
  });
});

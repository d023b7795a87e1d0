import fc from 'fast-check';
import { DEFAULT_LIMITS } from '../../../adapters/http/content/limits';
import { Refusal } from '../../../adapters/http/own';
import { parseMultipart } from '../../../adapters/web/body/multipart';
import { ROOT, start, until } from '../../support/helpers';

const FORM = 'application/x-www-form-urlencoded';
const laughs = [...'abcdefghi']
  .map((name, i) => `${name}: &${name} [${Array(9).fill(i ? `*${'abcdefghi'[i - 1]}` : 'x')}]`)
  .join('\n');

test('a server with a small heap refuses what is beyond the limits, and serves on', async () => {
  const code = `const app = require(${JSON.stringify(`${ROOT}/dist/web.js`)}).createApp().post('/', () => 'ok');
    const server = require('http').createServer(app.handler).listen(0, '127.0.0.1', () => console.log(server.address().port));`;
  const { output } = start(code, { flags: ['--max-old-space-size=96'] });
  await until(() => output.stdout);
  const bodies = [
    ['application/json', 'x'.repeat(50 << 20)],
    ['application/json', '['.repeat(400_000) + ']'.repeat(400_000)],
    ['application/yaml', `[${'1,'.repeat(500_000)}]`],
    ['application/yaml', laughs],
    [FORM, 'a&'.repeat(500_000)],
    ['application/json', `[${'{},'.repeat(300_000)}1]`],
  ];
  const statuses = [];
  for (const [type, body] of bodies) {
    const response = await fetch(`http://127.0.0.1:${Number(output.stdout)}/`, {
      method: 'POST',
      body,
      headers: { 'content-type': type },
    });
    statuses.push(response.status);
    await response.text();
  }
  expect(statuses).toEqual([413, 400, 400, 400, 400, 200]);
});

describe('multipart', () => {
  const parse = (body: string) =>
    parseMultipart(Buffer.from(body, 'latin1'), 'multipart/form-data; boundary=b', DEFAULT_LIMITS);
  const part = (parameters: string, content = 'x') =>
    `--b\r\nContent-Disposition: form-data${parameters}\r\n\r\n${content}\r\n`;

  test('any body is read or refused, and none hangs', () => {
    const pieces = [
      '--b',
      '--',
      '\r\n',
      '\r\n\r\n',
      '\r\n--b',
      part('; name=f'),
      part('; name=f', 'x'.repeat(70_000)),
      ':',
      'x',
    ];
    const property = fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(...pieces) }),
      fc.constantFrom('', '--b--'),
      (body, end) => parse(body + end).then(Boolean, (error) => error instanceof Refusal),
    );
    return fc.assert(property, { seed: 11, numRuns: 3000, timeout: 5_000, endOnFailure: true });
  });
});

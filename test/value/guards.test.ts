import { report } from '../../src/index';
import { collect } from '../support/helpers';

function shown(value: object, options = {}) {
  const seen = collect({ format: 'json', ...options });
  report.notice('x', value);
  return seen.json[0].values;
}

const [HIDDEN, URL, SAFE_URL] = ['[REDACTED]', 'db://a:b@c/', 'db://a:[REDACTED]@c/'];

test.each([
  ["Node's raw headers", { rawHeaders: ['Cookie', 'a=1'] }, { rawHeaders: HIDDEN }],
  ["a response's header text", { a: { _header: 'x', headersSent: true } }, { a: { _header: HIDDEN } }],
  ["a connection's password", { a: { host: 'h', port: 1, password: 'p' } }, { a: { password: HIDDEN } }],
  [
    'the password of a URL in a config',
    { a: { config: { url: URL } } },
    { a: { config: { url: SAFE_URL } } },
  ],
  [
    'the password of a URL in options',
    { a: { options: { url: URL } } },
    { a: { options: { url: SAFE_URL } } },
  ],
  ['the password of a URL in an error', { a: { stack: 's', url: URL } }, { a: { url: SAFE_URL } }],
  ['a header in a list', { headers: [{ cookie: 'plain' }] }, { headers: [{ cookie: HIDDEN }] }],
])('%s is hidden', (_, given, expected) => {
  expect(shown(given)).toMatchObject(expected);
});

test.each([
  ['a password outside a connection', { host: 'h', password: 'p' }],
  ['a switch named auth', { headers: {}, auth: true }],
  ['an empty password', { host: 'h', port: 1, password: '' }],
  ['a member named _header', { _header: 'x' }],
  ['a packet outside an error', { rawPacket: 'x' }],
  ['a cookie under another key than headers', { headersSeen: { cookie: 'ginger' } }],
  ['a URL in plain data', { url: URL }],
  ['a long body outside the settings', { headers: {}, body: 'x'.repeat(1001) }],
  ['a short body in the settings', { config: { headers: {}, data: 'x'.repeat(1000) } }],
])('%s stays', (_, a) => {
  expect(shown({ a })).toEqual({ a });
});

test("the packet that a parser's error carries is left out", () => {
  expect(shown({ a: { stack: 's', rawPacket: 'Cookie: a=1' } })).toEqual({ a: { stack: 's' } });
});

test("a long body in a client's settings shows its size", () => {
  expect(shown({ config: { headers: {}, data: 'x'.repeat(1001) } }).config.data).toBe('[1001 characters]');
});

test("a rule's path leads into an encoded body", () => {
  const given = { call: { headers: {}, body: '{"pin":1}' } };
  expect(shown(given, { redact: 'call.body.pin' }).call.body).toEqual({ pin: HIDDEN });
});

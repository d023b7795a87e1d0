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

describe.each([
  ['beside headers', () => ({ headers: {} })],
  ['beside a host and a port', () => ({ host: 'h', port: 1 })],
  ['in an object that can connect', () => Object.create({ connect() {} })],
])('%s', (_, owner) => {
  test.each(['auth', 'password'])('%s is hidden', (key) => {
    expect(shown({ a: Object.assign(owner(), { [key]: 'a:b' }) }).a[key]).toBe(HIDDEN);
  });

  test("a URL's password is hidden", () => {
    expect(shown({ a: Object.assign(owner(), { url: URL }) }).a.url).toBe(SAFE_URL);
  });
});

test("the credentials for a client's proxy are hidden", () => {
  expect(shown({ proxy: { auth: 'a:b' } }).proxy.auth).toBe(HIDDEN);
});

test.each([
  'proxy-authorization',
  'set-cookie',
  'x-api-key',
  'x-auth-token',
  'x-access-token',
  'x-goog-api-key',
  'x-amz-security-token',
])('the header %s is hidden', (name) => {
  expect(shown({ headers: { [name]: 'plain' } }).headers[name]).toBe(HIDDEN);
});

test.each(['x-wants-authorization', 'cookie-policy'])('the header %s stays', (name) => {
  expect(shown({ headers: { [name]: 'plain' } }).headers[name]).toBe('plain');
});

describe('outside headers', () => {
  test.each([
    ['authorization', 'Key abc'],
    ['authorization', 'ApiKey abc'],
    ['authorization', 'AWS4-HMAC-SHA256 Credential=abc'],
    ['x-api-key', 'plain'],
    ['set-cookie', ['sid=1']],
  ])('%s: %j is hidden', (name, value) => {
    expect(shown({ [name]: value })[name]).toBe(HIDDEN);
  });

  test.each([
    ['authorization', 'needs a token first'],
    ['cookie', 'ginger with sugar=none'],
    ['x-api-key', true],
    ['x-keycloak-auth-token', 'expired'],
  ])('%s: %j stays', (name, value) => {
    expect(shown({ [name]: value })[name]).toBe(value);
  });
});

test.each(['baseURL', 'connectionString', 'connection_string', 'path', ':path', 'referer', 'referrer'])(
  'a rule finds a parameter in the URL under %s',
  (key) => {
    expect(shown({ [key]: '/?pin=1' }, { redact: 'pin' })[key]).toBe(`/?pin=${HIDDEN}`);
  },
);

test.each(['urlHint', 'research', 'searchHint'])('the text under %s is not taken for a URL', (key) => {
  expect(shown({ [key]: '/?pin=1' }, { redact: 'pin' })[key]).toBe('/?pin=1');
});

test("a rule's path leads into a URL's query", () => {
  expect(shown({ call: { url: '/?pin=1' } }, { redact: 'call.url.pin' }).call.url).toBe(`/?pin=${HIDDEN}`);
});

test("a rule's path leads into a form", () => {
  const given = { call: { headers: {}, body: 'pin=1' } };
  expect(shown(given, { redact: 'call.body.pin' }).call.body).toBe(`pin=${HIDDEN}`);
});

test.each([
  ['a url that is no text', { url: 5 }],
  ['a body that is no text', { headers: {}, body: { size: 5 } }],
  ['a body that is null', { headers: {}, body: null }],
  ['a body outside a request', { body: 'pin=1' }],
  ['other text of a request', { headers: {}, note: 'pin=1' }],
])('under a rule, %s stays', (_, a) => {
  expect(shown({ a }, { redact: 'pin' })).toEqual({ a });
});

test("a rule finds a parameter in the URL of an error's message", () => {
  const error = { stack: 's', message: 'GET /?pin=1 failed' };
  expect(shown({ error }, { redact: 'pin' }).error.message).toBe(`GET /?pin=${HIDDEN} failed`);
});

test('the password of a URL is hidden though it starts with a digit', () => {
  expect(shown({ config: { url: 'db://a:1b@c/' } }).config.url).toBe(SAFE_URL);
});

test('the password of a URL is hidden though a question mark is in it', () => {
  expect(shown({ config: { url: 'db://a:b?b@c/' } }).config.url).toBe(SAFE_URL);
});

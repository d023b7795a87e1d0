import { __x, dispatchers, report } from '../../src/index';
import { createLogger } from '../../src/logger';
import pino from '../../src/pino';
import { caught, collect, run } from '../support/helpers';

function shown(options: object, values: object) {
  const seen = collect({ format: 'json', ...options });
  report.notice('x', values);
  return JSON.stringify(seen.json[0].values).replaceAll('[REDACTED]', '*');
}

describe('without being asked', () => {
  test.each([
    [
      { headers: { Authorization: 'a', cookie: 'b', host: 'c' } },
      '{"headers":{"Authorization":"*","cookie":"*","host":"c"}}',
    ],
    [{ authorization: 'Bearer a', cookie: 'sid=1' }, '{"authorization":"*","cookie":"*"}'],
    [{ authorization: 'granted', cookie: 'ginger' }, '{"authorization":"granted","cookie":"ginger"}'],
    [{ url: new URL('postgres://bob:p%40ss@db/shop') }, '{"url":"postgres://bob:*@db/shop"}'],
    [
      { call: { url: 'http://a:b@c/', auth: { password: 'b' }, headers: {} } },
      '{"call":{"url":"http://a:*@c/","auth":"*","headers":{}}}',
    ],
  ])('a log shows %j as %s', (values, json) => expect(shown({}, values)).toBe(json));

  test("a URL's password stays out of logs and errors, and in other text", () => {
    const seen = collect();
    const message = __x('{url} {url.href} {url.password} {url.host}', { url: new URL('ftp://a:b@c/') });
    const masked = 'ftp://a:[REDACTED]@c/ ftp://a:[REDACTED]@c/ [REDACTED] c';
    expect(caught(() => report.error(message)).message).toBe(masked);
    expect([seen.lines, String(message)]).toEqual([[`error: ${masked}\n`], 'ftp://a:b@c/ ftp://a:b@c/ b c']);
  });
});

describe('redact', () => {
  test.each([
    ['a, b,/^c{1,2}$/', { a: 1, b: 1, cc: 1, d: 1 }, '{"a":"*","b":"*","cc":"*","d":1}'],
    ['a["b.c"]', { a: { 'b.c': 1 } }, '{"a":{"b.c":"*"}}'],
    ['a.**.z', { a: { z: 1, b: { c: { z: 1 } } }, z: 1 }, '{"a":{"z":"*","b":{"c":{"z":"*"}}},"z":1}'],
    ['$.a[*]', { a: [1, 2] }, '{"a":["*","*"]}'],
    [/^a\.b$/, { a: { b: 1 }, b: 1 }, '{"a":{"b":"*"},"b":1}'],
    ['pin', { 'card.pin': 1, list: [['pin', 1]] }, '{"card.pin":"*","list":[["pin","*"]]}'],
    ['pin', { url: '/a?b=1&card%5Bpin%5D=2#pin=3' }, '{"url":"/a?b=1&card%5Bpin%5D=*#pin=*"}'],
    [
      'req.query.pin',
      { req: { url: '/?pin=1' }, url: '/?pin=1' },
      '{"req":{"url":"/?pin=*"},"url":"/?pin=1"}',
    ],
    [
      'pin',
      { headers: {}, data: '{"pin":1}', body: 'a=1&pin=2' },
      '{"headers":{},"data":{"pin":"*"},"body":"a=1&pin=*"}',
    ],
  ])('%s turns %j into %s', (redact, values, json) => expect(shown({ redact }, values)).toBe(json));

  test.each([',', '.', '[]', '/(/', [['a']], { paths: [1] }, 'a.'.repeat(40)])('refuses %j', (redact) => {
    expect(caught(() => collect({ redact })).message).toMatch(/redact(\.paths)?: .* is not accepted; use/);
  });

  test("takes an error's message out of its stack and out of the text", () => {
    const [text, json] = [
      collect({ redact: 'cause.message', mode: 3 }),
      collect({ redact: 'err.message', format: 'json' }, 'b'),
    ];
    report.alert(new Error('HIDDEN\nHIDDEN'));
    expect(text.lines[0] + json.lines[0]).not.toContain('HIDDEN');
    expect(json.json[0].err.stack).toMatch(/^Error: \[REDACTED\]\n {4}at .*secrets\.test/);
  });

  test('hands a back-end the very objects that hold no secret', () => {
    const seen = collect({ redact: 'pin' });
    const [cause, map] = [new Error('x'), new Map([['a', new Date()]])];
    report.notice('x', { map, pin: 1 }, cause);
    expect(seen.entries[0].cause).toBe(cause);
    expect(seen.entries[0].message.values.map).toBe(map);
  });
});

describe('mask', () => {
  const masked = (mask: unknown, text: string) => JSON.parse(shown({ mask }, { text })).text;

  test.each([
    [
      true,
      'to redis://:p@ss@db:6379/0 and http://host:80?to=a@b',
      'to redis://:*@db:6379/0 and http://host:80?to=a@b',
    ],
    [true, 'Bearer abc. Basic dTpw== authorization: basic abcd', 'Bearer *. Basic * authorization: basic *'],
    [true, 'the basic plan has a Bearer token', 'the basic plan has a Bearer token'],
    ['true', 'jwt=eyJhbGc.eyJzdWI.c2ln. eyJust', 'jwt=*. eyJust'],
    ['card', '7 4111 1111 1111 1111 12 and 3782-822463-10005', '7 * 12 and *'],
    ['card', '4111111111111112 at 1766170000004', '4111111111111112 at 1766170000004'],
    ['email', '<zoë.a+b@mail.example.org>. pino@10.4.0', '<*>. pino@10.4.0'],
    [[/sk_\w+/y, 'EMAIL, /\\d{3,}/'], 'sk_1 sk_2 a@example.org 1234', '* * * *'],
    [false, 'Bearer abc', 'Bearer abc'],
  ])('%p turns %j into %j', (mask, text, result) => expect(masked(mask, text)).toBe(result));

  test.each([
    ['a Basic value that ends in small letters', true, 'Basic dXNlcjpwYXNz', 'Basic *'],
    ['a value after several spaces', true, 'Bearer   abc', 'Bearer   *'],
    ['a value that ends like a word of prose', true, 'Bearer abc1of', 'Bearer *'],
    ['a value that starts like a word of prose', true, 'Bearer token123', 'Bearer *'],
    ['a JWT, and adds no full stop', true, 'got eyJa.b.c', 'got *'],
    ['a JWT of five parts, and adds no full stop', true, 'got eyJa.b.c.d.e', 'got *'],
    ['a card number of 13 digits', 'card', '4222222222222', '*'],
    ['a card number of 19 digits', 'card', '4111111111111111110', '*'],
    ['a card number with nines', 'card', '4000000000009995', '*'],
    ['a card number with wide gaps', 'card', '4111 - 1111 - 1111 - 1111', '*'],
  ])('hides %s', (_, mask, text, result) => expect(masked(mask, text)).toBe(result));

  test.each([
    ['a title', true, 'the Basic Plan'],
    ['talk of authentication', true, 'Bearer authentication failed'],
    ['talk of a realm', true, 'the Bearer realm is wrong'],
    ['talk of an error', true, 'a Bearer error came'],
    ['twelve digits, though they pass the check of a card', 'card', '4111 1111 1117'],
    ['a number that starts with 1, though it passes the check of a card', 'card', '1234567812345670'],
    ['a name with a version such as 1.x', 'email', 'pino@10.x'],
  ])('leaves %s', (_, mask, text) => expect(masked(mask, text)).toBe(text));

  test.each(['none', 'location'])('lists its names for %j, which is no yes or no', (mask) => {
    expect(() => dispatchers.open('a', { type: 'console', mask })).toThrow(/credentials, card, email/);
  });

  test('reaches messages, keys, numbers, tags, stacks and what a modifier would cut', () => {
    const mask = ['credentials', 'card', 'email'];
    const all = [collect({ mask, mode: 3 }), collect({ mask, format: 'json' }, 'json')];
    const cause = new Error('no answer to Bearer HIDDEN', { cause: 'Bearer HIDDEN' });
    const values = { a: 'Bearer HIDDEN-and-more', 'HIDDEN@example.org': 1, n: 4111111111111111, cause };
    report.alert('Bearer HIDDEN {a EL(15)} {cause}', values, {
      cause,
      tags: 'HIDDEN@example.org',
      context: values,
    });
    report.alert(cause);
    const { entries } = all[0];
    const handed = entries.map(({ message, context, cause }: any) => [
      message,
      String(message),
      context,
      cause.stack,
    ]);
    expect(all.map(({ lines }) => lines).join() + JSON.stringify(handed)).not.toMatch(/HIDD|4111/);
    expect(all[1].json[1].msg).toBe('no answer to Bearer [REDACTED]');
  });

  test.each([
    '://a:',
    '//a',
    'Bearer ',
    'eyJ.',
    'eyJ',
    '1 ',
    '4',
    'a',
    'a@',
    'a.',
    '@',
    ':',
    'authorization:',
    '?a',
    '&=',
  ])('gets through half a megabyte of %j', (piece) => {
    const text = `${piece.repeat(2 ** 19 / piece.length)} @=`;
    const json = shown({ mask: 'credentials,card,email', redact: 'pin' }, { url: text, headers: {} });
    expect(json).toMatch(/ @=","headers":\{\}\}$/);
  });

  test('refuses a name that it does not know', () => {
    expect(caught(() => dispatchers.open('a', { type: 'console', mask: 'phone' })).message).toMatch(
      /"phone".*credentials, card, email/,
    );
  });
});

test('a dispatcher formats any entry by its own secrets', () => {
  const seen = collect();
  const strict = dispatchers.open('strict', { type: 'callback', callback: () => undefined, redact: 'pin' });
  report.notice('{pin}', { pin: 1 });
  expect([strict.translate(seen.entries[0]), strict.format(seen.entries[0])]).toEqual([
    '[REDACTED]',
    'notice: [REDACTED]\n',
  ]);
});

test('the last resort obeys the open dispatchers', () => {
  const code = `dispatchers.open('default', { type: 'console', accept: 'TRACE', redact: 'pin' });
    dispatchers.open('other', { type: 'console', accept: 'TRACE', mask: true });
    report.error('{pin} Bearer abc', { pin: 1 });`;
  expect(run(code).stderr).toBe('error: [REDACTED] Bearer [REDACTED]\n');
});

test.each([
  ["Koa's request", { header: { authorization: 'HIDDEN' } }],
  ["a connection's settings", { options: { host: 'db', port: 6379, password: 'HIDDEN' } }],
  ["ioredis's error", Object.assign(new Error('WRONGPASS'), { command: { name: 'auth', args: ['HIDDEN'] } })],
])('the credential in %s stays out without being asked', (_, value) => {
  const seen = collect({ format: 'json' });
  report.notice('x', { value });
  expect(seen.lines[0]).toContain('[REDACTED]');
  expect(seen.lines[0]).not.toContain('HIDDEN');
});

describe('censor and remove', () => {
  const values = { user: { pin: '1234', name: 'ada' }, list: [1, 2], url: '/a?pin=1234' };

  test.each([
    [{ censor: '***' }, '{"user":{"pin":"***","name":"ada"},"list":[1,"***"],"url":"/a?pin=***"}'],
    [{ censor: null }, '{"user":{"pin":null,"name":"ada"},"list":[1,null],"url":"/a?pin=*"}'],
    [{ remove: true }, '{"user":{"name":"ada"},"list":[1,null],"url":"/a?pin=*"}'],
    [
      { censor: (value: unknown, path: string[]) => `${path.join('/')}:${String(value).length}` },
      '{"user":{"pin":"user/pin:4","name":"ada"},"list":[1,"list/1:1"],"url":"/a?pin=url/pin:4"}',
    ],
  ])('%p gives %s', (options, json) => {
    expect(shown({ redact: { paths: ['pin', 'list[1]'], ...options } }, values)).toBe(json);
  });

  test('a placeholder shows the censor, and [REDACTED] for what is removed', () => {
    const censoring = collect({ redact: { paths: 'pin', censor: '***' } });
    const removing = collect({ redact: { paths: 'pin', remove: true } }, 'removing');
    report.notice('{pin} {user.pin.length}', { pin: 1, user: { pin: 'abcd' } });
    expect(censoring.lines).toEqual(['notice: *** ***\n']);
    expect(removing.lines).toEqual(['notice: [REDACTED] [REDACTED]\n']);
  });

  test("a callback's copy is censored once", () => {
    const texts: string[] = [];
    dispatchers.open('default', {
      type: 'callback',
      redact: { paths: 'pin', censor: (value) => `<${value}>` },
      callback: (entry, dispatcher) => void texts.push(String(entry.message), dispatcher.format(entry)),
    });
    report.notice('{pin}', { pin: 1, user: { pin: 2 } });
    expect(texts).toEqual(['<1>', 'notice: <1> user={"pin":"<2>"}\n']);
  });

  test('a censor that throws hides the value, also from the alert', () => {
    const censor = (value: unknown) => JSON.parse(`${value}`);
    const seen = collect({ redact: { paths: 'pin', censor } });
    report.notice('x', { pin: 'HIDDEN' });
    expect(seen.lines).toEqual([
      'alert: redacting a value threw; SyntaxError\n',
      'notice: x pin=[REDACTED]\n',
    ]);
  });

  test('an unknown option is refused', () => {
    expect(caught(() => collect({ redact: { paths: 'a', strict: true } })).message).toMatch(
      /unknown option "strict"/,
    );
  });
});

test.each([
  ['a[`x-y`]', { a: { 'x-y': 1, z: 2 } }, '{"a":{"x-y":"*","z":2}}'],
  ["['a,b'].c", { 'a,b': { c: 1 }, c: 2 }, '{"a,b":{"c":"*"},"c":2}'],
  ['a["x]"]', { a: { 'x]': 1, x: 2 } }, '{"a":{"x]":"*","x":2}}'],
  ['a[""]', { a: { '': 1, x: 2 } }, '{"a":{"":"*","x":2}}'],
  ['[*].b', { a: { b: 1, c: 2 } }, '{"a":{"b":"*","c":2}}'],
  ['a[0][1]', { a: [['k', 1]] }, '{"a":[["k","*"]]}'],
  ['a.x-y', { a: { 'x-y': 1, x: 2 } }, '{"a":{"x-y":"*","x":2}}'],
])("pino's path %s turns %j into %s", (path, values, json) =>
  expect(shown({ redact: [path] }, values)).toBe(json),
);

test('a rule and a mask apply to keys that look like ids', () => {
  expect(shown({ redact: 'pin1', mask: /k\d/ }, { pin1: 1, k2: 2 })).toBe('{"pin1":"*","*":2}');
});

test('a callback gets the tags masked, on the entry and on its message', () => {
  const seen = collect({ mask: 'email' });
  report.notice('x', {}, { tags: ['ada@example.org', 'mail'] });
  expect(seen.entries[0].tags).toEqual(['[REDACTED]', 'mail']);
  expect(seen.entries[0].message.tags).toEqual(['[REDACTED]', 'mail']);
});

test.each(['s3Url', 'db1_connectionString'])(
  'the password under %s is hidden, though the key has a digit',
  (key) => {
    expect(shown({}, { config: { [key]: 'db://a:b@c/' } })).toContain('db://a:*@c/');
  },
);

test('a key that looks like an id is shown with its value', () => {
  expect(shown({}, { order17: 1 })).toBe('{"order17":1}');
});

test('without a rule, a body in JSON stays text', () => {
  expect(shown({}, { headers: {}, body: '[1]' })).toBe('{"headers":{},"body":"[1]"}');
});

test("without a rule or a mask, a back-end gets the caller's own objects", () => {
  const seen = collect();
  const request = { headers: { cookie: 'a=1' } };
  report.notice('x', { request });
  expect(seen.entries[0].message.values.request).toBe(request);
});

test('a rule hides a trace id from a collector', () => {
  const seen = collect({ format: 'ecs', redact: 'trace_id' });
  report.child({ trace_id: 'ab'.repeat(16) }).notice('x');
  expect(seen.lines[0]).not.toContain('abab');
});

test('a censor is not asked about a span id that is missing', () => {
  const censor = jest.fn();
  collect({ format: 'ecs', redact: { paths: 'span_id', censor } });
  report.child({ trace_id: 'ab'.repeat(16) }).notice('x');
  expect(censor).not.toHaveBeenCalled();
});

describe("a logger's redact and a dispatcher's secrets", () => {
  function messageOf(options: object) {
    const seen = collect({ format: 'json', ...options });
    const logger = createLogger({ redact: 'pin' });
    for (let calls = 0; calls < 2; calls++) logger.info('%j', { pin: 1, key: 2, to: 'ada@example.org' });
    return seen.json[1].msg.replaceAll('[REDACTED]', '*');
  }

  test.each([
    [{}, '{"pin":"*","key":2,"to":"ada@example.org"}'],
    [{ redact: 'key' }, '{"pin":"*","key":"*","to":"ada@example.org"}'],
    [{ mask: /^ada.*/ }, '{"pin":"*","key":2,"to":"*"}'],
  ])('both hold for an object in the message: %p', (options, text) => {
    expect(messageOf(options)).toBe(text);
  });
});

describe("in pino's line", () => {
  function lineOf(options: object, values: object) {
    const lines: string[] = [];
    pino({ base: null, timestamp: false, ...options }, { write: (line) => lines.push(line) }).info(values);
    return JSON.parse(lines[0]);
  }

  test("a credential is hidden with pino's word for that", () => {
    expect(lineOf({}, { headers: { cookie: 'a=1' } }).headers.cookie).toBe('[Redacted]');
  });

  test('a password outside a connection stays', () => {
    expect(lineOf({}, { password: 'p' }).password).toBe('p');
  });

  test('a path does not name the last part of a dotted key', () => {
    expect(lineOf({ redact: ['pin'] }, { 'card.pin': 1 })['card.pin']).toBe(1);
  });

  test('a path is hidden before toJSON() moves the value', () => {
    const user = new (class {
      pin = 1;
      toJSON() {
        return { moved: this.pin };
      }
    })();
    expect(lineOf({ redact: ['user.pin'] }, { user }).user).toEqual({ moved: '[Redacted]' });
  });
});

test.each([
  ['a value', { user: { pin: 1 } }, undefined, ['user', 'pin']],
  ['a member of the cause', {}, Object.assign(new Error('x'), { pin: 1 }), ['err', 'pin']],
])('a censor gets the path of %s', (_, values, cause, path) => {
  const censor = jest.fn();
  collect({ format: 'json', redact: { paths: 'pin', censor } });
  report.notice('x', values, { cause });
  expect(censor).toHaveBeenCalledWith(1, path);
});

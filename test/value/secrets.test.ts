import { __x, dispatchers, report } from '../../src/index';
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

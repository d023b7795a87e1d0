import os from 'node:os';
import vm from 'node:vm';
import fc from 'fast-check';
import { __npx, __x, report, textdomain } from '../../src/index';
import { caught, collect, run } from '../support/helpers';

test('no value can forge a record or drive a terminal', () => {
  const seen = collect();
  report.notice('{a}', { a: 'a\nerror: b', 'k\n': '\x1b[2J\x9b\r' }, new Error('\x1b]0;x\x07'));
  expect(seen.lines).toEqual(['notice: a\n    error: b; \\x1b]0;x\\x07 "k\\n"="\\u001b[2J\\u009b\\r"\n']);
});

test('text shows the context, and the values that the template leaves out', () => {
  const seen = collect();
  report.child({ id: 1 }).warning('{a}', { a: 1, b: 'two words', c: { d: null } });
  expect(seen.lines).toEqual(['warning: 1 id=1 b="two words" c={"d":null}\n']);
});

test('every cause is shown: deep, aggregated, primitive and cyclic', () => {
  const [text, json] = [collect({ mode: 'DEBUG' }), collect({ format: 'json' }, 'json')];
  const loop: any = new Error('loop');
  loop.cause = loop;
  const deep = new Error('one', {
    cause: new TypeError('two', { cause: new Error('three', { cause: 42 }) }),
  });
  report.alert('x', new AggregateError([deep, loop], 'many'));
  expect(text.lines[0]).toMatch(
    /^alert: x; many; one; two; three; 42; loop\n[^]*caused by TypeError: two\n {4}at /,
  );
  expect(json.json[0].err).toMatchObject({
    type: 'AggregateError',
    errors: [{ cause: { type: 'TypeError', cause: { cause: 42 } } }, { cause: '[Circular]' }],
  });
});

test.each([
  [
    { format: 'long' },
    new RegExp(`^\\[\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d ${process.pid}\\] - notice: x\n$`),
  ],
  [{ time: true }, /^\[\d{4}-.*\.\d{3}Z\] notice: x\n$/],
  [{ time: 'yyyy XXX', utc: true, formatReason: 'uppercase' }, /^\[\d{4} Z\] NOTICE: x\n$/],
  [{ formatReason: 'UCFIRST' }, /^Notice: x\n$/],
  [{ formatReason: 'IGNORE' }, /^x\n$/],
  [{ formatReason: (reason: string) => reason[0] }, /^N: x\n$/],
  [{ format: (text: string, entry: any) => `${entry.domain}>${text}<` }, /^default>notice: x\n<\n$/],
])('text with %p', (options, line) => {
  const seen = collect(options);
  report.notice('x');
  expect(seen.lines[0]).toMatch(line);
});

test.each([
  ['gets a missing line end', 'a', 'a\n'],
  ['keeps its own line end', 'a\r\n', 'a\r\n'],
  ['stays empty', '', ''],
])('the result of a format function %s', (_, result, line) => {
  const seen = collect({ format: () => result });
  report.notice('x');
  expect(seen.lines).toEqual([line]);
});

test('formatReason gets the reason, and its label in the language of the message', () => {
  const shop = textdomain('labelling', { translator: () => 'knapp' });
  const seen = collect({
    locale: 'de',
    formatReason: (reason: string, label: string) => `${reason}/${label}`,
  });
  shop.report.warning(shop.__('scarce'));
  shop.report.warning('plain');
  expect(seen.lines).toEqual(['WARNING/Warnung: knapp\n', 'WARNING/warning: plain\n']);
});

describe('a formatReason function that declares no label', () => {
  const shop = textdomain('unlabelled', { translator: () => 'knapp' });
  const joining =
    () =>
    (...words: string[]) =>
      words.join(' ');

  test.each([
    ['a colouring function such as chalk.red', Object.setPrototypeOf(joining(), () => {}), 'WARNING'],
    ['one with an optional parameter', (reason: string, mark = '!') => reason + mark, 'WARNING!'],
  ])('gets the reason alone: %s', (_, formatReason, label) => {
    const seen = collect({ locale: 'de', formatReason });
    shop.report.warning(shop.__('scarce'));
    expect(seen.lines).toEqual([`${label}: knapp\n`]);
  });

  test('gets the label among its rest parameters only if that is a translation', () => {
    const seen = collect({ locale: 'de', formatReason: joining() });
    shop.report.warning('plain');
    shop.report.warning(shop.__('scarce'));
    expect(seen.lines).toEqual(['WARNING: plain\n', 'WARNING Warnung: knapp\n']);
  });
});

test('a JSON line has the fields of the format and no others', () => {
  const seen = collect({ format: 'JSON' });
  const location = { file: 'a.js', line: 1, column: 2 };
  const message = __npx('c', 'one {a}', '{_count} {a}', 2, { a: 1 });
  textdomain('shop').report.mistake(message, {}, { tags: 't', context: { id: 1 }, location, cause: 42 });
  expect(seen.json[0]).toEqual({
    ...{
      time: seen.entries[0].time.toISOString(),
      level: 'warn',
      reason: 'MISTAKE',
      pid: process.pid,
      hostname: os.hostname(),
    },
    ...{ msg: '2 1', domain: 'shop', msgid: 'one {a}', msgctxt: 'c', plural: '{_count} {a}', count: 2 },
    ...{ values: { a: 1 }, context: { id: 1 }, tags: ['t'], location, err: 42 },
  });
});

test('any value can be logged, and a throwing getter is announced once', () => {
  const seen = collect({ format: 'json' });
  const cycle: any = {};
  cycle.self = cycle;
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const values = {
    ...{
      cycle,
      big: 2n ** 64n,
      map: new Map([['a', new Set([1])]]),
      symbol: Symbol('s'),
      buffer: Buffer.from('hi'),
    },
    ...{ nan: NaN, date: new Date(NaN), foreign: vm.runInNewContext('new RangeError("far")'), proxy },
    get bad() {
      throw new Error('no');
    },
  };
  report.notice('{bad}', values);
  report.notice('{bad}', values);
  expect(seen.json.at(-1).values).toMatchObject({
    ...{ cycle: { self: '[Circular]' }, big: '18446744073709551616', map: { a: [1] }, symbol: 'Symbol(s)' },
    ...{
      buffer: '<Buffer 68 69>',
      nan: 'NaN',
      date: 'Invalid Date',
      foreign: { type: 'RangeError', message: 'far' },
    },
    ...{ bad: '[threw: no]', proxy: expect.stringContaining('revoked') },
  });
  expect(seen.texts.filter((text) => text.includes('getter "bad"'))).toHaveLength(1);
});

test('any values give exactly one record, and JSON always parses', () => {
  const [text, json] = [collect({ redact: 'a.b' }), collect({ format: 'json' }, 'json')];
  const string = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom('\n', '\r', '\x1b', '"', '\ud800', '\u2028') }),
  );
  const kinds = {
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withBoxedValues: true,
  };
  const anything = fc.anything({
    ...kinds,
    withNullPrototype: true,
    withSparseArray: true,
    key: string,
    stringUnit: 'binary',
  });
  const property = fc.property(string, anything, fc.dictionary(string, anything), (words, a, more) => {
    text.lines.length = json.lines.length = 0;
    report.notice(`${words}{a}`, { ...more, a }, { context: more, cause: a, tags: [`t${words}`] });
    expect(text.lines).toEqual([expect.stringMatching(/^notice: [^\n]*(\n {4}[^\n]*)*\n$/)]);
    expect(text.lines[0] + json.lines[0]).not.toMatch(/[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]/);
    expect(json.json).toMatchObject([{ tags: [`t${words}`] }]);
    expect(json.lines[0].indexOf('\n')).toBe(json.lines[0].length - 1);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

describe('redact', () => {
  const redact = ['password', /token$/i, '*secret*', 'card.number', 'users.*.ssn', '/^pin$/'];

  test('covers text, values, context and errors at any depth, for this dispatcher only', () => {
    const [text, json, plain] = [
      collect({ redact, mode: 'DEBUG' }),
      collect({ redact, format: 'json' }, 'json'),
      collect({}, 'plain'),
    ];
    class User {
      name = 'Ada';
      get password() {
        return 'LEAK';
      }
    }
    const loop: any = { PASSWORD: 'LEAK' };
    loop.self = loop;
    const values = {
      ...{
        pin: () => 'LEAK',
        user: new User(),
        loop,
        number: 7,
        inner: __x('{password}', { password: 'LEAK' }),
      },
      order: {
        card: [{ number: 'LEAK', kind: 'visa' }],
        users: [{ ssn: 'LEAK' }],
        headers: new Map([['X-Token', 'LEAK']]),
      },
    };
    const cause = Object.assign(new Error('db'), { config: { my_secret_key: 'LEAK' } });
    cause.cause = report.try(() => report.error('bad {password}', { password: 'LEAK' })).died;
    const template = '{pin%d} {user.password} {user.name} {order} {inner} {_context.apiToken}';
    report.alert(template, values, { cause, context: { apiToken: 'LEAK' } });
    expect(text.lines[0] + json.lines[0] + JSON.stringify(text.entries[0])).not.toContain('LEAK');
    expect(json.json[0]).toMatchObject({
      msg: expect.stringMatching(/^\[REDACTED\] \[REDACTED\] Ada /),
      values: { number: 7, order: { card: [{ kind: 'visa' }] } },
      err: { type: 'Error', message: 'db', cause: { message: 'bad [REDACTED]' } },
    });
    expect([plain.lines[0].includes('LEAK'), loop.PASSWORD]).toEqual([true, 'LEAK']);
  });

  test('covers a getter that the values inherit, also in an entry that nothing keeps', () => {
    const code = `dispatchers.open('default', { type: 'console', redact: 'pin' });
      report.notice('{pin}', new (class { get pin() { return 1234; } })());`;
    expect(run(code).stderr).toBe('notice: [REDACTED]\n');
  });

  test('refuses what is no rule', () => {
    expect(caught(() => collect({ redact: [1] })).message).toMatch(/redact: 1 is not accepted/);
  });
});

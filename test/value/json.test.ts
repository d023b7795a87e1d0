import fc from 'fast-check';
import { defineErrors, report } from '../../src/index';
import { toJson } from '../../src/value/json';
import { collect, node, ROOT } from '../support/helpers';

const unit = fc.oneof(
  fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
  fc.constantFrom(
    '"',
    '\\',
    '\n',
    '\0',
    '\x7f',
    '\x9f',
    '\xa0',
    '\u2028',
    '\ufeff',
    '😀',
    '\ud83d',
    '\ude00',
    'a',
  ),
);
const escaped = (json: string) =>
  json.replace(/[\x7f-\x9f\u2028\u2029]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
const agrees = (arbitrary: fc.Arbitrary<unknown>, numRuns: number) =>
  fc.assert(
    fc.property(arbitrary, (value) => toJson(value) === escaped(JSON.stringify(value))),
    { seed: 1, numRuns },
  );

describe('the writer agrees with JSON.stringify, apart from what terminals obey,', () => {
  test('for text', () => agrees(fc.string({ unit }), 5_000));

  test('for text that outgrows the buffer, wherever a pair falls', () =>
    agrees(
      fc.tuple(fc.string({ unit, minLength: 1 }), fc.nat(9_000)).map(([text, count]) => text.repeat(count)),
      100,
    ));

  test('for long ASCII text with other text anywhere in it', () => {
    const run = fc.tuple(
      fc.constantFrom('a', 'a"b\n'),
      fc.constantFrom(0, 63, 64, 2_047, 2_048, 4_095, 5_000),
    );
    const ascii = run.map(([text, length]) => ''.padEnd(length, text));
    agrees(
      fc.tuple(ascii, unit, ascii, unit, ascii).map((parts) => parts.join('')),
      500,
    );
  });

  test('for a Date whose class has its own way', () => {
    class Zoned extends Date {
      override toISOString = () => '1970-01-01T09:00:00+09:00';
    }
    const dates = [new Zoned(0), Object.assign(new Date(0), { toJSON: () => 0 }), new Date(0)];
    expect(toJson(dates)).toBe(JSON.stringify(dates));
  });

  test('for numbers', () => {
    const decimal = fc
      .tuple(fc.maxSafeInteger(), fc.nat(18))
      .map(([digits, places]) => digits / 10 ** places);
    const short = fc.tuple(fc.integer(), fc.nat(6)).map(([digits, places]) => digits / 10 ** places);
    agrees(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), decimal, short), 50_000);
  });

  test('for dates', () => {
    const near = fc.date({ min: new Date(-1e9), max: new Date('+010001-01-01'), noInvalidDate: true });
    agrees(fc.oneof(near, fc.date({ noInvalidDate: true })), 20_000);
    const days = Array.from({ length: 4 * 366 }, (_, day) => new Date(Date.UTC(2099, 0, day)));
    expect(toJson(days)).toBe(JSON.stringify(days));
  });

  test('for any data', () => agrees(fc.jsonValue({ stringUnit: unit }), 2_000));
});

test('a value that reports while it is written leaves both records whole', () => {
  const seen = collect({ format: 'json' });
  const inner = { toJSON: () => (report.notice('inner {n}', { n: 1 }), 'done') };
  report.notice('outer', { before: 'a', inner, after: 'z' });
  expect(seen.json.map(({ values }) => values)).toEqual([
    { n: 1 },
    { before: 'a', inner: 'done', after: 'z' },
  ]);
});

test('a context that is written once is still redacted for each dispatcher', () => {
  const [open, shut] = [collect({ format: 'json' }), collect({ format: 'json', redact: 'pin' }, 'shut')];
  const child = report.child({ pin: 1 });
  for (const to of ['seen', 'seen', 'seen', 'shut', 'shut', 'shut', 'seen'])
    child.notice('x', undefined, { to });
  expect([open, shut].map(({ json }) => json.map(({ context }) => context.pin).join())).toEqual([
    '1,1,1,1',
    '[REDACTED],[REDACTED],[REDACTED]',
  ]);
});

test('a key that was encoded before is whole wherever it meets the end of the buffer', () => {
  for (let size = 16_340; size < 16_390; size++) {
    // Numbers ask for no more room than they take, and the large value makes the writer start small again.
    const value = [Array(size >> 1).fill(1), size & 1 ? 10 : 1, { é: 1, 山田: 2, key: 3 }];
    toJson('x'.repeat(300_000));
    expect(toJson(value)).toBe(JSON.stringify(value));
  }
});

test.each([NaN, -Infinity, 1e21, 0.1 + 0.2, -0])('a placeholder shows %p as text does', (n) => {
  const seen = collect({ format: 'json' });
  report.notice('is {n}', { n });
  expect(seen.json[0].msg).toBe(`is ${n}`);
});

test.each(['json', 'text'] as const)(
  'a placeholder that one dispatcher shows is hidden from the next, in %s',
  (format) => {
    const [open, shut] = [collect({ format }), collect({ format, redact: 'pin' }, 'shut')];
    for (let time = 0; time < 3; time++) report.notice('code {pin}', { pin: 'x-1234' });
    expect(open.lines.filter((line) => line.includes('code x-1234'))).toHaveLength(3);
    expect(
      shut.lines.filter((line) => line.includes('code [REDACTED]') && !line.includes('x-1234')),
    ).toHaveLength(3);
  },
);

test('text adds each value that no placeholder shows, in whatever order they come', () => {
  const seen = collect();
  const entries = Object.entries({ a: 1, b: { c: 2 }, 0: 3, d: 4, e: [5] });
  fc.assert(
    fc.property(fc.shuffledSubarray(entries, { minLength: 5 }), (order) => {
      report.notice('{a} {b.c} {a} {0}', Object.fromEntries(order) as any);
      const rest = order.flatMap(([key]) => ({ d: ' d=4', e: ' e=[5]' })[key] ?? []);
      expect(seen.lines.at(-1)).toBe(`notice: 1 2 1 3${rest.join('')}\n`);
    }),
    { seed: 1 },
  );
});

const LOAD = `const { report, dispatchers } = require(${JSON.stringify(ROOT)});
  dispatchers.open('default', { type: 'console', to: 'stdout', format: 'json' });`;

test.each(['toJSON', 'toISOString'])(
  'a patch of Date.prototype.%s holds, from before or after the load',
  (name) => {
    const patch = `Date.prototype.${name} = function () { return 'at ' + this.getTime(); };`;
    for (const start of [patch + LOAD, LOAD + patch]) {
      const { stdout } = node(['-e', `${start} report.notice('x', { d: new Date(5) });`]);
      expect(JSON.parse(stdout).values).toEqual({ d: 'at 5' });
    }
  },
);

test('a message that is the start of a large text does not keep that text alive', () => {
  const { stderr } = node([
    '--expose-gc',
    '-e',
    `${LOAD}
    for (let i = 0; i < 200; i++) report.notice(Buffer.alloc(500_000, i + ' text').toString().slice(0, 40), { i });
    gc();
    console.error(process.memoryUsage().heapUsed < 50e6);`,
  ]);
  expect(stderr).toBe('true\n');
});

test.each(['202d', '202e', '2028', '2029'])('text escapes U+%s wherever it stands', (code) => {
  const seen = collect();
  const text = `a${String.fromCharCode(parseInt(code, 16))}`;
  const escape = `a\\u${code}`;
  report.notice(`${text} {v}`, { v: 1 });
  report.notice('{v}', { v: text, w: text, [text]: [text] }, new Error(`${text}!`));
  expect(seen.lines[0]).toBe(`notice: ${escape} 1\n`);
  expect(seen.lines[1].replaceAll('"', '')).toBe(
    `notice: ${escape}; ${escape}! w=${escape} ${escape}=[${escape}]\n`,
  );
});

describe('an error with a code', () => {
  const errors = defineErrors({ NO_CD: { message: 'no CD {id}', hint: 'ask for {id} with {pin}' } });
  const log = () => report.mistake(errors.NO_CD({ id: 9, pin: 1 }));

  test('has its code and its redacted hint in json and logfmt', () => {
    const [json, logfmt] = ['json', 'logfmt'].map((format) => collect({ format, redact: 'pin' }, format));
    log();
    expect(json.json[0]).toMatchObject({ code: 'NO_CD', hint: 'ask for 9 with [REDACTED]' });
    expect(logfmt.lines[0]).toContain(' code=NO_CD hint="ask for 9 with [REDACTED]"');
  });

  test("leaves the name to one of the dispatcher's fields", () => {
    const [json, logfmt] = ['json', 'logfmt'].map((format) =>
      collect({ format, fields: { code: 'eu' } }, format),
    );
    log();
    expect(json.json[0]).toMatchObject({ code: 'eu', _code: 'NO_CD' });
    expect(logfmt.lines[0]).toMatch(/ code=eu .* _code=NO_CD /);
  });
});

test('a mistake in the input has its field, which a mask applies to', () => {
  const seen = collect({ format: 'json', mask: 'email' });
  const validate = () => ({ issues: [{ message: 'no', path: ['to', 0, ' ada@example.org'] }] });
  report
    .try(() => report.validate({ '~standard': { version: 1, vendor: 'test', validate } }, {}))
    .reportAll({ isFatal: false });
  expect(seen.json[0].field).toBe('to.0. [REDACTED]');
});

test('a cause that only repeats the message is not shown in text', () => {
  const seen = collect();
  report.warning(new Error('no row', { cause: new Error('no row', { cause: 'timeout' }) }));
  expect(seen.lines).toEqual(['warning: no row; timeout\n']);
});

import { setDefaultOptions } from 'date-fns';
import { de } from 'date-fns/locale/de';
import fc from 'fast-check';
import { __, __mf, __n, __px, __x, Message, N__n, N__w, report } from '../../src/index';
import cases from '../fixtures/interpolation.json';
import { collect, later } from '../support/helpers';

const fill = (template: string, values: object, options?: object) => String(__x(template, values, options));

test.each(cases)('$template gives $text', ({ template, values, text }) => {
  expect(fill(template, values)).toBe(text);
});

test.each<[string, unknown, string]>([
  ['{v%,d}', -1234567.8, '-1,234,567'],
  ['{v%,.2f}', 1234.5, '1,234.50'],
  ['{v%d}', 1e21, '1000000000000000000000'],
  ['{v%d}', 5e-7, '0'],
  ['{v%d}', -0.5, '0'],
  ['{v%d}', 2n ** 70n, '1180591620717411303424'],
  ['{v%#x}', 2 ** 40, '0x10000000000'],
  ['{v%f}', 1.5, '1.500000'],
  ['{v%e}', 1234.5, '1.234500e+03'],
  ['{v%g} {v%.2G}', 1200.5, '1200.5 1.2E+03'],
  ['{v%5d}', 'many', ' many'],
  ['{v BYTES}', 1536, '1.5 kB'],
  ['{v BYTES%8s}', 12, '    12 B'],
  ['{v DT(ISO)}', 0, '1970-01-01T00:00:00+00:00'],
  ['{v DT(ASC)}', new Date(0), 'Thu Jan  1 00:00:00 1970'],
  ["{v DT(d MMMM 'at' HH:mm)}", '2024-02-09 03:10', '9 February at 03:10'],
  ['{v DATE}', '2023-02-30', '2023-02-30'],
  ['{v DATE//never}', null, 'never'],
  ['{v//0%03d}', undefined, '000'],
  ['{v EL(6)}', 'abcdefgh', 'abcde…'],
  ['{v EL(6)}', '日本語の文', '日本…'],
  ['{v CHOP(8)}', 'abcdefghijkl', 'abcd[+8]'],
  ['{v UNKNOWN}', 'a\n"b"', '"a\\n\\"b\\""'],
  ['{v UNKNOWN(6)}', [1, 2, 3, 4], '[1,2,…]'],
  ['{v HTML}', '<a href="x">', '&lt;a href=&quot;x&quot;&gt;'],
  ['{v%.1f =}', 2, 'v=2.0'],
  ['{v}', '{v} {w}', '{v} {w}'],
  ['{w} {v.x} {v NOPE} {v no} {constructor} {}', 1, '{w} {v.x} {v NOPE} {v no} {constructor} {}'],
  ['{v}', { a: [1] }, '{"a":[1]}'],
  ['{v}', new URL('http://localhost/a'), 'http://localhost/a'],
  ['{v.n}', () => ({ n: () => 4 }), '4'],
  ['{v<gender}{<style}!', __('x'), 'x!'],
])('%s of %p gives %s', (template, v, text) => {
  expect(fill(template, { v })).toBe(text);
});

test('a huge width is held to the limit', () => {
  expect(fill('{v%999999999999d}', { v: 1 })).toHaveLength(10_000);
});

test("the application's date-fns defaults do not change a report", () => {
  setDefaultOptions({ locale: de });
  later(() => setDefaultOptions({ locale: undefined }));
  expect(fill('{v DT(MMMM)}', { v: 0 })).toBe('January');
});

test("join, _count, _context and the application's own modifiers", () => {
  Message.addModifier('TIMES', (value, argument) => String(value).repeat(Number(argument)));
  expect(fill('{a TIMES(2)%5s} {b}', { a: 'xy', b: [1, 2] }, { join: '/' })).toBe(' xyxy 1/2');
  expect(String(__n(...N__n('one', '{_count} things'), ['a', 'b']))).toBe('2 things');
  expect(report.scope({ context: { id: 3 } }, () => fill('{_context.id}', {}))).toBe('3');
  expect(N__w(' a  b ')).toEqual(['a', 'b']);
  expect(() => Message.addModifier('DATE', String)).toThrow(/not built in/);
});

test('a modifier that throws costs only its own effect', () => {
  const seen = collect();
  expect(fill('{v DT(nonsense)}', { v: 0 })).toBe('0');
  expect(seen.reasons).toEqual(['ALERT']);
});

test('toHTML escapes all of the text, once', () => {
  expect(__x('<b>{a} {a HTML}', { a: '&' }).toHTML()).toBe('&lt;b&gt;&amp; &amp;');
});

test('clone and concat leave the original alone', () => {
  const message = __x('{a}', { a: () => 1 });
  expect([message, message.clone({ a: 2 }), message.concat(' {a} ', __('z'))].map(String)).toEqual([
    '1',
    '2',
    '1 {a} z',
  ]);
});

test('a message survives JSON, with nested messages, dates and look-alike values', () => {
  const values = {
    m: __n('one', '{_count}', 2),
    d: new Date(0),
    big: 2n,
    l: [__('x')],
    o: { $: ['date', 1] },
  };
  const message = __px('ctx', '{m} {d YEAR} {big%d} {l} {o}', values, { tags: 't' }).concat(
    __mf('{$n}', { n: 1000 }),
  );
  const back = Message.fromJSON(JSON.stringify(message));
  expect([String(back), back.tags]).toEqual(['2 1970 2 x {"$":["date",1]}1,000', ['t']]);
  expect(back.toJSON()).toEqual(message.toJSON());
  expect(() => Message.fromJSON({ msgid: 1 })).toThrow(/msgid/);
});

test('trimmed() holds only what the text shows', () => {
  const message = __x('{user.name<gender} {_context.shop}', {
    user: { name: 'Ada', hash: 'secret' },
    token: 'secret',
  });
  const trimmed = report.scope({ context: { gender: 'female', shop: 'A', ip: 'secret' } }, () =>
    message.trimmed(),
  );
  expect(JSON.stringify(trimmed)).not.toContain('secret');
  expect([String(Message.fromJSON(trimmed.toJSON())), trimmed.toJSON().context]).toEqual([
    'Ada A',
    { gender: 'female' },
  ]);
});

describe('for any input', () => {
  const pieces = [
    '{',
    '}',
    'a',
    'b',
    '.',
    '%',
    '5',
    'd',
    'S',
    '//',
    '"',
    ' ',
    '=',
    'EL',
    'CHOP',
    '(',
    ')',
    '<',
    '😀',
    '\n',
  ];
  const template = fc
    .array(fc.constantFrom(...pieces), { maxLength: 20, size: 'max' })
    .map((list) => list.join(''));
  const settings = { seed: 1, numRuns: 2000 };

  test('a template gives a string, and stays as written when it names no value', () => {
    const property = fc.property(template, fc.anything(), (source, a) => {
      expect(typeof fill(`{a${source}}`, { a })).toBe('string');
      if (!/\/\/|</.test(source)) expect(fill(source, {})).toBe(source);
    });
    fc.assert(property, settings);
  });

  test('an inserted value is never parsed', () => {
    fc.assert(
      fc.property(template, (a) => fill('[{a}]', { a, b: 1 }) === `[${a}]`),
      settings,
    );
  });
});

test('a number reads as JavaScript writes it, in text and in JSON', () => {
  const [text, json] = [collect(), collect({ format: 'json' }, 'json')];
  const examples = [999, 1000, 1001, 1e6, 1_000_020, -1000, 1000.5, 2 ** 53 - 1, 2 ** 53, 1e21].map(
    (n): [number] => [n],
  );
  const numbers = fc.oneof(
    fc.nat(),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const property = fc.property(numbers, (n) => {
    report.notice('{n}', { n });
    expect(text.lines.pop()).toBe(`notice: ${n}\n`);
    expect(json.lines.pop()).toContain(`"values":{"n":${n}}`);
  });
  fc.assert(property, { seed: 3, numRuns: 500, examples });
});

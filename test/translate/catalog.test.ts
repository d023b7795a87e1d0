import fs from 'node:fs';
import fc from 'fast-check';
import * as gettext from 'gettext-parser';
import iconv from 'iconv-lite';
import { textdomain } from '../../src/index';
import { parsePluralRule } from '../../src/translate/plural';
import { entry, po, shop } from '../support/catalogs';
import { collect, scratch } from '../support/helpers';

const body = entry('Size', 'Größe');
const mo = (text: string) => gettext.mo.compile(gettext.po.parse(text));

test.each<[string, string | Buffer, string?]>([
  ['a BOM and CRLF', `\ufeff${po(body).replaceAll('\n', '\r\n')}`],
  ['UTF-16LE', iconv.encode(po(body), 'utf-16le', { addBOM: true })],
  ['UTF-16BE without a BOM', iconv.encode(po(body), 'utf-16be')],
  ['a BOM under a legacy header', `\ufeff${po(body, 'ISO-8859-1')}`],
  ['ISO-8859-15', iconv.encode(po(entry('Size', 'Größe €'), 'ISO-8859-15'), 'iso-8859-15'), 'Größe €'],
  ['EUC-JP', iconv.encode(po(entry('Size', '大きさ'), 'EUC-JP'), 'euc-jp'), '大きさ'],
  ['EUC-KR', iconv.encode(po(entry('Size', '크기'), 'EUC-KR'), 'euc-kr'), '크기'],
  ['charset=CHARSET', po(body, 'CHARSET', 'nplurals=INTEGER; plural=EXPRESSION;')],
  ['no header', body],
  ['wrapped strings', po('  msgid ""\n"Si" "ze"\nmsgstr\n  "Grö"\n\n"ße"')],
  ['octal and hex escapes', po('msgid "Size"\nmsgstr "Gr\\303"\n"\\266\\xc3\\x9f\\145"')],
  ['every other escape', po(entry('Size', String.raw`\a\b\f\n\r\t\v\"\\n\?`)), '\x07\b\f\n\r\t\v"\\n?'],
])('a PO file with %s reads as a clean one', (_, content, text = 'Größe') => {
  const seen = collect();
  expect([shop({ 'shop/de.po': content }).__('Size').toString('de'), seen.texts]).toEqual([text, []]);
});

test('an MO file reads in either byte order', () => {
  const little = mo(po(entry('Size', 'Größe', 'c')));
  const big = Buffer.from(little);
  big.subarray(0, little.readUInt32LE(16) + 8 * little.readUInt32LE(8)).swap32();
  for (const bytes of [little, big])
    expect(shop({ 'de/shop.mo': bytes }).__p('c', 'Size').toString('de')).toBe('Größe');
});

test.each<[string, string | Buffer, RegExp]>([
  ['de.po', Buffer.from(po(body), 'latin1'), /de\.po:7: not valid UTF-8/],
  ['de.po', po(body, 'ISO-8859-1'), /de\.po:7: declared as ISO-8859-1 but written in UTF-8/],
  ['de.po', iconv.encode(po(entry('Size', '„x“'), 'ISO-8859-1'), 'cp1252'), /de\.po:7: not valid ISO-8859-1/],
  ['de.po', po(entry('Size', 'x'), 'KLINGON'), /unknown charset KLINGON/],
  ['de.po', po(`${body}msgid "b"\nmsgstr "cut`), /de\.po:10: a string has no closing quote/],
  ['de.po', po(`${body}msgid "b"`), /de\.po:9: the file ends before/],
  ['de.po', po(body + body), /de\.po:9: this msgid is already defined on line 6/],
  ['de.po', po(`${body}<<<<<<< HEAD`), /de\.po:9: unexpected "<<<<<<< HEAD"/],
  ['de.po', po('msgid "Size"\nmsgid_plural "b"\nmsgstr[1] "x"'), /de\.po:8: msgstr\[1\] is out of place/],
  [
    'de.po',
    po(body, 'UTF-8', 'nplurals=2; plural=process.exit(1);'),
    /de\.po:1: unexpected "p" in the plural rule/,
  ],
  ['de.mo', mo(po(body)).subarray(0, -4), /de\.mo: the file is cut short/],
  ['de.po', '', /de\.po: the file is empty/],
  ['de.mo', 'something else altogether', /de\.mo: not an MO file/],
])('a broken %s gives one warning and the source text: %#', (name, content, warning) => {
  const seen = collect();
  const { __, report } = shop({ [`shop/${name}`]: content });
  report.notice(__('Size'), {}, { locale: 'de' });
  expect(__('Size').toString('de_AT')).toBe('Size');
  expect(seen.lines).toEqual([expect.stringMatching(warning), 'notice: Size\n']);
});

test('a catalog past the size limit is not read', () => {
  const seen = collect();
  const lexicon = scratch({ 'shop/de.po': '' });
  fs.truncateSync(`${lexicon}/shop/de.po`, 33 << 20);
  expect(textdomain('shop', { lexicon }).__('a').toString('de')).toBe('a');
  expect(seen.texts).toEqual([expect.stringContaining('limit of 32 MiB')]);
});

describe('plural rules', () => {
  test('a rule computes what the same expression does in JavaScript', () => {
    const { rule } = fc.letrec<{ rule: string }>((tie) => ({
      rule: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom('n', '0', '1', '2', '10', 'n % 10', 'n%100'),
        fc
          .tuple(tie('rule'), fc.constantFrom('==', '!=', '<', '<=', '>', '>=', '+', '*'), tie('rule'))
          .map((parts) => parts.join(' ')),
        fc
          .tuple(tie('rule'), fc.constantFrom('&&', '||'), tie('rule'))
          .map(([a, op, b]) => `(!!(${a} ${op} ${b}))`),
        fc.tuple(tie('rule'), tie('rule'), tie('rule')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      ),
    }));
    const property = fc.property(rule, fc.nat(200), (source, n) => {
      const expected = Number(new Function('n', `return ${source}`)(n));
      expect(parsePluralRule(`nplurals=100; plural=${source};`).index(n)).toBe(expected < 100 ? expected : 0);
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });

  test('any text is refused with a SyntaxError, or gives a form that exists', () => {
    const text = fc.string({
      unit: fc.constantFrom('n', '(', ')', '?', ':', '!', '-', '/', '%', '0', '7', '=', '&', 'x'),
    });
    const property = fc.property(text, fc.double(), (source, n) => {
      let index;
      try {
        index = parsePluralRule(`nplurals=3; plural=${source}`).index(n);
      } catch (error) {
        return error instanceof SyntaxError;
      }
      return [0, 1, 2].includes(index);
    });
    fc.assert(property, { seed: 4, numRuns: 3000 });
  });
});

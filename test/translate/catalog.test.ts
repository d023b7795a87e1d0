import fs from 'node:fs';
import fc from 'fast-check';
import * as gettext from 'gettext-parser';
import iconv from 'iconv-lite';
import { textdomain } from '../../src/index';
import { declaredCharset } from '../../src/node/catalogs/charset';
import { parsePo } from '../../src/node/catalogs/po';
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
  ['entries on one line', po('msgid "a" msgstr "b" msgid "Size" msgstr "Größe"')],
  ['wrapped strings', po('  msgid ""\n"Si" "ze"\nmsgstr\n  "Grö"\n\n"ße"')],
  ['octal and hex escapes', po('msgid "Size"\nmsgstr "Gr\\303"\n"\\266\\xc3\\x9f\\145"')],
  ['a line joined by a backslash', po('msgid "Size"\nmsgstr "Grö\\\nße"')],
  ['a domain line', po(`domain "shop"\n${body}`)],
  ['an empty msgctxt beside none', po(`msgctxt ""\n${entry('Size', 'other')}${body}`)],
  ['every other escape', po(entry('Size', String.raw`\a\b\f\n\r\t\v\"\\n\?`)), '\x07\b\f\n\r\t\v"\\n?'],
])('a PO file with %s reads as a clean one', (_, content, text = 'Größe') => {
  const seen = collect();
  expect([shop({ 'shop/de.po': content }).__('Size').toString('de'), seen.texts]).toEqual([text, []]);
});

test('a header whose charset is left empty means UTF-8', () => {
  expect(declaredCharset('Content-Type: text/plain; charset=\nLanguage: de\n')).toBe('utf-8');
});

test('an MO file reads in either byte order', () => {
  const little = mo(po(entry('Size', 'Größe', 'c')));
  const big = Buffer.from(little);
  big.subarray(0, little.readUInt32LE(16) + 8 * little.readUInt32LE(8)).swap32();
  for (const bytes of [little, big])
    expect(shop({ 'de/shop.mo': bytes }).__p('c', 'Size').toString('de')).toBe('Größe');
});

const [before, after] = [entry('before', 'vorher'), entry('after', 'nachher')];
const around = (flawed: string, charset?: string) => po(`${before}${flawed}\n\n${after}`, charset);
const plural = 'msgid "a file"\nmsgid_plural "files"\nmsgstr[0] "form 0"\nmsgstr[1] "form 1"\n\n';

function read(name: string, content: string | Buffer) {
  const seen = collect();
  const { __ } = shop({ [`shop/${name}`]: content });
  const texts = ['de', 'de_AT'].map((locale) =>
    ['before', 'Size', 'after'].map((id) => __(id).toString(locale)),
  );
  expect(texts[1]).toEqual(texts[0]);
  return [texts[0].join(), seen.lines];
}

test.each<[string | Buffer, RegExp]>([
  [Buffer.from(around(body), 'latin1'), /de\.po:10: not valid UTF-8/],
  [around(body, 'ISO-8859-1'), /de\.po:10: declared as ISO-8859-1 but written in UTF-8/],
  [iconv.encode(around(entry('Size', '„x“'), 'ISO-8859-1'), 'cp1252'), /de\.po:10: not valid ISO-8859-1/],
  [around('msgid "Size"\nmsgstr "cut'), /de\.po:10: a string has no closing quote/],
  [around('msgid "Size"\nmsgstr "a "quoted" word"'), /de\.po:10: unexpected "quoted/],
  [around('msgid "Size"\nmsgstr "half "\nof it"'), /de\.po:11: unexpected "of it/],
  [around('msgid "Size"'), /de\.po:9: this entry has no msgstr/],
  [around('msgid "Size"\nmsgstr'), /de\.po:10: msgstr has no string/],
  [around(`msgctx "menu"\n${body}`), /de\.po:9: unexpected "msgctx/],
  [around(entry('Size', 'C:\\dir')), /de\.po:10: unknown escape \\d/],
  [around(entry('Size', '\\344')), /de\.po:10: the escaped bytes \\344 are not valid UTF-8/],
  [
    around('msgid "Size"\n<<<<<<< HEAD\nmsgstr "a"\n=======\nmsgstr "b"\n>>>>>>> theirs'),
    /de\.po:10: unexpected "<<</,
  ],
  [around('msgid "Size"\nmsgid_plural "b"\nmsgstr[1] "x"'), /de\.po:11: msgstr\[1\] is out of place/],
  [around(`msgid "x"\n#, fuzzy\n${body}`), /de\.po:9: this entry has no msgstr/],
  [around(entry('before', 'again')), /de\.po:9: this msgid is already defined on line 6/],
  [po(`${before}${after}msgid "Size"`), /de\.po:12: the file ends before/],
])('a flaw in a PO file costs the entry that it touches, with one warning: %#', (content, warning) => {
  expect(read('de.po', content)).toEqual(['vorher,Size,nachher', [expect.stringMatching(warning)]]);
});

test.each<[string | Buffer, RegExp]>([
  [around(`stray text\n\n${body}`), /de\.po:9: unexpected "stray text"/],
  [
    Buffer.concat([Buffer.from('# Jörg\n', 'latin1'), Buffer.from(around(body))]),
    /de\.po:1: not valid UTF-8/,
  ],
  [around(body).replace('n != 1', 'process.exit(1)'), /de\.po:1: unexpected "p" in the plural rule/],
])('a flaw outside the entries costs none: %#', (content, warning) => {
  expect(read('de.po', content)).toEqual(['vorher,Größe,nachher', [expect.stringMatching(warning)]]);
});

test('many flaws give one warning, which counts them', () => {
  const [, lines] = read('de.po', around(entry('a', '\\q') + entry('b', '\\q') + entry('c', '\\q')));
  expect(lines).toEqual([expect.stringMatching(/3 entries are not used: .*de\.po:10: .* lists 2 more/)]);
});

test('a flaw in an MO file costs the entry that it touches', () => {
  const invalid = mo(around(body));
  invalid[invalid.indexOf('ö')] = 0xff;
  expect(read('de.mo', invalid)).toEqual([
    'vorher,Size,nachher',
    [expect.stringMatching(/entry 2: not valid/)],
  ]);
  expect(read('de.mo', mo(around(body)).subarray(0, -4))).toEqual([
    'before,Größe,nachher',
    [expect.stringMatching(/de\.mo: the file is cut short or damaged in entry 4/)],
  ]);
});

test.each<[string, string | Buffer, RegExp]>([
  ['de.po', around('', 'KLINGON'), /unknown charset KLINGON/],
  ['de.po', '', /de\.po: the file is empty/],
  ['de.po', '<html>\n<p>Not found</p>\n</html>', /de\.po:1: unexpected "<html>"\n/],
  ['de.mo', mo(around(body)).subarray(0, 30), /de\.mo: the file is cut short/],
  ['de.mo', 'something else altogether', /de\.mo: not an MO file/],
])('a %s of no use gives one warning and the source text: %#', (name, content, warning) => {
  expect(read(name, content)).toEqual(['before,Size,after', [expect.stringMatching(warning)]]);
});

test('an MO file whose line ends were converted gives no shifted text', () => {
  const converted = mo(around(body)).toString('latin1').replaceAll(';\n', ';\r\n');
  expect(read('de.mo', Buffer.from(converted, 'latin1'))).toEqual([
    'before,Size,after',
    [expect.stringMatching(/damaged/)],
  ]);
});

test('an MO file stands in for a PO file of no use, and for no other', () => {
  collect();
  const size = (text: string) =>
    shop({ 'de/shop.po': text, 'de/shop.mo': mo(po(body)) }).loc('Size', {}, { locale: 'de' });
  expect([size(''), size(po(`#, fuzzy\n${body}`))]).toEqual(['Größe', 'Size']);
});

test.each([
  ['nplurals=2; plural=n !== 1;', 'form 0,form 1,form 1', /unexpected "="/],
  ['nplurals=2', 'form 0,form 1,form 1', /not of the form/],
  ['nplurals=INTEGER; plural=EXPRESSION;', 'form 0,form 1,form 1', /not filled in/],
  ['nplurals=2; plural=n==1 ? 0 : n<5 ? 1 : 2;', 'form 0,form 1,form 0', /gives form 2 for n = 5/],
  ['nplurals=2; plural=n>1 && 1/(n-5)==0;', 'form 0,form 1,form 1', /divides by zero for n = 5/],
  ['nplurals=3; plural=n==1 ? 0 : n<5 ? 1 : 2;', 'form 0,form 1,files', /:6: an entry has fewer than 3/],
])('the flawed rule %s is announced, and the catalog is used', (rule, forms, warning) => {
  const seen = collect();
  const { __n } = shop({ 'shop/de.po': po(plural, 'UTF-8', rule) });
  expect([1, 2, 5].map((n) => __n('a file', 'files', n).toString('de')).join()).toBe(forms);
  expect(seen.lines).toEqual([expect.stringMatching(warning)]);
});

test('no edit of one line makes a PO file give a wrong text without a warning', () => {
  const lines = around(`msgctxt "menu"\nmsgid "Size"\nmsgstr ""\n"Grö"\n"ße"`).split('\n');
  const cuts = lines.flatMap((line, at) =>
    [line.slice(1), line.slice(0, -1)].map((cut) => lines.toSpliced(at, 1, cut).join('\n')),
  );
  for (const text of cuts) {
    const { entries, flaws } = parsePo(Buffer.from(text), 'de.po');
    const pairs = entries.map(({ msgctxt, msgid, msgstr }) => [msgctxt, msgid, msgstr].join());
    expect([',before,vorher', 'menu,Size,Größe', ',after,nachher']).toEqual(expect.arrayContaining(pairs));
    expect(pairs.length).toBeGreaterThanOrEqual(flaws.length > 0 ? 2 : 3);
  }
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

  test('any text gives a form that exists', () => {
    const text = fc.string({
      unit: fc.constantFrom('n', '(', ')', '?', ':', '!', '-', '/', '%', '0', '7', '=', '&', 'x'),
    });
    const property = fc.property(text, fc.double(), (source, n) => {
      return [0, 1, 2].includes(parsePluralRule(`nplurals=3; plural=${source}`).index(n));
    });
    fc.assert(property, { seed: 4, numRuns: 3000 });
  });
});

import { __mf, __x, report, textdomain } from '../../src/index';
import { entry, po, shop } from '../support/catalogs';
import { collect, run } from '../support/helpers';

class Decimal {
  constructor(readonly digits: string) {}
  toString() {
    return this.digits;
  }
}

const moment = new Date(2026, 2, 4, 15, 30);
/** Which kind of space Intl puts where differs between its versions. */
const plain = (text: string) => text.replace(/\s/g, ' ');
const shown = (modifier: string, v: unknown, locale: string) =>
  plain(__x(`{v ${modifier}}` as string, { v }).toString(locale));

describe('modifiers', () => {
  test.each<[string, unknown, string, string]>([
    ['NUMBER', 1234.5, 'de', '1.234,5'],
    ['NUMBER', 1234567, 'en_IN.UTF-8', '12,34,567'],
    ['NUMBER', 12, 'en-u-nu-arab', '١٢'],
    ['NUMBER', '12345678901234567890', 'C', '12,345,678,901,234,567,890'],
    ['NUMBER(2)', 5n, 'nonsense!:de', '5,00'],
    ['CURRENCY(EUR)', 1234.5, 'de', '1.234,50 €'],
    ['CURRENCY(jpy)', 1234.5, 'en', '¥1,235'],
    ['CURRENCY(EUR)', new Decimal('1234.50'), 'de', '1.234,50 €'],
    ['DATETIME', moment, 'de', '04.03.2026, 15:30:00'],
    ['DATETIME(long)', moment.getTime(), 'de', '4. März 2026 um 15:30:00 UTC'],
    ['DATETIME(long, none)', '2026-03-04', 'sr_RS@latin', '4. mart 2026.'],
    ['DATETIME(none,short)', moment, 'en', '3:30 PM'],
    ['RELATIVE(days)', -1, 'de', 'gestern'],
    ['LIST', ['a', 1, __x('{n NUMBER}', { n: 0.5 })], 'de', 'a, 1 und 0,5'],
    ['LIST(or)', new Set(['a', 'b']), 'fr', 'a ou b'],
    ['LIST//none', undefined, 'de', 'none'],
    ['NUMBER %8s', 1234, 'de', '   1.234'],
  ])('%s follows the locale: %#', (modifier, value, locale, text) => {
    expect(shown(modifier, value, locale)).toBe(text);
  });

  test.each([
    [0.2, 'now'],
    [-45, '45 seconds ago'],
    [59.7, 'in 1 minute'],
    [-30 * 3_600, '1 day ago'],
    [10 * 86_400, 'in 10 days'],
    [-364 * 86_400, '1 year ago'],
  ])('RELATIVE gives %d seconds from now in the unit that suits', (seconds, text) => {
    jest.spyOn(Date, 'now').mockReturnValue(moment.getTime());
    expect(shown('RELATIVE', new Date(moment.getTime() + seconds * 1000), 'en')).toBe(text);
  });

  test('RELATIVE counts a date in the unit that it is given', () => {
    const past = new Date(Date.now() - 70 * 86_400_000);
    expect(['day', 'week'].map((unit) => shown(`RELATIVE(${unit})`, past, 'en'))).toEqual([
      '70 days ago',
      '10 weeks ago',
    ]);
  });

  test.each(['NUMBER', 'CURRENCY(EUR)', 'DATETIME', 'RELATIVE', 'LIST'])(
    '%s shows what it cannot read as it is',
    (name) => {
      expect(['many', '', null, true].map((value) => shown(name, value, 'de'))).toEqual([
        'many',
        '',
        'null',
        'true',
      ]);
    },
  );

  test.each([
    'NUMBER(x)',
    'CURRENCY',
    'DATETIME(huge)',
    'DATETIME(none)',
    'DATETIME(long,long,long)',
    'RELATIVE(eon)',
    'LIST(nor)',
  ])('the argument in %s is announced, and the value is shown', (modifier) => {
    const seen = collect();
    expect([shown(modifier, 7, 'de'), seen.lines]).toEqual(['7', [expect.stringMatching(/; use /)]]);
  });

  test("one report shows a visitor's form to the visitor, and the log's in the log", () => {
    const seen = collect({ locale: 'en' });
    const message = __x('{price CURRENCY(EUR)}', { price: 1234.5 });
    const visitor = report.scope({ locale: 'de-DE' }, () => (report.notice(message), String(message)));
    expect([plain(visitor), seen.lines]).toEqual(['1.234,50 €', ['notice: €1,234.50\n']]);
  });

  test("of a list of locales the text's own counts, and the source text has the native one", () => {
    const { __x } = shop({ 'shop/es.po': po(entry('{n NUMBER}', '{n NUMBER} es')) });
    expect(__x('{n NUMBER}', { n: 12345.5 }).toString('fr:es_MX')).toBe('12,345.5 es');
    const german = textdomain('german', { nativeLanguage: 'de' });
    expect(german.__x('{n NUMBER}', { n: 0.5 }).untranslated()).toBe('0,5');
  });

  test("an application's own modifier wins, and is told the locale as Intl takes it", () => {
    const code = `const price = __x('{n CURRENCY(EUR)}', { n: 1 });
      console.log(String(price.toString('en')));
      Object.getPrototypeOf(price).constructor.addModifier('CURRENCY', (...args) => args.join(' '));
      console.log([String(price), price.toString('pt_BR'), price.untranslated()].join());`;
    expect(run(code, { env: { LANG: 'de_CH.UTF-8' } }).stdout).toBe(
      '€1.00\n1 EUR de-CH,1 EUR pt-BR,1 EUR en\n',
    );
  });
});

describe('MessageFormat', () => {
  test.each([
    ['{$d :date length=long}', 'March 4, 2026'],
    ['{$d :time}', '3:30 PM'],
    ['{$d :datetime timeZone=|Asia/Tokyo|}', 'Mar 5, 2026, 12:30 AM'],
    ['{$n :unit unit=meter}', '3 m'],
    ['{$n :currency currency=$code}', '€3.00'],
    ['{$d}', 'Mar 4, 2026, 3:30 PM'],
    ['{$d :date style=full}', 'Wednesday, March 4, 2026'],
    ['{$d :datetime dateStyle=long}', 'March 4, 2026'],
    ['{$d :datetime dateStyle=short timeStyle=medium}', '3/4/2026, 3:30:00 PM'],
    ['{$d :time style=medium}', '3:30:00 PM'],
    ['{$n :number style=percent}', '300%'],
    ['{$n :number style=currency currency=EUR other:option=1}', '€3.00'],
  ])('formats %s', (source, text) => {
    const seen = collect();
    expect(plain(__mf(source, { d: moment, n: 3, code: 'EUR' }).toString('en'))).toBe(text);
    expect(seen.texts).toEqual([]);
  });

  test('a date without a zone is a local one', () => {
    const code = `console.log(textdomain().__mf('{$d :date}', { d: '2026-03-04' }).toString('en'))`;
    expect(run(code, { env: { TZ: 'America/Lima' } }).stdout).toBe('Mar 4, 2026\n');
  });

  test("numbers follow the reader's region, and grammar the text's language", () => {
    const source = '.input {$n :number} .match $n one {{one file}} * {{{$n} files}}';
    const { __mf } = shop({ 'shop/es.po': po(entry(source, '{$n :number} archivos')) });
    const texts = ['es', 'es-MX', 'en-IN', 'ru'].map((locale) =>
      __mf(source, { n: 1234521 }).toString(locale),
    );
    expect(texts).toEqual(['1.234.521 archivos', '1,234,521 archivos', '12,34,521 files', '1,234,521 files']);
  });

  test.each([
    ['{$n :number} of {$d :date}', '1,000 of soon'],
    ['{$n :zahl}', '1000'],
    ['{$n :number notation=compact}', '1,000'],
    ['{$n :number style=roman}', '1,000'],
    ['{$n :unit unit=cubit}', '1000'],
    ['{$n :currency} {#b}x{/b}', '1000 x'],
    ['{$n} {$absent}', '1,000 {$absent}'],
  ])('what %s cannot format is announced once, and no value is lost', (source, text) => {
    const seen = collect();
    const texts = ['en', 'en-GB'].map((locale) => __mf(source, { n: 1000, d: 'soon' }).toString(locale));
    expect([texts, seen.texts]).toEqual([[text, text], [expect.stringContaining(source)]]);
  });

  test('a secret stays out of what is formatted, and is no fault', () => {
    const seen = collect({ locale: 'de', redact: ['password'] });
    report.notice(__mf('{$password :number}', { password: 1234 }));
    report.notice('{password NUMBER} {users LIST}', { password: 1234, users: [{ password: 1234 }, 'b'] });
    expect(seen.reasons).toEqual(['NOTICE', 'NOTICE']);
    expect(seen.lines.join()).not.toMatch(/234/);
    expect(seen.lines[1]).toContain(' und b');
  });

  test("the source stands in for a translation's fault, and not for a value's", () => {
    const seen = collect();
    const { __mf } = shop({
      'shop/de.po': po(entry('{$n :number} a', '{$n :zahl} A') + entry('{$n :number} b', '{$n :number} B')),
    });
    const messages = [__mf('{$n :number} a', { n: 1 }), __mf('{$n :number} b', { n: 'x' })];
    expect([messages.map((message) => message.toString('de')), seen.texts.length]).toEqual([
      ['1 a', 'x B'],
      2,
    ]);
  });
});

describe('values in right-to-left MessageFormat', () => {
  const texts: Record<string, string> = { ar: 'الدورة: {$name}', de: 'Kurs: {$name :string u:dir=rtl}' };
  const school = textdomain('school', {
    translator: ({ msgid }, locale) => (msgid.startsWith('Course') ? texts[locale] : undefined),
  });
  const message = school.__mf('Course: {$name}', { name: 'C++' });

  test.each([
    ['ar-EG', 'الدورة: \u2068C++\u2069'],
    ['de', 'Kurs: C++'],
    ['he', 'Course: C++'],
  ])('are isolated by the direction of the text that %s gets', (locale, text) => {
    expect(message.toString(locale)).toBe(text);
  });

  test.each(['text', 'json', 'pretty'])('are not isolated in a log in %s', (format) => {
    const seen = collect({ format, locale: 'ar' });
    report.warning(message);
    report.warning(school.__x('{inner} {list}', { inner: message, list: [message], beside: { message } }));
    expect(seen.lines).toEqual(Array(2).fill(expect.stringContaining('الدورة: C++')));
    expect(seen.lines.join('')).not.toMatch(/\u2068|\\u2068/);
  });
});

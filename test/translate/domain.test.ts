import nunjucks from 'nunjucks';
import { Message, report, textdomain } from '../../src/index';
import { entry, po, shop } from '../support/catalogs';
import { collect, run, scratch, sleep } from '../support/helpers';

const hello = (text: string) => po(entry('Hello', text));

test.each([
  'de/LC_MESSAGES/shop.po',
  'DE/lc_messages/Shop.PO',
  'de/shop.po',
  'shop/de.po',
  'SHOP/de_DE.utf8.po',
  'shop/de-de.po',
  'de.po',
  'de-DE.po',
])('a catalog is found as %s', (name) =>
  expect(
    shop({ [name]: hello('Hallo') })
      .__('Hello')
      .toString('de_DE.UTF-8'),
  ).toBe('Hallo'),
);

test('a domain with a PO file of its own leaves those alone that name no domain', () => {
  const { __ } = shop({ 'shop/nl.po': hello('Hoi'), 'de.po': hello('Hallo') });
  expect(__('Hello').toString('de')).toBe('Hello');
});

test('each message falls back by itself: region, language, source', () => {
  const { __ } = shop({
    'shop/de.po': po(entry('a', 'de a') + entry('b', 'de b')),
    'shop/de_AT.po': po(entry('a', 'AT a')),
    'shop/sr@latin.po': po(entry('a', 'latin a')),
    'shop/sr.po': po(entry('a', 'sr a') + entry('b', 'sr b')),
  });
  const all = (locale: string) => ['a', 'b', 'c'].map((id) => __(id).toString(locale)).join();
  expect(
    ['de-AT', 'sr_RS@latin', 'sr-Latn-RS', 'fr:de', 'en:de', 'C', 'POSIX', '../shop/de'].map(all),
  ).toEqual([...['AT a,de b,c', 'latin a,b,c', 'latin a,b,c', 'de a,de b,c'], ...Array(4).fill('a,b,c')]);
});

test('an earlier folder wins', () => {
  const lexicon = [
    scratch({ 'shop/de.po': hello('Servus') }),
    scratch({ 'de/shop.po': hello('Hallo') + entry('b', 'B') }),
  ];
  const { __ } = textdomain('shop', { lexicon });
  expect([__('Hello').toString('de'), __('b').toString('de')]).toEqual(['Servus', 'B']);
});

test('fuzzy, empty and obsolete entries give the source text, and inherited names are no entries', () => {
  const { __ } = shop({
    'shop/de.po': po(
      `#, fuzzy\n${entry('a', 'A')}${entry('b', '')}${entry('u', 'ü')}#~ msgid "c"\n#~ msgstr "C"`,
    ),
  });
  const ids = ['a', 'b', 'c', 'constructor', '__proto__', ''];
  expect([...ids, 'u'].map((id) => __(id).toString('de'))).toEqual([...ids, 'ü']);
});

test("the catalog's own plural rule decides", () => {
  const rule = 'nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;';
  const forms =
    'msgid "file"\nmsgid_plural "files"\nmsgstr[0] "plik"\nmsgstr[1] "{_count} pliki"\nmsgstr[2] "{_count} plików"';
  const { __n } = shop({ 'shop/pl.po': po(forms, 'UTF-8', rule) });
  expect([1, 2, 5, 12, 22].map((n) => __n('file', 'files', n).toString('pl')).join()).toBe(
    'plik,2 pliki,5 plików,12 plików,22 pliki',
  );
});

test('white space around a msgid is put back, and a catalog that has it matches too', () => {
  const { __ } = shop({ 'shop/de.po': po(entry('a', 'A') + entry('b: ', 'B : ')) });
  expect([__('  a\n').toString('de'), __('b: ').toString('de')]).toEqual(['  A\n', 'B : ']);
});

test('context picks between translations: a space means and, a comma means or', () => {
  const id = '{name} found his key';
  const choices =
    entry(id, 'any') + entry(id, 'she', 'gender=female') + entry(id, 'madam', 'gender=female style=formal');
  const { __x, __p, __px } = shop({
    'shop/en.po': po(
      choices +
        entry(id, 'they', 'gender=group,gender=unknown') +
        entry('Open', 'menu', 'menu') +
        entry('Open', 'formal menu', 'menu style=formal'),
    ),
  });
  const pick = (context: object, source = '{name<gender} found his key{<style}') =>
    report.scope({ context, locale: 'en' }, () => String(__x(source, { name: 'x' })));
  const contexts = [{}, { gender: 'female' }, { gender: 'female', style: 'formal' }, { gender: 'unknown' }];
  expect([...contexts.map((context) => pick(context)), pick({ gender: 'female' }, id)]).toEqual([
    'any',
    'she',
    'madam',
    'they',
    'any',
  ]);
  expect(__p('menu', 'Open').toString('en')).toBe('menu');
  expect(__px('menu', 'Open{<style}', {}, { context: { style: 'formal' } }).toString('en')).toBe(
    'formal menu',
  );
});

test('a translation cannot call a method that the source does not', () => {
  const list = [1];
  expect(
    shop({ 'shop/de.po': po(entry('{list}', '{list.pop}')) })
      .__x('{list}', { list })
      .toString('de'),
  ).toBe('{list.pop}');
  expect(list).toEqual([1]);
});

test('__mf takes a MessageFormat translation, and the source when that is invalid', () => {
  const seen = collect();
  const source = '.input {$n :number} .match $n one {{one file}} * {{{$n} files}}';
  const { __mf } = shop({
    'shop/pt_BR.po': po(
      entry(source, '.input {$n :number} .match $n one {{um arquivo}} * {{{$n} arquivos}}'),
    ),
    'shop/de.po': po(entry(source, '{{broken')),
  });
  expect(['pt_BR', 'C', 'de'].map((locale) => __mf(source, { n: () => 1234 }).toString(locale))).toEqual([
    '1.234 arquivos',
    '1,234 files',
    '1,234 files',
  ]);
  expect(seen.reasons).toEqual(['ALERT']);
});

test("each reader gets their own language, and a request's never reaches the log", async () => {
  const { __ } = shop({ 'shop/de.po': hello('Hallo'), 'shop/nl.po': hello('Hoi') });
  const [english, german] = [collect({}, 'en'), collect({ locale: 'de' }, 'de')];
  const request = (locale: string, ms: number) =>
    report.scope({ locale }, async () => {
      await sleep(ms);
      report.warning(__('Hello'));
      await sleep(5 - ms);
      return String(__('Hello'));
    });
  expect(await Promise.all([request('de', 1), request('nl', 3)])).toEqual(['Hallo', 'Hoi']);
  report.warning('Hello');
  report.warning(__('Hello'), {}, { locale: 'nl' });
  expect(english.lines).toEqual([...Array(3).fill('warning: Hello\n'), 'waarschuwing: Hoi\n']);
  expect(german.lines).toEqual([
    'Warnung: Hallo\n',
    'Warnung: Hallo\n',
    'warning: Hello\n',
    'waarschuwing: Hoi\n',
  ]);
});

test("the process's locale is the first of LANGUAGE, LC_ALL, LC_MESSAGES and LANG", () => {
  const code = `report.notice(textdomain('reasonlog').__('An unexpected error has occurred'))`;
  expect(run(code, { env: { LANGUAGE: 'xx:fr', LC_ALL: 'de' } }).stderr).toMatch(/^avis: Une erreur/);
  expect(run(code, { env: { LC_MESSAGES: 'es_MX.utf8', LANG: 'de' } }).stderr).toMatch(/^aviso: Se ha/);
});

test('a translator replaces catalogs, also for nested and stored messages', () => {
  const words: any = { de: { 'no {what}': 'kein {what}', title: 'Titel' } };
  const { __, __x } = textdomain('own', { translator: ({ msgid }, locale) => words[locale]?.[msgid] });
  expect(Message.fromJSON(__x(' no {what}', { what: __('title') }).toJSON()).toString('de-CH')).toBe(
    ' kein Titel',
  );
});

test('loc serves Nunjucks, plurals included', () => {
  const { loc } = shop({
    'shop/de.po': po(
      `${entry('Hi {name}', 'Hallo {name}')}msgid "a CD"\nmsgid_plural "CDs"\nmsgstr[0] "eine"\nmsgstr[1] "{_count} Stück"`,
    ),
  });
  const page = `{{ loc('Hi {name}', name='<b>') }}, {{ loc('a CD|CDs', { _count: 3 }) }}`;
  expect(report.scope({ locale: 'de' }, () => nunjucks.renderString(page, { loc }))).toBe(
    'Hallo &lt;b&gt;, 3 Stück',
  );
});

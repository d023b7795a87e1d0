import fs from 'node:fs';
import { textdomain } from '../../src/index';
import { findCatalogs } from '../../src/node/catalogs/files';
import { entry, po } from '../support/catalogs';
import { collect, run, scratch } from '../support/helpers';

/** Catalogs that translate `source` to their own name. */
const catalogs = (names: string) =>
  Object.fromEntries(names.split(' ').map((name) => [`shop/${name}.po`, po(entry('source', name))]));

test.each([
  ['zh-TW', 'zh zh_Hant', 'zh_Hant'],
  ['zh-Hant', 'zh zh_HK zh_TW', 'zh_TW'],
  ['zh-HK', 'zh zh_CN zh_TW', 'zh_TW'],
  ['zh-Hans-HK', 'zh_CN zh_HK', 'zh_CN'],
  ['zh_CN.UTF-8', 'zh_Hans zh_Hant', 'zh_Hans'],
  ['zh', 'zh_CN zh_TW', 'zh_CN'],
  ['zh-TW', 'zh', 'zh'],
  ['sr-Latn', 'sr sr@latin', 'sr@latin'],
  ['sr_RS@latin', 'sr_RS sr-Latn', 'sr-Latn'],
  ['sr-ME', 'sr sr@Latn', 'sr@Latn'],
  ['sr', 'sr@latin sr_Cyrl', 'sr_Cyrl'],
  ['no', 'nb nn', 'nb'],
  ['nb-NO', 'nn no', 'no'],
  ['no', 'nb no', 'no'],
  ['iw-IL', 'he', 'he'],
  ['id', 'in', 'in'],
  ['tl', 'fil', 'fil'],
  ['de-DE-u-co-phonebk', 'de de_DE', 'de_DE'],
  ['de-x-private', 'de', 'de'],
  ['de', 'de_AT de_DE', 'de_DE'],
  ['de-CH', 'de_AT de_DE', 'de_DE'],
  ['de_DE@euro', 'de de_DE', 'de_DE'],
  ['de-DE', 'de_DE de_DE_formal', 'de_DE'],
  ['ca-ES-valencia', 'ca ca@valencia', 'ca@valencia'],
  ['ca_ES', 'ca ca@valencia', 'ca'],
  ['es-MX', 'es es_419 es_ES', 'es_419'],
  ['es-ES', 'es es_419', 'es'],
  ['es-AR', 'es_ES es_MX', 'es_MX'],
  ['pt-AO', 'pt_BR pt_PT', 'pt_PT'],
  ['de_AT:de_CH', 'de_CH de_DE', 'de_CH'],
  ['en_AU:en_GB:de', 'de en_GB', 'en_GB'],
  ['en-US', 'en@quot en_GB', 'source'],
  ['en', 'en_GB', 'source'],
  ['fr:C:de', 'de', 'source'],
  ['nn', 'nb', 'source'],
])('a reader in %s, with the catalogs %s, gets %s', (locale, names, text) => {
  expect(textdomain('shop', { lexicon: scratch(catalogs(names)) }).loc('source', {}, { locale })).toBe(text);
});

test("a gap in the reader's catalog is not filled from another script or region", () => {
  const gaps = { 'shop/zh_TW.po': po(''), 'shop/pt.po': po('') };
  const { __ } = textdomain('shop', { lexicon: scratch({ ...catalogs('zh pt_BR'), ...gaps }) });
  expect(['zh-TW', 'pt-PT'].map((locale) => __('source').toString(locale))).toEqual(['source', 'source']);
});

test('the source text counts as a catalog of the native language', () => {
  const { __ } = textdomain('native', {
    lexicon: scratch({ 'native/zh.po': po(entry('source', 'simplified')) }),
    nativeLanguage: 'zh-TW',
  });
  expect(['zh-HK', 'zh-CN'].map((locale) => __('source').toString(locale))).toEqual(['source', 'simplified']);
});

test.each([
  ['de-AT', 'de_AT de'],
  ['zh-TW', 'zh_TW zh_Hant_TW zh_Hant zh'],
  ['zh-Hant', 'zh_Hant zh_Hant_TW zh_TW zh'],
  ['iw-IL', 'iw_IL iw he_IL he'],
  ['nb', 'nb no'],
])('a translator that lists no locales is asked for %s as %s', (locale, names) => {
  const tried: string[] = [];
  textdomain('tried', { translator: (_, name) => void tried.push(name) }).loc('a', {}, { locale });
  expect(tried.join(' ')).toBe(names);
});

test.each([
  [{ LC_ALL: 'C' }, 'source'],
  [{ LC_MESSAGES: 'POSIX' }, 'source'],
  [{ LANG: 'C' }, 'source'],
  [{ LANG: 'C', LC_ALL: 'fr_FR' }, 'de'],
  [{ LANG: 'C.UTF-8' }, 'de'],
])('only the C locale overrules LANGUAGE: %j', (env, text) => {
  const code = `console.log(textdomain('shop', { lexicon: '.' }).loc('source'))`;
  expect(run(code, { cwd: scratch(catalogs('de')), env: { LANGUAGE: 'de', ...env } }).stdout).toBe(
    `${text}\n`,
  );
});

test.each([
  ['@acme/shop', '@acme/shop/de.po', 'de'],
  ['@acme/shop', 'de/@acme/shop.po', 'de'],
  ['@acme/shop', 'de/LC_MESSAGES/@acme/shop.po', 'de'],
  ['app', 'fil/app.po', 'fil'],
  ['ui', 'de/ui.po', 'de'],
  ['ui', 'ui/de.po', 'de'],
])('the domain %s is found as %s, whether or not it is named', (domain, file, locale) => {
  const lexicon = scratch({ [file]: po(entry('a', 'A')) });
  expect(textdomain(domain, { lexicon }).loc('a', {}, { locale })).toBe('A');
  expect(findCatalogs(lexicon)).toEqual([{ file: `${lexicon}/${file}`, domain, locale }]);
});

test('a domain without any catalog gets one warning, which says where we looked', () => {
  const seen = collect();
  const lexicon = [scratch({ 'shop.po': po('') }), `${scratch()}/missing`];
  const { __ } = textdomain('shop', { lexicon });
  for (const locale of ['de', 'fr', 'de']) __('a').toString(locale);
  expect(seen.reasons).toEqual(['WARNING']);
  for (const part of ['"shop"', 'shop/LOCALE', 'LC_MESSAGES', ...lexicon, 'ENOENT'])
    expect(seen.texts[0]).toContain(part);
});

test('a language without a catalog is no cause for a warning', () => {
  const seen = collect();
  textdomain('shop', { lexicon: [scratch(), scratch(catalogs('de'))] }).loc('source', {}, { locale: 'fr' });
  expect(seen.texts).toEqual([]);
});

test('a folder that cannot be listed costs only its own catalogs', () => {
  const seen = collect();
  const lexicon = scratch(catalogs('de'));
  fs.symlinkSync('loop', `${lexicon}/loop`);
  expect(textdomain('shop', { lexicon }).loc('source', {}, { locale: 'de' })).toBe('de');
  expect(seen.texts).toEqual([expect.stringContaining('ELOOP')]);
});

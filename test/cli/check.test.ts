import fs from 'node:fs';
import { faultsOf } from '../../src/cli/check/entries';
import { blankEntry } from '../../src/translate/catalog';
import { parsePluralRule } from '../../src/translate/plural';
import { entry, po } from '../support/catalogs';
import { scratch } from '../support/helpers';
import { command } from './support';

const GERMAN = 'nplurals=2; plural=n != 1;';
const RUSSIAN = 'nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 ? 1 : 2;';

/** A bar parts the forms of a plural. */
function faults(source: string, translation: string, isStrict: boolean, rule = GERMAN) {
  const [msgid, plural] = source.split('|');
  return faultsOf(
    { ...blankEntry(), msgid, plural, msgstr: translation.split('|') },
    parsePluralRule(rule),
    isStrict,
  );
}

test('check lists what is open, and fails on faults, with file and line', async () => {
  const good = po(`${entry('{a}', '{a%5s} {_count}')}${entry('b', '')}#, fuzzy\n${entry('c', '{x}')}`);
  const cwd = scratch({ 'messages/shop/de.po': good });
  expect(await command(['check'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^de: .*1 translated, 1 fuzzy, 1 untranslated\n.*de\.po:9: untranslated: "b"\n.*de\.po:13: fuzzy: "c"\n$/,
    ),
  });
  expect((await command(['check', '--strict'], { cwd })).status).toBe(1);
  const bad = `${entry('{a}', '{b}')}${entry('{$n}', '{$n')}${entry('{$m}', '{$k}')}msgid "a"\nmsgid_plural "b"\nmsgstr[0] "x"`;
  fs.writeFileSync(`${cwd}/messages/shop/nl.po`, po(bad));
  const { status, stderr } = await command(['check', 'messages'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /nl\.po:6: .*placeholder \{b\}.*\n.*:9: .*invalid MessageFormat.*\n.*:12: .*\{\$k\}.*\n.*:15: .*1 plural forms/,
  );
});

test('check reads catalogs such as po/de.po', async () => {
  const cwd = scratch({
    'po/de.po': po(entry('a', 'A')),
    'po/pt_BR.po': po(entry('a', '')),
    'po/app.pot': '',
  });
  const { stdout } = await command(['check', 'po', '--locale', 'de'], { cwd });
  expect(stdout).toBe('de: po/de.po: 1 translated, 0 fuzzy, 0 untranslated\n');
});

test.each([
  [
    'a live one',
    `#~ msgid "a"\n#~ msgstr "B"\n\n${entry('a', 'A')}`,
    /de\.po:6: .*already defined on line 9/,
  ],
  ['an obsolete one', '#~ msgid "a"\n#~ msgstr "B"\n\n'.repeat(2), /de\.po:9: .*already defined on line 6/],
])('an obsolete entry that repeats %s fails', async (_, body, problem) => {
  const cwd = scratch({ 'messages/shop/de.po': po(body) });
  expect(await command(['check'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(problem),
  });
});

test.each([
  ['read {file}', '{file lesen', /"\{file" is shown as it is; write \{file\}/],
  ['read {file}', 'file} lesen', /"file\}" is shown/],
  ['read {file}', '｛file｝を読む', /"｛file｝" is shown/],
  ['read {file}', '{file｝を読む', /"\{file｝" is shown/],
  ['read {file}', '{file %q} lesen', /"\{file %q\}" is shown/],
  ['read {file}', '{{file}} lesen', /a brace is shown/],
  ['read {file}', '{Datei lesen', /a brace is shown/],
  ['read {file}', '{die Datei} lesen', /a brace is shown/],
  ['read {file}', '{Datei} lesen', /no placeholder \{Datei\}/],
  ['a file|some files', 'eine|{_count Dateien', /"\{_count" is shown/],
  ['{$n :number} files', '{$n :zahl} Dateien', /unknown MessageFormat function :zahl \(there are .*:number/],
  ['{$n :number} files', '｛$n｝ 個', /"｛\$n｝" is shown/],
  ['{$n :number} files', '.input {$n :number} .match $n one {{eine}}', /invalid MessageFormat/],
  ['{sum CURRENCY(EUR)}', '{sum CURRENCY(EURO)}', /CURRENCY: "EURO" is not accepted/],
  ['{due}', '{due DATETIME(lang)}', /"lang" is not accepted/],
  ['{due DT(d MMM)}', '{due DT(TT.MM.JJJJ)}', /cannot be formatted/],
  ['{size BYTES}', '{size OCTETS}', /OCTETS for the modifier BYTES/],
  ['read {$file}', '{file} lesen', /write \{\$file\}/],
  ['{$d :date}', '{$d :date length=lang}', /length/],
  ['{$d :date}', '{$d :date stil=long}', /:date has no option stil \(there are length/],
  ['{$n :currency currency=EUR}', '{$n :currency}', /currency code/],
  ['{$n}', '.input {$n :number} .match $n 0 {{{$n :unit unit=Meter!}}} * {{x}}', /invalid MessageFormat/],
  ['{$n}', '.input {$n :number} .match $n eins {{eine}} * {{{$n}}}', /no number picks the variant "eins"/],
])('%s as %s would show wrong text', (source, translation, fault) => {
  expect(faults(source, translation, false)).toEqual([expect.stringMatching(fault)]);
});

test.each([
  ['read {file}', 'lesen', GERMAN, '{file}'],
  ['a file in {dir}|{_count} files in {dir}', 'eine Datei|{_count} Dateien in {dir}', GERMAN, '{dir}'],
  ['a file|{_count} files', 'один файл|{_count} файла|{_count} файлов', RUSSIAN, '{_count}'],
  ['.local $x = {$n :number} {{{$x} files}}', 'Dateien', GERMAN, '{$n}'],
])('%s as %s drops a placeholder, which fails only when strict', (source, translation, rule, name) => {
  expect([faults(source, translation, false, rule), faults(source, translation, true, rule)]).toEqual([
    [],
    [`the translation drops the placeholder ${name}`],
  ]);
});

test.each([
  ['type {first name} here', 'hier {erster Name} eingeben'],
  ['type {first name} for {user}', '{Vorname} für {user} eingeben'],
  ['send {"a": 1} or {}', '｛"a": 1｝ oder {} senden'],
  ['a { is missing in {file}', 'in {file} fehlt eine {'],
  ['put {file} in curly braces', '{file} in { ... } setzen'],
  ['write {{name}}', '{{name}} schreiben'],
  ['set {$HOME/bin}', '{$HOME/bin} setzen'],
  ['{n%d} by {user}', '{user<gender}: {n NUMBER} {_context.shop}'],
  ['{_count} file|{_count} files', 'eine Datei|{_count} Dateien'],
  ['{name} left|{_count} left', '{name} ging|{_count} gingen'],
  ['.input {$g :string} .match $g f {{her {$d :date}}} * {{their {$d :date}}}', '{$d :datetime}'],
  ['{name}', '{name GENITIVE}'],
  ['{a MONEY(EUR)} {b}', '{b MONEY(USD)} {a MONEY(EUR)}'],
  ['{sum CURRENCY(euro)}', '{sum CURRENCY(euro,short)}'],
  ['{$n} {$code} {$d} {$zone}', '{$n :currency currency=$code} {$code} {$d :time timeZone=$zone} {$zone}'],
  ['{$n}', '.input {$n :integer select=ordinal} .match $n 1 {{{$n}er}} few {{{$n}e}} * {{{$n}e}}'],
])('%s as %s is sound, even when strict', (source, translation) => {
  expect(faults(source, translation, true)).toEqual([]);
});

test.each([
  ['an MO file of its own', 'fr.mo', 'cut short', /fr\.mo: /],
  ['an MO file beside its PO file', 'de.mo', 'cut short', /de\.mo: /],
  ['an empty file', 'fr.po', '', /fr\.po: the file is empty/],
  ['one flawed entry', 'fr.po', po(`${entry('a', 'b')}msgid "c\n\n${entry('d', 'e')}`), /fr\.po:9: /],
])('%s that cannot be read fails beside a sound catalog', async (_, name, content, message) => {
  const cwd = scratch({ 'messages/shop/de.po': po(entry('a', 'b')), [`messages/shop/${name}`]: content });
  expect(await command(['check'], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^de: /),
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ['nplurals=INTEGER; plural=EXPRESSION;', /not filled in/],
  ['nplurals=2; plural=n==1 ? 0 : n<5 ? 1 : 2;', /\b2\b/],
  ['nplurals=2; plural=n !== 1;', /plural rule/],
])(
  'the plural rule %s fails check, in a scoped domain too, and does not stop extract',
  async (rule, problem) => {
    const cwd = scratch({
      'a.js': `textdomain('@acme/shop').__('a')`,
      'messages/@acme/shop/pl.po': po(entry('a', 'b'), 'UTF-8', rule),
    });
    expect((await command(['extract'], { cwd })).status).toBe(0);
    const { status, stderr } = await command(['check'], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^messages\/@acme\/shop\/pl\.po:1: error: .*\n$/),
    ]);
    expect(stderr).toMatch(problem);
    expect((await command(['check', 'messages/@acme/shop/shop.pot'], { cwd })).status).toBe(0);
  },
);

import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import fc from 'fast-check';
import { moduleText } from '../../src/cli/compile-module';
import { type Domain, textdomain, type Translator } from '../../src/index';
import { parsePo } from '../../src/node/catalogs/po';
import { CatalogTranslations } from '../../src/translate/translations';
import { entry, po } from '../support/catalogs';
import { collect, node, read, scratch } from '../support/helpers';
import { command } from './support';

const POLISH = 'nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;';
const plural = (...forms: string[]) =>
  `msgid "a"\nmsgid_plural "as"\n${forms.map((form, index) => `msgstr[${index}] "${form}"\n`).join('')}\n`;
const GERMAN = { 'messages/shop/de.po': po(entry('a', 'A')) };

/** Runs a CommonJS module where there is nothing to import, and no text can become code. */
function load(text: string): Translator {
  const exports: any = {};
  vm.runInNewContext(text, { exports }, { contextCodeGeneration: { strings: false } });
  return exports.translator;
}

async function compiled(files: Record<string, string>, ...args: string[]) {
  const cwd = scratch(files);
  const { status, stderr } = await command(['compile', '--out', 'out.cjs', ...args], { cwd });
  const text = fs.existsSync(`${cwd}/out.cjs`) ? read(`${cwd}/out.cjs`) : undefined;
  return { cwd, status, stderr, text, translator: load(text ?? '') };
}

test('the module gives the same answers as the lexicon', async () => {
  const choices = [
    'gender=female',
    'gender=female style=formal',
    'gender=group,unknown',
    'menu',
    'menu style=formal',
  ];
  const { cwd, translator } = await compiled(
    {
      'own/pl/shop.po': po(entry('b', 'own b') + plural('', 'own few', ''), 'UTF-8', POLISH),
      'messages/shop/pl.po': po(
        plural('one', 'few', 'many') +
          entry('b', 'B') +
          choices.map((choice) => entry('b', choice, choice)).join(''),
        'UTF-8',
        POLISH,
      ),
      'messages/shop/de.po': po(`${entry('a', 'de')}${entry('b: ', 'B : ')}#, fuzzy\n${entry('b', 'fuzzy')}`),
      'messages/shop/de_AT.po': po(`${entry('b', 'AT')}msgctxt "gender=female"\n${plural('eine', 'viele')}`),
      'messages/shop/zh.po': po(entry('a', 'Hans') + entry('b', 'Hans')),
      'messages/shop/zh_Hant.po': po(plural('Hant'), 'UTF-8', 'nplurals=1; plural=0;'),
      'messages/shop/pt_BR.po': po(choices.map((choice) => entry('b', choice, choice)).join('')),
      'messages/he/LC_MESSAGES/Shop.po': po(entry('a', 'he')),
      'messages/other/fr.po': po(entry('a', 'of another domain')),
    },
    ...['own', 'messages'],
  );
  const answers = ({ __x, __px, __n }: Domain) =>
    [{}, { gender: 'female' }, { gender: 'female', style: 'formal' }, { gender: 'unknown' }]
      .flatMap((context) => [
        ...['a', ' a\n', 'b', 'b: ', 'b{<gender}', 'b{<gender<style}'].map((id) => __x(id, {}, { context })),
        __px('menu', 'b{<style}', {}, { context }),
        ...[0, 1, 2, 5, 22, -1, 1.5].map((count) => __n('a{<gender}', 'as', count, {}, { context })),
      ])
      .flatMap((message) =>
        ['pl', 'de', 'de-AT', 'zh-TW', 'zh', 'pt', 'iw', 'fr:de', 'C'].map((locale) =>
          message.toString(locale),
        ),
      );
  const expected = answers(textdomain('shop', { lexicon: [`${cwd}/own`, `${cwd}/messages`] }));
  expect(answers(textdomain('shop', { translator }))).toEqual(expected);
  expect(expected).toEqual(
    expect.arrayContaining([...choices, 'own few', 'many', 'viele', 'Hant', 'he', 'B : ']),
  );
});

test('any plural rule picks the same form in the module', () => {
  const operator = fc.constantFrom(...'== != < <= > >= + - * / % && ||'.split(' '));
  const { rule } = fc.letrec<{ rule: string }>((tie) => ({
    rule: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('n', '!n', '0', '1', '010'),
      fc.tuple(tie('rule'), operator, tie('rule')).map((parts) => parts.join(' ')),
      fc.tuple(tie('rule'), tie('rule'), tie('rule')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  }));
  const property = fc.property(rule, fc.nat(30), (source, count) => {
    const text = po(plural('0', '1', '2', '3'), 'UTF-8', `nplurals=4; plural=${source};`);
    const catalog = new CatalogTranslations(parsePo(Buffer.from(text), 'de.po'));
    const translator = load(moduleText([{ domain: 'shop', locale: 'de', catalogs: [catalog] }], 'commonjs'));
    expect(translator({ domain: 'shop', msgid: 'a', count } as any, 'de')).toBe(
      String(catalog.rule.index(count)),
    );
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test("translators' text stays text", async () => {
  const texts = [
    '"]]); throw 1; //',
    '`${exports.x = 1}`',
    '</script><!--',
    '*/ \\ \u2028 \n 😀',
    '__proto__',
  ];
  const quoted = texts.map((text) => JSON.stringify(text).slice(1, -1));
  const body = quoted.map((text) => entry(text, `x${text}`, text)).join('') + plural('one', 'many');
  const { status, stderr, text, translator } = await compiled({
    'messages/__proto__/de.po': po(body, 'UTF-8', 'nplurals=2; plural=globalThis.x();'),
  });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*de\.po:1: unexpected "g"/)]);
  expect(text).not.toMatch(/globalThis|<\/|<!|[^\n -~]/);
  const ask = (request: object) => translator({ domain: '__proto__', ...request } as any, 'de');
  expect(texts.map((text) => ask({ msgid: text, msgctxt: text }))).toEqual(texts.map((text) => `x${text}`));
  expect([ask({ msgid: 'constructor' }), ask({ msgid: 'a', count: 2 })]).toEqual([undefined, 'many']);
});

test('the name of the file and its package decide the syntax', async () => {
  const cwd = scratch({
    ...GERMAN,
    'c/package.json': '{"type": "commonjs"}',
    'm/package.json': '{"type": "module"}',
  });
  const names = ['c/src/a.js', 'c/a.mjs', 'm/a.js', 'm/a.cjs'];
  for (const name of names) await command(['compile', '-o', name], { cwd });
  const code = `for (const name of ${JSON.stringify(names)})
    console.log((await import('${pathToFileURL(cwd)}/' + name)).translator.locales('shop'));`;
  expect(node(['--input-type=module', '-e', code]).stdout).toBe("[ 'de' ]\n".repeat(4));
  expect((await command(['compile'], { cwd })).stdout).toBe(read(`${cwd}/m/a.js`));
});

test('--domain and --locale keep what those readers get, and a domain that is left out is announced', async () => {
  const names = ['@acme/shop/de', '@acme/shop/de_AT', '@acme/shop/de_CH', '@acme/shop/fr', 'other/de'];
  const files = Object.fromEntries(names.map((name) => [`messages/${name}.po`, po(entry('a', 'A'))]));
  const { translator } = await compiled(files, '--domain', '@acme/shop', '--locale', 'de-AT');
  expect(translator.locales?.('@acme/shop')).toEqual(['de', 'de_AT']);
  const seen = collect();
  textdomain('other', { translator });
  expect(seen.texts).toEqual([expect.stringContaining('the domain "other" has no catalog')]);
});

test('catalogs such as po/de.po serve any domain that has none of its own', async () => {
  const { translator } = await compiled(
    { 'po/de.po': po(entry('a', 'any')), 'po/own/de.po': po(entry('a', 'own')) },
    'po',
  );
  const shown = ['shop', 'own'].map((name) => textdomain(name, { translator }).__('a').toString('de'));
  expect(shown).toEqual(['any', 'own']);
});

test.each<[Record<string, string>, string[], number, RegExp]>([
  [
    { ...GERMAN, 'messages/shop/fr.po': po('msgid "a"\nmsgstr "cut') },
    [],
    1,
    /fr\.po:7: a string has no closing/,
  ],
  [{ ...GERMAN, 'messages/shop/fr.mo': 'cut' }, [], 1, /fr\.mo: not an MO file/],
  [{ 'messages/shop.po': po('') }, [], 1, /no catalogs in messages/],
  [GERMAN, ['--domain', 'shpo'], 1, /no catalogs of the domain "shpo"/],
  [GERMAN, ['--locale', 'de,fr'], 1, /no catalogs for fr/],
  [GERMAN, ['--locale', 'German'], 2, /--locale: "German" is not accepted/],
  [GERMAN, ['--out', 'out.json'], 2, /--out: "out.json" is not accepted/],
])('nothing is written when something would be missing: %#', async (files, args, status, complaint) => {
  expect(await compiled(files, ...args)).toMatchObject({
    status,
    stderr: expect.stringMatching(complaint),
    text: undefined,
  });
});

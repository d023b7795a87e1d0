import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { layOut } from '../../../src/cli/extract/po/layout';
import { readCatalog } from '../../../src/node/catalogs/files';
import { blankEntry } from '../../../src/translate/catalog';
import { cli, read, scratch } from '../../support/helpers';

const gnu = (tool: string, args: string[], input?: string) =>
  execFileSync(tool, args, { input, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });

function expectSameLayout(texts: string[]) {
  const header = { ...blankEntry(), msgstr: ['Content-Type: text/plain; charset=UTF-8\n'] };
  const entries = texts.map((text, n) => ({
    ...blankEntry(),
    msgid: `${n}`,
    msgstr: [text],
    isObsolete: n % 3 === 0,
  }));
  const ours = layOut([header, ...entries], true);
  expect(ours.split('\n\n')).toEqual(gnu('msgcat', ['-'], ours).split('\n\n'));
}

test.each(['de', 'fr', 'el', 'ru', 'ja', 'ko', 'vi', 'zh_CN', 'zh_TW'])(
  "Debian's texts in %s wrap as GNU gettext wraps them",
  (locale) => {
    const { entries } = readCatalog(`/usr/share/locale/${locale}/LC_MESSAGES/gettext-tools.mo`);
    expect(entries.length).toBeGreaterThan(20);
    expectSameLayout(entries.flatMap((entry) => entry.msgstr));
  },
);

test('any mix of scripts, punctuation and escapes wraps as GNU gettext wraps it', () => {
  const characters = [
    ...'aaab    1-/.,:!?()[]{}"\'\\\n\t%$|+…—–„“«»€°日ゃ。「」（한אبไั่नस्।ಕಿ',
    '\u0301',
    '\xa0',
    '\xad',
    '\u200b',
    '\u200d',
    '\u2028',
    '👍🏽',
    '🇩🇪',
  ];
  const text = fc.array(fc.constantFrom(...characters), { minLength: 50, maxLength: 200, size: 'max' });
  expectSameLayout(fc.sample(text, { numRuns: 2000, seed: 1 }).map((parts) => parts.join('')));
});

const LONG =
  'Your order, "Tapestry" (1971), was sent to example.org/orders/long-playing-records by first-class post.';
const SOURCE = `// TRANSLATORS: a button
__('Save'); __mf('{$n :number} left'); __('Line one\\nline two\\n'); __('${LONG}'); __('Changed'); __('Open');
__n('a file', '{_count} files', n); __x('{name<gender} left'); __p('${LONG}', 'in context');
${"__('Save');\n".repeat(12)}`;

const EDITED = String.raw`# Polskie teksty  
#
#   Copyright
#, fuzzy
msgid ""
msgstr ""
"X-Generator: an editor\n"
"content-type: text/plain; charset=utf-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\n"
"Language-Team: Polish\n"
"POT-Creation-Date: 2024-02-09 12:00+0100\n"
"Project-Id-Version:shop"

#~ msgid "Long gone"
#~ msgstr "Dawno temu"

#no space
#: old.js:1
msgid "Save"
msgstr ""
"Za" "pisz"

#, messageformat2
msgid "{$n :number} left"
msgstr "zostało {$n :number}"

#, fuzzy
msgid "Open"
msgstr ""

#, fuzzy
#| msgid "Change"
msgid "Changed"
msgstr "Zmień"

msgid "a file"
msgstr "plik"

# Keep this.
#. from the source
#: old.js:2
#, no-wrap, fuzzy
#| msgid "${'once upon a time '.repeat(6)}"
msgid "Gone ${'and gone '.repeat(9)}"
msgstr "${'zażółć gęślą jaźń '.repeat(9)}"

#, fuzzy
#| msgid "${'once upon a time '.repeat(6)}"
msgid "Also gone"
msgstr "${'zażółć gęślą jaźń '.repeat(9)}"
`;

describe.each([[[]], [['--no-wrap']]])('with the options %p', (options) => {
  function project() {
    const cwd = scratch({
      'src/a.js': SOURCE,
      'src/größe und maß/b.js': SOURCE,
      'messages/default/pl.po': EDITED,
    });
    const file = (name: string) => `${cwd}/messages/default/${name}`;
    const extract = () =>
      expect(
        cli(['extract', '--locale=ja', '--context=gender=male,female', ...options], { cwd }),
      ).toMatchObject({ status: 0, stderr: '' });
    const merged = (name: string, ...more: string[]) =>
      gnu('msgmerge', ['-q', ...options, ...more, file(name), file('default.pot')]);
    extract();
    return { file, extract, merged };
  }

  test('msgmerge changes nothing after extract', () => {
    const { file, merged } = project();
    for (const name of ['pl.po', 'ja.po', 'default.pot'])
      expect(merged(name, '--previous')).toBe(read(file(name)));
  });

  test.each([[[]], [['--previous']], [['--no-fuzzy-matching']]])(
    'extract changes nothing after msgmerge %p',
    (more) => {
      const { file, extract, merged } = project();
      fs.writeFileSync(file('pl.po'), EDITED);
      const theirs = merged('pl.po', ...more);
      fs.writeFileSync(file('pl.po'), theirs);
      extract();
      expect(read(file('pl.po'))).toBe(theirs);
    },
  );
});

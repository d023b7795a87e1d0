import fs from 'node:fs';
import { entry, po } from '../support/catalogs';
import { entries, ids } from '../support/extract';
import { read, scratch } from '../support/helpers';
import { command } from './support';

test('it follows bindings, renamed imports and re-exports to each domain', async () => {
  const cwd = scratch({
    'texts.ts': `import * as log from 'reasonlog'; const NAME = 'shop' as const;
      export const shop = log.textdomain(NAME); export const { __x: tx } = shop;`,
    'all/index.ts': `export * from '../texts.js';`,
    'common.cjs': `const { textdomain: td } = require('reasonlog'); module.exports = { ...td('old') };`,
    'a.tsx': `import { __ as t, __npx, __mf, N__w, textdomain } from 'reasonlog';
      import { shop, tx } from './all'; import { __ } from 'other'; import { __n } from './common.cjs';
      // TRANSLATORS: a greeting,
      // keep it short
      const a = <p title={t('Hello ' + \`you\`)}>{tx(' {n} CDs\\n', { n: 1 })}</p>;
      shop.__p('menu', 'Open'); __npx('c', 'one', 'many', 2); __mf('{$n} left'); N__w('red green'); __n('x', 'xs', 1);
      __('not ours'); /* t('in a comment') */
      function inner(t: any) { t('shadowed'); const { __ } = textdomain('inner'); __('inside'); }
      class A { d = textdomain('inner'); m() { this.d.__('field'); } }
      t(a);`,
    'page.njk': `{# TRANSLATORS: a title #}\n{{ loc("It's here") }} {# loc('no') #}\n{{ loc('a|b', { _count: 2 }) }} {{ loc(x) }}`,
    'node_modules/x.js': `__('no')`,
  });
  const { status, stderr } = await command(['extract'], { cwd });
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /^a\.tsx:7: warning: .*does not come from reasonlog.*\na\.tsx:10: warning: the msgid of __\(\) is not a literal.*\npage\.njk:3: warning: .*\n$/,
  );
  expect(ids(cwd, 'default')).toEqual([
    'Hello you',
    'c|one|many',
    '{$n} left',
    'red',
    'green',
    "It's here",
    'a|b',
  ]);
  expect([ids(cwd, 'shop'), ids(cwd, 'inner'), ids(cwd, 'old')]).toEqual([
    ['{n} CDs', 'menu|Open'],
    ['inside', 'field'],
    ['x|xs'],
  ]);
  expect(entries(cwd, 'default/default.pot')).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        references: ['a.tsx:5'],
        extracted: ['TRANSLATORS: a greeting,', 'keep it short'],
      }),
      expect.objectContaining({ references: ['page.njk:2'], extracted: ['TRANSLATORS: a title'] }),
    ]),
  );
});

test('a merge loses no translation or comment, and a second run changes nothing', async () => {
  const name = 'de/LC_MESSAGES/default.po';
  const old = `# mine\n#\n# too\n${entry('kept\\n', 'Größe\\n')}# gone?\n${entry('gone', 'weg')}${entry('empty', '')}${entry('one', 'eins')}#~ msgid "back"\n#~ msgstr "zurück"\n# the end`;
  const cwd = scratch({
    'a.js': `__('kept'); __('back'); __('__proto__'); __n('one', 'many', 2)`,
    [`messages/${name}`]: Buffer.from(`# the team\n${po(old, 'ISO-8859-1')}`, 'latin1'),
  });
  await command(['extract', '--no-cleanup'], { cwd });
  expect(entries(cwd, name).filter((one) => one.isObsolete)).toEqual([]);
  await command(['extract'], { cwd });
  expect(entries(cwd, name)).toMatchObject([
    { msgid: 'kept', msgstr: ['Größe'], comments: ['mine', '', 'too'] },
    { msgid: 'back', msgstr: ['zurück'], comments: ['the end'], isObsolete: false },
    { msgid: '__proto__', msgstr: [''] },
    { msgid: 'one', msgstr: ['eins', ''], flags: ['fuzzy'] },
    { msgid: 'gone', msgstr: ['weg'], comments: ['gone?'], isObsolete: true },
  ]);
  expect(read(`${cwd}/messages/${name}`)).toMatch(/^# the team\n/);
  expect((await command(['extract'], { cwd })).stdout).toMatch(/^(unchanged .*\n){2}$/);
});

test('--locale starts a catalog with its plural rule, and markers give an entry for each alternative', async () => {
  const cwd = scratch({ 'a.js': `__x('{name<gender} left', { name }); __n('a', 'b', 1)` });
  await command(['extract', '--locale', 'ar,ja', '--locale=fur', '--context', 'gender=male,female'], { cwd });
  expect(ids(cwd, 'default')).toEqual([
    '{name} left',
    'gender=male|{name} left',
    'gender=female|{name} left',
    'a|b',
  ]);
  expect(['ar', 'ja', 'fur'].map((locale) => entries(cwd, `default/${locale}.po`)[3].msgstr.length)).toEqual([
    6, 1, 2,
  ]);
});

test('a catalog with a flaw stops all writing', async () => {
  const flawed = po(`${entry('a', 'A')}msgid "b`);
  const cwd = scratch({ 'a.js': `__('a')`, 'messages/default/de.po': flawed });
  const { status, stderr } = await command(['extract'], { cwd });
  expect([status, fs.readdirSync(`${cwd}/messages/default`)]).toEqual([1, ['de.po']]);
  expect(read(`${cwd}/messages/default/de.po`)).toBe(flawed);
  expect(stderr).toMatch(/de\.po:9: [^]*nothing was written/);
});

test('the summary counts the translations that turn obsolete in this run', async () => {
  const old = po(`${entry('b', 'B')}${entry('c', '')}#~ msgid "d"\n#~ msgstr "D"`);
  const cwd = scratch({ 'a.js': `__('a')`, 'messages/default/de.po': old, 'messages/default/fr.po': old });
  expect((await command(['extract'], { cwd })).stdout).toMatch(
    /\n2 translations turned obsolete, 0 files not read\n$/,
  );
});

test('the flag that marked MessageFormat gives way to a comment, and other flags stay', async () => {
  const old = po(`#, messageformat2, read-only\n${entry('{$n} left', 'noch {$n}')}`);
  const cwd = scratch({ 'a.js': `__mf('{$n} left')`, 'messages/default/de.po': old });
  await command(['extract'], { cwd });
  expect(entries(cwd, 'default/de.po')).toMatchObject([
    { msgstr: ['noch {$n}'], extracted: ['MessageFormat 2'], flags: ['read-only'] },
  ]);
});

test.each(['../up', '@acme/..', 'a/b', '@acme/a/b'])('the domain %s leads to no folder', async (name) => {
  const cwd = scratch({ 'a.js': `textdomain('${name}').__('a')` });
  const { status, stderr } = await command(['extract'], { cwd });
  expect([status, stderr, fs.readdirSync(cwd)]).toEqual([
    1,
    expect.stringContaining('name of a folder'),
    ['a.js'],
  ]);
});

test.each([
  [['--help'], 0, /extract[^]*check[^]*view/],
  [['extract', '--help'], 0, /--no-cleanup/],
  [['dance'], 2, /unknown command "dance"/],
  [['check', '--loud'], 2, /--loud/],
  [['extract', '--locale', '../x'], 2, /a locale such as/],
  [['check', '.'], 1, /no catalogs/],
])('reasonlog %p exits with %i', async (args, code, output) => {
  const { status, stdout, stderr } = await command(args, { cwd: scratch() });
  expect([status, stdout + stderr]).toEqual([code, expect.stringMatching(output)]);
});

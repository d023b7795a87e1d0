import fs from 'node:fs';
import { entry, po } from '../support/catalogs';
import { entries, ids, texts } from '../support/extract';
import { read, scratch } from '../support/helpers';
import { COMPONENTS, SCRIPTS, wantedIn } from '../support/sources';
import { command } from './support';

const calls = (...names: string[]) => Object.fromEntries(names.map((name) => [name, `__('${name}')`]));
const live = (cwd: string, name = 'default/de.po') =>
  entries(cwd, name).flatMap(({ isObsolete, msgstr }) => (!isObsolete && msgstr[0]) || []);

/** A project after a first run, in which each translation is its msgid in capitals. */
async function translated(files: Record<string, string>, domain = 'default') {
  const cwd = scratch(files);
  await command(['extract', '--locale', 'de'], { cwd });
  const file = `${cwd}/messages/${domain}/de.po`;
  const filled = read(file).replace(/msgid "(.+)"\nmsgstr ""/g, (all, id) =>
    all.replace('""', `"${id.toUpperCase()}"`),
  );
  fs.writeFileSync(file, filled);
  return cwd;
}

describe('languages', () => {
  test.each(Object.entries({ ...COMPONENTS, ...SCRIPTS }))(
    '%s gives each message, on its line',
    async (name, source) => {
      const cwd = scratch({ 'texts.ts': texts('shop'), [name]: source.replaceAll('\n', '\r\n') });
      expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
      expect([fs.readdirSync(`${cwd}/messages`), ids(cwd, 'shop').sort()]).toEqual([
        ['shop'],
        wantedIn(source),
      ]);
      for (const { msgid, references, extracted } of entries(cwd, 'shop/shop.pot')) {
        expect(wantedIn(source.split('\n')[Number(references[0].split(':')[1]) - 1])).toContain(msgid);
        if (msgid === 'yes heading') expect(extracted).toEqual(['TRANSLATORS: a heading']);
      }
    },
  );

  test("Vue's Pug is read, and an Astro script for the browser has its own names", async () => {
    const cwd = scratch({
      'a.vue': `<template lang="pug">\n//- {{ __('no') }}\np(:title="__('title')") it's {{ __('text') }}\n</template>`,
      'b.astro': `---\nconst { __ } = textdomain('server');\n---\n<script>import { __ } from 'reasonlog'; __('browser')</script>{__('page')}`,
    });
    await command(['extract'], { cwd });
    expect([ids(cwd), ids(cwd, 'server')]).toEqual([['title', 'text', 'browser'], ['page']]);
  });

  test('a template gives the whole family, also where its engine runs inside an HTML comment', async () => {
    const cwd = scratch({
      'mail.ejs': `<!--[if mso]><%= loc('old') %><![endif]--> <!-- loc('no') --> <%# loc('no') %> <%= __n('a', 'b', n) %>`,
    });
    await command(['extract'], { cwd });
    expect(ids(cwd)).toEqual(['old', 'a|b']);
  });
});

describe('which files are read', () => {
  test("without a .gitignore, a folder's name counts only at the top of a package", async () => {
    const wanted = ['p/src/dist/a.js', 'src/commands/build/a.js'];
    const others = ['.cache/a.js', 'dist/a.js', 'p/coverage/a.js', 'src/node_modules/a.js', 'src/a.d.ts'];
    const cwd = scratch({ ...calls(...wanted, ...others), 'p/package.json': '{}' });
    await command(['extract'], { cwd });
    expect(ids(cwd)).toEqual(wanted);
  });

  test('a .gitignore decides instead, from above and from within, but not over what is named', async () => {
    const wanted = ['.storybook/a.js', 'build/a.js', 'src/keep.gen.js', 'src/out/a.js'];
    const cwd = scratch({
      ...calls(...wanted, 'out/a.js', 'src/a.gen.js', 'src/Local.js', 'node_modules/a.js', '.git/a.js'),
      '.gitignore': '\ufeff/out\r\n*.gen.js\r\n',
      'src/.gitignore': '!keep.gen.js\nLocal.js',
    });
    await command(['extract'], { cwd });
    expect(ids(cwd)).toEqual(wanted);
    await command(['extract', '.', '../out'], { cwd: `${cwd}/src` });
    expect(ids(`${cwd}/src`)).toEqual(['src/keep.gen.js', 'src/out/a.js', 'out/a.js']);
  });

  test('--exclude takes names, paths and wildcards, and lets their translations go', async () => {
    const cwd = await translated(calls('a.js', 'b/a.test.ts', 'b/c.js', 'c.js', 'd/e/f.js', 'g/vendor/a.js'));
    const patterns = ['*.{test,spec}.ts', './c.js', 'd/**', 'vendor'].flatMap((one) => ['--exclude', one]);
    expect(await command(['extract', '.', 'c.js', ...patterns], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(live(cwd)).toEqual(['A.JS', 'B/C.JS']);
  });

  test('a command without an extension is known by its first line', async () => {
    const cwd = scratch({ 'bin/shop': `#!/usr/bin/env node\n__('a')`, 'bin/run': `#!/bin/sh\n__('no')` });
    await command(['extract'], { cwd });
    expect(ids(cwd)).toEqual(['a']);
  });

  test('links are followed, each file is read once under its own name, and a loop ends', async () => {
    const cwd = scratch({
      'src/z.js': `__('own')`,
      'shared/deep/a.js': `import { t } from '../texts'; t('linked')`,
      'shared/texts.js': texts('default'),
    });
    const links = { 'a.js': 'z.js', linked: '../shared/deep', loop: '.', 'linked/back': '../../src' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${cwd}/src/${name}`);
    expect(await command(['extract', 'src'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(entries(cwd, 'default/default.pot').map((one) => one.references)).toEqual([
      ['src/z.js:1'],
      ['src/linked/a.js:1'],
    ]);
  });
});

describe('a file that is not read', () => {
  test('goes unmentioned if it cannot hold a message', async () => {
    const cwd = scratch({
      'a.js': `import { sum } from './sum'; sum('x'); __('a')`,
      '._a.js': Buffer.from('0005160700020000', 'hex'),
      'latin.js': Buffer.from('/* \xa9 */ var loc = 1;', 'latin1'),
      'sum.js': `export const sum = ${Array(20_000).fill("'a'").join('+')}`,
      'video.ts': Buffer.from('47400010ff00005f5f28', 'hex'),
      'broken.vue': '<template>',
      'page.mdx': '# Title',
    });
    fs.symlinkSync('me@laptop.123', `${cwd}/.#a.js`);
    expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(ids(cwd)).toEqual(['a']);
  });

  test.each([
    ['b.ts', `__('b');\nconst = ;`, /^b\.ts:2: Unexpected token \(not read\)\n$/],
    ['b.ts', `import { t } from './texts';\nt('b'`, /^b\.ts:2: /],
    ['b.js', Buffer.from(`__('b') // \xa9`, 'latin1'), /^b\.js:1: not valid utf-8/],
    ['b.svelte', `\n{__('b')`, /^b\.svelte:2: a \{ has no \}/],
  ])(
    '%s is named and keeps its entries as they are, while the rest goes on',
    async (name, broken, message) => {
      const cwd = await translated({
        'texts.js': texts('default'),
        'a.js': `__('both')`,
        [name]: `{__('b')}\n{__('both')}`,
        'c.js': `__('c'); __('gone')`,
      });
      const before = entries(cwd, 'default/de.po').slice(0, 3);
      fs.writeFileSync(`${cwd}/${name}`, broken);
      fs.writeFileSync(`${cwd}/c.js`, `__('c')`);
      expect(await command(['extract'], { cwd })).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(message),
        stdout: expect.stringContaining('1 translation turned obsolete, 1 file not read'),
      });
      expect(entries(cwd, 'default/de.po').filter((one) => !one.isObsolete)).toEqual(before);
      expect(ids(cwd)).toEqual(['both', 'b', 'c']);
    },
  );

  test('keeps the translations that have no reference, since they may be its own', async () => {
    const cwd = scratch({
      'a.js': `__('a')`,
      'b.mdx': `{__('b')}`,
      'messages/default/de.po': po(entry('b', 'B')),
    });
    expect(await command(['extract'], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('b.mdx: there is no reader'),
    });
    expect(live(cwd)).toEqual(['B']);
  });

  test('keeps its translations when it is left off the command line, and loses them when it is gone', async () => {
    const cwd = await translated({ 'src/a.js': `__('a')`, 'my views/b.njk': `{{ loc('b') }}` });
    expect((await command(['extract', 'src'], { cwd })).stderr).toMatch(
      /^warning: my views\/b\.njk: its translations are kept/,
    );
    expect(live(cwd)).toEqual(['B', 'A']);
    fs.rmSync(`${cwd}/my views`, { recursive: true });
    await command(['extract', 'src'], { cwd });
    expect(live(cwd)).toEqual(['A']);
  });

  test('may be a whole folder, behind a link that leads nowhere', async () => {
    const cwd = await translated(calls('a.js', 'shared/b.js'));
    fs.rmSync(`${cwd}/shared`, { recursive: true });
    fs.symlinkSync('unmounted', `${cwd}/shared`);
    expect((await command(['extract'], { cwd })).stderr).toContain('shared: the link leads nowhere');
    expect(live(cwd)).toEqual(['A.JS', 'SHARED/B.JS']);
  });

  test.each([
    ['is broken', 'texts.js', `${texts('shop')} const = ;`],
    [
      'is missing, and was a hook',
      'b.js',
      `import { use } from './use'; const { t, u } = use(); t('{b<x}'); u('c')`,
    ],
    ['computes its domain', 'texts.js', texts('shop').replace("'shop'", 'name')],
    ['is behind an unknown alias', 'b.js', `import { t, __ } from '@app/texts'; t('{b<x}'); __('c')`],
  ])('costs no translation of those that import it, if it %s', async (_, name, source) => {
    const cwd = await translated(
      {
        'texts.js': texts('shop'),
        'a.js': `textdomain('shop').__('a')`,
        'b.js': `import { t, __ } from './texts'; t('{b<x}'); __('c')`,
      },
      'shop',
    );
    fs.writeFileSync(`${cwd}/${name}`, source);
    expect((await command(['extract'], { cwd })).stderr).toContain('b.js: its translations are kept');
    expect([live(cwd, 'shop/de.po'), fs.readdirSync(`${cwd}/messages`)]).toEqual([
      ['A', '{B}', 'C'],
      ['shop'],
    ]);
  });
});

test.each([
  ['a parameter named asserts', 'a.ts', `function f(asserts): asserts is string { return __('a'); }`],
  ['decorators of both kinds', 'a.ts', `class A { @a ['b']() {} @c(__('a')).d e() {} }`],
  ['a decorated abstract default export', 'a.ts', `export default @a(__('a')) abstract class A {}`],
  [
    "dashes in Astro's script",
    'a.astro',
    "---\nconst b = `\n---\n`; // ---\n/*\n---\n*/ __('a');\n---\n<p>{b}</p>",
  ],
  ["Pug's backticks", 'a.vue', '<template lang="pug">\np(:title=`[\n  __("a")]`)\n</template>'],
])('a file with %s is read', async (_, name, text) => {
  const cwd = scratch({ [name]: text });
  expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(ids(cwd)).toEqual(['a']);
});

test('a .gitignore may be in UTF-16', async () => {
  const cwd = scratch({ 'a.js': `__('a')`, 'out/b.js': `__('b')` });
  fs.writeFileSync(`${cwd}/.gitignore`, '\ufeffout\r\n', 'utf16le');
  expect([(await command(['extract'], { cwd })).status, ids(cwd)]).toEqual([0, ['a']]);
});

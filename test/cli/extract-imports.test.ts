import fs from 'node:fs';
import { entries, ids, texts } from '../support/extract';
import { scratch } from '../support/helpers';
import { command } from './support';

const json = JSON.stringify;
const paths = (table: object, more = {}) => json({ compilerOptions: { paths: table }, ...more });
const [RIGHT, WRONG] = [texts('shop'), texts('wrong')];
const workspace = (manifest: object, files: Record<string, string>) => ({
  'package.json': json({ workspaces: ['libs/*'] }),
  'libs/i18n/package.json': json({ name: '@acme/i18n', ...manifest }),
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`libs/i18n/${name}`, text])),
});

async function expectTraced(cwd: string) {
  expect(await command(['extract', 'app/src/main.ts'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect([fs.readdirSync(`${cwd}/messages`), ids(cwd, 'shop')]).toEqual([['shop'], ['found']]);
}

test.each<[string, string, Record<string, string>]>([
  [
    'paths, by the longest pattern and its first target that exists',
    '@app/i18n/texts.js',
    {
      'app/tsconfig.json': `\ufeff{ // a comment\n "compilerOptions": { "paths": { "@app/*": ["./*"], /* more */ "@app/i18n/*": ["./none/*", "./words/*",], } } }`,
      'app/i18n/texts.ts': WRONG,
      'app/words/texts.ts': RIGHT,
    },
  ],
  [
    'baseUrl in jsconfig.json',
    'util',
    { 'app/jsconfig.json': json({ compilerOptions: { baseUrl: 'src' } }), 'app/src/util/index.js': RIGHT },
  ],
  [
    'extends, from the folder of the base, past one that is missing or circular',
    '~texts',
    {
      'app/tsconfig.json': json({ extends: ['@tsconfig/missing', '../config/base'] }),
      'config/base.json': paths({ '~texts': ['./texts.ts'] }, { extends: '../app/tsconfig.json' }),
      'config/texts.ts': RIGHT,
    },
  ],
  [
    'extends of a package, with ${configDir}',
    '@/texts',
    {
      'app/tsconfig.json': json({ extends: '@acme/config' }),
      'node_modules/@acme/config/package.json': '{}',
      'node_modules/@acme/config/tsconfig.json': paths({ '@/*': ['${configDir}/src/*'] }),
      'app/src/texts.ts': RIGHT,
    },
  ],
  [
    'the reference that includes the file',
    '@/texts',
    {
      'app/tsconfig.json': json({
        files: [],
        references: [{ path: './tools' }, { path: './tsconfig.app.json' }],
      }),
      'app/tools/tsconfig.json': paths({ '@/*': ['./*'] }),
      'app/tools/texts.ts': WRONG,
      'app/tsconfig.app.json': paths({ '@/*': ['./src/*'] }, { include: ['src/**/*.ts'] }),
      'app/src/texts.ts': RIGHT,
    },
  ],
  [
    "a package's imports, from its build to its source",
    '#i18n/texts',
    {
      'app/package.json': json({
        imports: { '#i18n/*': { types: './made/*.d.ts', default: './made/*.js' } },
      }),
      'app/tsconfig.json': json({ compilerOptions: { outDir: 'made', rootDir: 'code' } }),
      'app/made/texts.js': WRONG,
      'app/code/texts.ts': RIGHT,
    },
  ],
  [
    "a package's own name",
    'app/texts',
    { 'app/package.json': json({ name: 'app', exports: { './texts': './t.js' } }), 'app/t.js': RIGHT },
  ],
  [
    "SvelteKit's $lib",
    '$lib/texts.svelte',
    { 'app/package.json': '{}', 'app/src/lib/texts.svelte.ts': RIGHT },
  ],
  ["Vite's usual alias", '@/texts', { 'app/package.json': '{}', 'app/src/texts.js': RIGHT }],
  ["Nuxt's alias for its sources", '~/texts', { 'app/package.json': '{}', 'app/app/texts.ts': RIGHT }],
  ["Nuxt's shared folder", '#shared/texts', { 'app/package.json': '{}', 'app/shared/texts.ts': RIGHT }],
  [
    'a declared alias before a usual one',
    '@/texts',
    {
      'app/package.json': '{}',
      'app/tsconfig.json': paths({ '@/*': ['./own/*'] }),
      'app/own/texts.ts': RIGHT,
      'app/src/texts.ts': WRONG,
    },
  ],
  ["a component's exports", './A.svelte', { 'app/src/A.svelte': `<script module>${RIGHT}</script>` }],
  [
    'a workspace that is neither installed nor built',
    '@acme/i18n',
    workspace({ main: 'dist/cjs/index.js' }, { 'src/index.ts': RIGHT }),
  ],
  [
    'a workspace whose lib is its source',
    '@acme/i18n',
    workspace({ main: 'lib/index.js' }, { 'lib/index.js': RIGHT }),
  ],
  [
    "a workspace's exports",
    '@acme/i18n/shop',
    workspace(
      { exports: { '.': './a.js', './*': { import: './domains/*.mjs' } } },
      { 'a.js': WRONG, 'domains/shop.mts': RIGHT },
    ),
  ],
  [
    "pnpm's workspace",
    '@acme/i18n',
    {
      ...workspace({}, { 'index.js': RIGHT }),
      'package.json': '{}',
      'pnpm-workspace.yaml': `packages:\n  - '**'\n  - '!old/*'`,
      'old/a/package.json': json({ name: '@acme/i18n' }),
    },
  ],
  [
    'an installed package that depends on reasonlog',
    'words',
    {
      'node_modules/words/package.json': json({ peerDependencies: { reasonlog: '*' } }),
      'node_modules/words/index.js': RIGHT,
    },
  ],
  ['reasonlog/core', './texts', { 'app/src/texts.ts': RIGHT.replace('reasonlog', 'reasonlog/core') }],
  [
    'a file that passes all of reasonlog on',
    './all',
    { 'app/src/all.ts': `export * from 'reasonlog'; export * from './texts';`, 'app/src/texts.ts': RIGHT },
  ],
  [
    'a name from package.json',
    './texts',
    {
      'app/package.json': json({ name: 'shop' }),
      'app/src/texts.ts': `import own from '../package.json';\n${RIGHT.replace("'shop'", 'own.name')}`,
    },
  ],
  [
    'a name from an enum',
    './texts',
    { 'app/src/texts.ts': `enum Names { Shop = 'shop' }\n${RIGHT.replace("'shop'", 'Names.Shop')}` },
  ],
  [
    "CommonJS's default export, and bind()",
    './texts',
    {
      'app/src/texts.ts': `import shop from './shop.cjs'; export const t = shop.__.bind(shop);`,
      'app/src/shop.cjs': `module.exports = require('reasonlog').textdomain('shop');`,
    },
  ],
])('a call is traced through %s', async (_, specifier, files) => {
  await expectTraced(
    scratch({ ...files, 'app/src/main.ts': `import { t } from '${specifier}'; t('found');` }),
  );
});

test('a call is traced through what a function returns, unless its argument names the domain', async () => {
  const cwd = scratch({
    'texts.ts': `export function useTexts() { if (busy) return useTexts(); const { __ } = textdomain('shop'); return { t: __ }; }
      export const shop = () => textdomain('shop'), make = (name) => textdomain(name);
      export function loc(text) { return text; }`,
    'a.ts': `import { loc, make, shop, useTexts } from './texts';
      const { t } = useTexts(); t('hook'); shop().__('arrow'); make('other').__('made'); loc('wrapped');`,
  });
  expect(await command(['extract', '--domain', 'default'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect([ids(cwd, 'shop'), ids(cwd)]).toEqual([
    ['hook', 'arrow'],
    ['made', 'wrapped'],
  ]);
});

test('a call is traced through promises, and through wrappers that give what they are given', async () => {
  const cwd = scratch({
    'texts.ts': RIGHT,
    'a.ts': `const NAMES = Object.freeze({ shop: 'shop' });
      const get = cache(async () => textdomain(NAMES.shop));
      (await get()).__('cache');
      useMemo(() => textdomain('shop'), []).__('memo');
      const [, { t }] = await Promise.all([other(), import('./texts')]); t('all');
      import('./texts').then(({ t: translate }) => translate('then'));`,
  });
  expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(ids(cwd, 'shop')).toEqual(['cache', 'memo', 'all', 'then']);
});

test('a call is traced through what Nuxt imports by itself', async () => {
  const cwd = scratch({
    'package.json': '{}',
    'nuxt.config.ts': '',
    'app/utils/texts.ts': RIGHT,
    'app/composables/use-shop.ts': `export default () => textdomain('shop');`,
    'app/pages/a.vue': `<script setup>const { __: say } = useShop()</script>
      <template>{{ t('util') }} {{ say('composable') }}</template>`,
    'app/pages/b.ts': `import { t } from '#imports'; t('named');`,
    'server/utils/texts.ts': texts('api'),
    'server/api/c.ts': `t('server');`,
  });
  expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect([ids(cwd, 'shop'), ids(cwd, 'api')]).toEqual([['util', 'composable', 'named'], ['server']]);
});

test('calls that cannot be traced get a warning where nothing else has the default domain', async () => {
  const cwd = scratch({ 'a.js': `textdomain('shop').__('a');\nconst show = ({ __ }) => __('b') + __('c');` });
  expect(await command(['extract'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^a\.js:2: warning: this call and 1 more .* --domain .* shop\n$/),
  });
  expect((await command(['extract', '--domain', 'default'], { cwd })).stderr).toBe('');
});

test("a call is traced through a Vue component's options", async () => {
  const cwd = scratch({
    'a.vue': `<template>{{ $t('method') }} {{ t('setup') }} {{ shop.__('data') }} {{ loc('global') }}</template>
      <script>export default defineComponent({
        methods: { loc, $t: textdomain('shop').__, save() { this.$t('this'); } },
        setup() { const { __x: t } = textdomain('shop'); return { t }; },
        data: () => ({ shop: textdomain('shop') }),
      })</script>`,
  });
  expect(await command(['extract', '--domain', 'default'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect([ids(cwd, 'shop'), ids(cwd)]).toEqual([['method', 'setup', 'data', 'this'], ['global']]);
});

test('a call is traced through a package that is linked into node_modules', async () => {
  const cwd = scratch({
    'app/src/main.ts': `import { t } from 'words'; t('found');`,
    'app/node_modules/.keep': '',
    'words/package.json': json({ exports: './texts.ts' }),
    'words/texts.ts': RIGHT,
  });
  fs.symlinkSync('../../words', `${cwd}/app/node_modules/words`);
  await expectTraced(cwd);
});

test("a bundler's alias goes to --domain, another package's function nowhere, and a broken tsconfig is named", async () => {
  const cwd = scratch({
    'a.ts': `import { __ } from '@/texts'; import { __n } from 'other';\n__('ours'); __n('not', 'ours', 1);`,
    'node_modules/other/package.json': '{}',
    'tsconfig.json': '{',
  });
  expect(await command(['extract', '--domain', 'shop'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      /^warning: .* tsconfig\.json: .*\na\.ts:2: warning: __n\(\) does not come from reasonlog.*\n$/,
    ),
  });
  expect(ids(cwd, 'shop')).toEqual(['ours']);
});

test.each([
  'function go(options) { options = { tries: 3, ...options }; options.done(); }',
  'class Box { set(more) { this.state = { ...this.state, ...more }; this.state.rows.sort(); } }',
  'function settings(node) { return { ...settings(node.parent) }; } settings(start).apply();',
  'let a = { ...b }, b = { ...a.c }; a.go();',
  'let node = { next: node.next }; node.next();',
  'let list = [list[0]]; list[0]();',
  'const all = { ...all }; defineErrors(all);',
])('a value that is defined by itself is no trouble: %s', async (code) => {
  const cwd = scratch({ 'a.js': `${code} __('found');` });
  expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(ids(cwd)).toEqual(['found']);
});

describe('defineErrors', () => {
  test('gives its messages and hints, each on its line and in its domain', async () => {
    const cwd = scratch({
      'a.ts': `import { defineErrors as define, textdomain } from 'reasonlog';
        define({
          // TRANSLATORS: a disc
          NO_CD: { message: 'no CD {id}', httpStatus: 404,
            hint: 'list them', link: 'https://shop.example' },
        } as const);
        textdomain('shop').defineErrors({ 409: { message: 'sold ' + 'out' } });`,
    });
    expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(entries(cwd, 'default/default.pot')).toMatchObject([
      { msgid: 'no CD {id}', references: ['a.ts:4'], extracted: ['TRANSLATORS: a disc'] },
      { msgid: 'list them', references: ['a.ts:5'], extracted: [] },
    ]);
    expect(ids(cwd, 'shop')).toEqual(['sold out']);
  });

  test('is followed through constants, spreads and imports', async () => {
    const cwd = scratch({
      'common.ts': `export const COMMON = { GONE: { message: 'gone' } }, RETRY = { hint: 'try again' };`,
      'a.ts': `import { COMMON, RETRY } from './common'; enum Code { Busy = 'BUSY' }
        const { defineErrors } = textdomain('shop'), all = { ...COMMON, [Code.Busy]: { ...RETRY, message: 'busy' } };
        defineErrors(all);`,
    });
    expect(await command(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(ids(cwd, 'shop')).toEqual(['gone', 'busy', 'try again']);
  });

  test("names what is computed, and leaves another package's function of that name alone", async () => {
    const cwd = scratch({
      'a.js': `import { defineErrors } from 'reasonlog'; defineErrors({ A: { message: 'a', hint: make() }, ...more() });`,
      'b.js': `import { defineErrors } from 'other'; defineErrors({ B: { message: 'b' } });`,
      'node_modules/other/package.json': '{}',
    });
    const { stderr } = await command(['extract'], { cwd });
    expect(stderr).toMatch(/^a\.js:1: warning: the hint of A in .*\na\.js:1: warning: a definition in .*\n$/);
    expect(ids(cwd)).toEqual(['a']);
  });
});

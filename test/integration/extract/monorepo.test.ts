import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { textdomain } from '../../../src/index';
import { ids } from '../../support/extract';
import { cli, node, read, scratch } from '../../support/helpers';

const json = JSON.stringify;
const TERMS = 'Records are sent within three working days, and you may return any that is still sealed.';

const MONOREPO = {
  '.gitignore': 'node_modules\ndist\n',
  'package.json': json({ private: true, workspaces: ['apps/*', 'packages/*'] }),
  'tsconfig.base.json': json({ compilerOptions: { paths: { '@app/*': ['./apps/web/src/*'] } } }),

  'packages/texts/package.json': json({ name: '@acme/texts', exports: { '.': './dist/index.js' } }),
  'packages/texts/src/index.ts': `import { textdomain } from 'reasonlog/core';
export const { __, __n, __mf, __x: t } = textdomain('@acme/shop');`,
  'packages/texts/dist/index.js': `__('stale');`,

  'apps/web/package.json': json({ name: '@acme/web', imports: { '#admin': './src/admin.ts' } }),
  'apps/web/tsconfig.json': json({ extends: '../../tsconfig.base.json' }),
  'apps/web/src/texts.ts': `export * from '@acme/texts';`,
  'apps/web/src/admin.ts': `import { textdomain } from 'reasonlog';\nexport default textdomain('admin');`,
  'apps/web/src/build/stock.ts': `import admin from '#admin';
import { __mf } from '@app/texts';
export const left = (n: number) => [__mf('{$n :number} left', { n }), admin.__('Stock')];`,
  'apps/web/src/Cart.vue': `<script setup lang="ts">
import { __n, t } from '@app/texts';
defineProps<{ count: number; name: string }>();
</script>

<template>
  <!-- TRANSLATORS: the name is the customer's -->
  <h1 :title="t('Cart of {name}', { name })">{{ __n('One record', '{_count} records', count) }}</h1>
</template>`,
  'apps/web/src/Terms.svelte': `<script>
  import { __ } from '@acme/texts';
  let { isOpen } = $props();
</script>

{#if isOpen}<p>{__('${TERMS}')}</p>{/if}`,
};

const GERMAN = {
  'Cart of {name}': 'Warenkorb von {name}',
  'One record': 'Eine Platte',
  '{_count} records': '{_count} Platten',
  '{$n :number} left': 'noch {$n :number}',
  [TERMS]: 'Platten werden binnen drei Werktagen verschickt; versiegelte können Sie jederzeit zurückgeben.',
  Stock: 'Bestand',
};

/** As in a text editor: a comment on top, and each translation on one line however long it is. */
function translate(text: string) {
  const blocks = text.split('\n\n').map((block) => {
    const sources = [...block.replaceAll('"\n"', '').matchAll(/^msgid\w* "(.+)"$/gm)];
    return block.replace(/^(msgstr\S*) ""$/gm, (all, keyword) =>
      sources.length > 0 ? `${keyword} "${GERMAN[sources.shift()![1]]}"` : all,
    );
  });
  return `# German texts\n#\n${blocks.join('\n\n')}`;
}

test('a monorepo goes through extract, a translator, msgmerge and check, and a second extract changes no line', () => {
  const cwd = scratch(MONOREPO);
  for (const name of ['Cart.vue', 'Terms.svelte'])
    expect(node([`${__dirname}/compile.mjs`, `${cwd}/apps/web/src/${name}`]).status).toBe(0);

  expect(cli(['extract', '--locale', 'de'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect([fs.readdirSync(`${cwd}/messages`), ids(cwd, '@acme/shop'), ids(cwd, 'admin')]).toEqual([
    ['@acme', 'admin'],
    ['Cart of {name}', 'One record|{_count} records', TERMS, '{$n :number} left'],
    ['Stock'],
  ]);
  expect(cli(['check', '--strict'], { cwd }).status).toBe(1);

  const pairs = [
    ['@acme/shop/de.po', '@acme/shop/shop.pot'],
    ['admin/de.po', 'admin/admin.pot'],
  ].map((pair) => pair.map((name) => `${cwd}/messages/${name}`));
  for (const [catalog, template] of pairs) {
    fs.writeFileSync(catalog, translate(read(catalog)));
    execFileSync('msgmerge', ['-q', '-o', catalog, catalog, template]);
  }
  expect(cli(['check', '--strict'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/shop\/de\.po: 4 translated.*\n.*admin\/de\.po: 1 translated/),
  });

  const before = pairs.flat().map(read);
  expect(cli(['extract'], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^(unchanged .*\n){4}$/),
  });
  expect(pairs.flat().map(read)).toEqual(before);

  const { __, __n } = textdomain('@acme/shop', { lexicon: `${cwd}/messages` });
  expect(
    [__(TERMS), __n('One record', '{_count} records', 3)].map((message) => message.toString('de')),
  ).toEqual([GERMAN[TERMS], '3 Platten']);
});

// Sources that import the domain `shop` from ./texts. In each, the messages are the texts that start with "yes".
// The integration tests hold them against each language's own compiler.

export const COMPONENTS = {
  'Setup.vue': `<!-- <script>__('no')</script> -->
<template>
  <!-- TRANSLATORS: a heading -->
  <h1 :title="t('yes title')" title2="t('no')" @click="count++; say(t('yes handler'))">{{ t('yes heading') }}</h1>
  <p>It's t('no') {{ a < b ? __("yes <b>less</b>") : __(\`yes more\`) }}</p>
  <!-- {{ t('no') }} -->
  <template v-if="a > b && t('yes if')"><input :placeholder="t(&quot;yes caf&eacute; &amp; bar&quot;)"></template>
  <li v-for="({ id }, index) in [t('yes for')]" :key="id" v-text='t("yes text")' />
  <div v-pre><div>{{ t('no') }}</div>{{ t('no') }}</div>
  <List #item="{ label = t('yes slot') }" :[name]="{ a: t('yes object') }" :bare=a>
    {{ (label as string) +
       t('yes second line') }}
  </List>
</template>
<script lang="ts">
export default { name: t('yes options') };
</script>
<script setup lang="ts" generic="T extends Array<string>">
import { __, t } from './texts';
const text = <string>t('yes <template> in a script');
</script>
<style>p::after { content: "{{ t('no') }}" }</style>
<docs>t('no')</docs>`,

  'Jsx.vue': `<script lang="tsx">
import { t } from './texts';
export default () => <p title={t('yes tsx')}>it's</p>;
</script>`,

  'Page.svelte': `<script module lang="ts">
  import { t } from './texts';
  export const title: string = t('yes module');
</script>
<script lang="ts" generics="T extends Array<string>">
  import { loc } from './texts';
  let { list, load, name = t('yes prop') } = $props();
</script>
<svelte:head><script type="application/ld+json">{"a": "t('no')"}</script></svelte:head>
<!-- TRANSLATORS: a heading -->
<h1 title="It's {t('yes title')}" {...{ id: t('yes spread') }}>{t('yes heading')}</h1>
<!-- {t('no')} --> t('no')
{#if /[}']/.test(name) && t('yes if')}
  {@const label = t('yes const')}
  {@html t('yes <style> and }')} {label}
{:else if name!.length / 2 > loc('yes else / if').length}
  {\`\${t('yes template')} }\`}
{/if}
{#each [t('yes save as draft')] as loc (loc.length)}{loc}{:else}{t('yes empty')}{/each}
{#each list as { a = t('yes default') }, index (a)}{a}{index}{/each}
{#await load(t('yes now then')) then { b }}{b}{/await}
{#await load()}{t('yes waiting')}{:then { c = t('yes then') }}{c}{:catch}!{/await}
{#snippet row(text: string = t('yes snippet'))}{text}{/snippet}
{@render row(t('yes render'))}
<button onclick={() => {
  // it's a } in a comment
  alert(t('yes handler'));
}}>{#key t('yes key')}x{/key}</button>
<style>h1 { content: "t('no')" }</style>`,

  'Page.astro': `---
import { t } from './texts';
const title: string = t('yes front');
if (!title) return Astro.redirect('/');
---
<!doctype html>
<!-- TRANSLATORS: a heading -->
<h1 title={t('yes title')} lang="{t('no')}" id=\`a\${t('yes template')}\`>{t('yes heading')}</h1>
<!-- {t('no')} --> It's t('no') {/* t('no') */}
<ul>{list.map((item) => (
  <li class="a" {...{ id: t('yes spread') }}>it's<br>{item.n < 2 ? t('yes one') : <b>{t('yes many')}</b>}</li>
  <li>{t('yes sibling')}</li>
))}</ul>
{open && <><input value={t('yes void')}> don't</>}
<pre is:raw>{t('no')}</pre>
<style>h1 { content: "t('no')" }</style>`,
};

export const SCRIPTS = {
  'modern.ts': `import { t } from './texts';
import defer * as later from './texts';
import data from './data.json' with { type: 'json' };
import type Texts = require('./texts');
export type * as Types from './texts';
declare global { interface Window { a?: 1 } }
declare module 'other' { export function f(): void; const a: 1; }
export @mark(t('yes after export')) class A<const in out T> {
  @marks.all!.one accessor a = t('yes accessor');
  @mark<string>() static async *#b(): AsyncGenerator<this> {}
  @(marks['x']) c?<U>(): void;
  static { t('yes static'); }
  declare readonly d: \`a\${string}\`;
  [key: string]: unknown;
}
@mark export default abstract class B { abstract accessor a: 1; constructor(@inject(t('yes parameter')) private b: 1) {} }
@marks.a().b declare class C {}
namespace N.M { export const enum E { A = 1 << 2, ['b'] = 1 } }
await using file = open(t('yes using'));
for (using x of [t('yes loop')]) later.t('yes deferred');
await import.defer('./texts');
const a = <string>t('yes cast'), b = <T>(x: T) => x, c = b<string>, d = { a } satisfies object;
t<'yes generic'>('yes generic'); t?.('yes optional'); t!('yes sure');
const e = a ? (b): string => t('yes arrow') : c, f = /[\\p{L}--[a-z]]/v, g = /(?i:a)/, h = 1_000n;
type U<T> = T extends [infer V extends string, ...rest: unknown[]] ? { -readonly [K in V as \`a\${K}\`]-?: 1 } : never;
let i: import('./texts', { with: { 'resolution-mode': 'import' } }).X, j!: unique symbol, k: abstract new () => 1;
export { a as 'a name' };`,

  'legacy.cts': `#!/usr/bin/env node
import texts = require('./texts');
import say = texts.t;
import data from './data.json' assert { type: 'json' };
module Old { export const { t } = texts; }
class A { @lazy() [key] = say('yes computed'); }
Old.t('yes namespace');
export = A;`,

  'view.tsx': `import { t } from './texts';
const a = <T,>(x: T) => <List<T> a:b="c" {...x} title={t('yes jsx')}>it's {/* t('no') */}</List>;`,

  'plain.js': `const { t } = require('./texts');
with (Math) var octal = 010 + t('yes sloppy'), await = 1;
@mark class A { a = <b>{t('yes decorated')}</b> }
return;`,
};

export const wantedIn = (source: string) =>
  [
    ...new Set(
      source
        .replaceAll('&quot;', '"')
        .replace('&eacute; &amp;', 'é &')
        .match(/(?<=['"`])yes[^'"`]*/g),
    ),
  ].sort();

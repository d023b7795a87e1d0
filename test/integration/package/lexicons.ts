import fs from 'node:fs';
import { read, ROOT } from '../../support/helpers';

const pages = ['README.md', ...fs.readdirSync(`${ROOT}/docs`).map((name) => `docs/${name}`)];
const code = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => read(`${ROOT}/${page}`).match(/^```[jt]s\n[^]*?^```/gm) ?? []);

/** Each way in which the manual's code names a folder of catalogs. */
export const FORMS = [
  ...new Set(
    code.flatMap((block) =>
      [...block.matchAll(/\blexicon(?::| =) (.*?)(?: }\)+)?[,;]?(?: \/\/.*)?$/gm)].map(([, form]) => form),
    ),
  ),
];

/** A module beside `messages` whose `translations()` gives, for each form, a word in Polish. */
export const LEXICONS = `
  import path, { dirname, join } from 'node:path';
  import { fileURLToPath } from 'node:url';
  import { textdomain } from 'reasonlog';
  export const translations = () => ({ ${FORMS.map(
    (form) =>
      `${JSON.stringify(form)}: textdomain('shop', { lexicon: ${form} }).__p('door', 'open').toString('pl')`,
  )} });`;

export const TRANSLATED = Object.fromEntries(FORMS.map((form) => [form, 'otwarte']));

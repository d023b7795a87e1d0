import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { blocksOf, PAGES } from '../support/docs';
import { read, ROOT } from '../support/helpers';

/** The anchors that GitHub makes of a page's headings. */
const anchorsOf = (file: string) =>
  [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = [...read(`${ROOT}/${page}`).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].filter(
    ([, name, anchor]) => {
      const file = name ? path.resolve(ROOT, path.dirname(page), name) : `${ROOT}/${page}`;
      return !fs.existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README links to every page', () => {
  const readme = read(`${ROOT}/README.md`);
  expect(PAGES.filter((page) => page !== 'README.md' && !readme.includes(`](${page})`))).toEqual([]);
});

// In a default project, tsx turns an example into CommonJS, which cannot have a top-level await.
test.each(PAGES)('the TypeScript of %s can be turned into CommonJS', (page) => {
  for (const { code } of blocksOf(page).filter(({ language }) => language === 'ts'))
    expect(() => transformSync(code, { loader: 'ts', format: 'cjs' })).not.toThrow();
});

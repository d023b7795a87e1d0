import fs from 'node:fs';
import path from 'node:path';
import { typeErrors } from '../support/compile';
import { blocksOf, PAGES } from '../support/docs';
import { read, ROOT } from '../support/helpers';

test('the TypeScript examples compile', () => {
  const examples = PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, code }, index) =>
      language === 'ts' ? [[`${path.basename(page)}-${index}.mts`, code]] : [],
    ),
  );
  expect(examples.length).toBeGreaterThan(30);
  expect(typeErrors(Object.fromEntries(examples))).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = [...read(`${ROOT}/${page}`).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].filter(
    ([, name, anchor]) => {
      const file = name ? path.resolve(ROOT, path.dirname(page), name) : `${ROOT}/${page}`;
      return (
        !fs.existsSync(file) ||
        (anchor && !new RegExp(`^#+ ${anchor.replaceAll('-', '.')}$`, 'im').test(read(file)))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

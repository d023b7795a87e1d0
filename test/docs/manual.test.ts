import fs from 'node:fs';
import path from 'node:path';
import { PAGES } from '../support/docs';
import { read, ROOT } from '../support/helpers';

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

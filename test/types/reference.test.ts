import fs from 'node:fs';
import { node, read, ROOT, scratch } from '../support/helpers';

const pagesIn = (folder: string) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, read(`${folder}/${name}`)]));

test('docs/api is what `npm run docs` makes of the doc comments', () => {
  const out = `${scratch()}/api`;
  const { status, stderr } = node([`${ROOT}/node_modules/typedoc/bin/typedoc`, '--out', out], { cwd: ROOT });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(pagesIn(`${ROOT}/docs/api`)).toEqual(pagesIn(out));
});

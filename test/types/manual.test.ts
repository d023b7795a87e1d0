import path from 'node:path';
import { typeErrors } from '../support/compile';
import { blocksOf, PAGES } from '../support/docs';

test('the TypeScript examples compile', () => {
  const examples = PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, code }, index) =>
      language === 'ts' ? [[`${path.basename(page)}-${index}.mts`, code]] : [],
    ),
  );
  expect(examples.length).toBeGreaterThan(30);
  expect(typeErrors(Object.fromEntries(examples))).toEqual([]);
});

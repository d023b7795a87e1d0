import { typeErrors } from '../support/compile';
import { examplesOf, PAGES } from '../support/docs';

test('the TypeScript examples compile', () => {
  const examples = PAGES.flatMap(examplesOf);
  expect(examples.length).toBeGreaterThan(30);
  expect(typeErrors(Object.fromEntries(examples))).toEqual([]);
});

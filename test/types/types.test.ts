import fs from 'node:fs';
import path from 'node:path';
import { typeErrors } from '../support/compile';

test('the type checks compile, and each expected error is one', () => {
  const names = fs.readdirSync(__dirname).filter((name) => name.endsWith('.check.ts'));
  const sources = Object.fromEntries(
    names.map((name) => [name, fs.readFileSync(path.join(__dirname, name), 'utf8')]),
  );
  expect(typeErrors({ ...sources, 'wrong.ts': 'export const a: string = 1;' })).toEqual([
    expect.stringContaining('wrong.ts'),
  ]);
});

import fs from 'node:fs';
import { read, ROOT, run } from '../support/helpers';

const built = fs.readdirSync(`${ROOT}/dist`).filter((name) => name.endsWith('.js'));

test('the package holds each module once', () => {
  const modules = built.flatMap(
    (name) => read(`${ROOT}/dist/${name}`).match(/^\/\/ (src|adapters)\/.*\.ts$/gm) ?? [],
  );
  const homes = built.flatMap((name) => [
    ...new Set(read(`${ROOT}/dist/${name}`).match(/^\/\/ (src|adapters)\/.*\.ts$/gm)),
  ]);
  expect(homes.length).toBeGreaterThan(100);
  expect(homes.sort()).toEqual([...new Set(modules)].sort());
});

test('a first report to the console and to a JSON file loads three files, and no package', () => {
  const { stdout } = run(`
    dispatchers.open('log', { type: 'file', to: __filename + '.log', format: 'json' });
    report.notice('saved {id}', { id: 1 });
    console.log(Object.keys(require.cache).slice(1).map((file) => require('path').basename(file)).sort().join());`);
  expect(stdout).toBe('core-code.js,index-code.js,index.js\n');
});

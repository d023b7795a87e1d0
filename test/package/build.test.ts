import fs from 'node:fs';
import path from 'node:path';
import { read, ROOT, run } from '../support/helpers';

const built = fs.readdirSync(`${ROOT}/dist`).filter((name) => name.endsWith('.js'));

test('the package holds each module once', () => {
  const homes = built.flatMap((name) => [
    ...new Set(read(`${ROOT}/dist/${name}`).match(/^\/\/ (src|adapters)\/.*\.ts$/gm)),
  ]);
  expect(homes.length).toBeGreaterThan(100);
  expect(homes).toEqual([...new Set(homes)]);
  // The two minified files do not name their modules.
  const holding = (start: string) => built.filter((name) => read(`${ROOT}/dist/${name}`).includes(start));
  expect([holding('function shared('), holding('function isHeldFor(')]).toEqual([
    ['core-code.js'],
    ['index-code.js'],
  ]);
});

test('a first report to the console and to a JSON file loads no package, and no other back-end or format', () => {
  const { stdout } = run(`
    dispatchers.open('log', { type: 'file', to: __filename + '.log', format: 'json' });
    report.notice('saved {id}', { id: 1 });
    console.log(Object.keys(require.cache).slice(1).map((file) => file.slice(${ROOT.length})).join(' '));`);
  const needed =
    /^\/dist\/(index|(index|core)-code|dispatch-registry-\w+|format-(others|json|fields|levels|pieces)\b.*)\.js$/;
  expect(stdout).toContain('/dist/core-code.js');
  expect(
    stdout
      .trim()
      .split(' ')
      .filter((file) => !needed.test(file)),
  ).toEqual([]);
});

test('the line that Node prints for a wrong option is short, and the stack has names', () => {
  const { stderr } = run(`dispatchers.open('log', { type: 'file', too: 'x' });`);
  expect(stderr).toMatch(/^TypeError: .*unknown option "too".*\n +at checkOptions /m);
  expect(stderr.length).toBeLessThan(3_000);
});

test('no string goes on in the next line, where Rollup would indent it', () => {
  const files = fs.readdirSync(`${ROOT}/dist`, { recursive: true, encoding: 'utf8' });
  expect(files).toContain(path.join('vendor', 'yaml.js'));
  expect(
    files.filter((name) => name.endsWith('.js') && read(`${ROOT}/dist/${name}`).includes('\\\n')),
  ).toEqual([]);
});

test('each package that is taken in ships its licence, and the manual names it', () => {
  const { devDependencies } = JSON.parse(read(`${ROOT}/package.json`));
  const licences = read(`${ROOT}/dist/vendor/LICENSES.txt`).split('\n\n----\n\n');
  const taken = licences.map((text) => text.split(' ')[0]).filter((name) => name in devDependencies);
  const named = /LICENSES\.txt`: ([^]*?)\. /.exec(read(`${ROOT}/docs/runtimes.md`))![1].split(/,\s|\sand\s/);
  expect(taken.sort()).toEqual(named);
  expect(licences.filter((text) => !/copyright/i.test(text))).toEqual([]);
});

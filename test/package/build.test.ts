import fs from 'node:fs';
import { read, ROOT, run } from '../support/helpers';

const built = fs.readdirSync(`${ROOT}/dist`).filter((name) => name.endsWith('.js'));

test("Node's files hold each module once", () => {
  const homes = built.flatMap((name) => [
    ...new Set(read(`${ROOT}/dist/${name}`).match(/^\/\/ (src|adapters)\/.*\.ts$/gm)),
  ]);
  expect(homes.length).toBeGreaterThan(100);
  expect(homes).toEqual([...new Set(homes)]);
});

test('a first report to the console and to a JSON file loads no package, and no other back-end', () => {
  const { stdout } = run(`
    dispatchers.open('log', { type: 'file', to: __filename + '.log', format: 'json' });
    report.notice('saved {id}', { id: 1 });
    console.log(Object.keys(require.cache).slice(1).map((file) => file.slice(${ROOT.length})).join(' '));`);
  expect(stdout.trim().split(' ').sort()).toEqual([
    '/dist/index.js',
    '/dist/shared-core.js',
    '/dist/shared-node.js',
  ]);
});

test('a format that is first loaded after the module cache was cleared still announces trouble once', () => {
  const { stderr } = run(`
    for (const file in require.cache) delete require.cache[file];
    dispatchers.open('default', { type: 'console', format: 'logfmt' });
    for (const id of [1, 2]) report.notice('saved', { id, get size() { throw new Error('gone'); } });`);
  expect(stderr.match(/^.*getter.*$/gm)).toEqual([expect.stringContaining('reason=ALERT')]);
});

test("the library's own texts stay in English while the code that translates them cannot be read", () => {
  const { stdout } = run(`
    const { readFileSync } = fs;
    const message = textdomain('reasonlog').__('The input is not valid');
    fs.readFileSync = () => { throw new Error('EMFILE'); };
    const before = message.toString('de');
    fs.readFileSync = readFileSync;
    console.log(before, '/', message.toString('de'));`);
  expect(stdout).toBe('The input is not valid / Die Eingabe ist ungültig\n');
});

test('the line that Node prints for a wrong option is the source, and the stack has names', () => {
  const { stderr } = run(`dispatchers.open('log', { type: 'file', too: 'x' });`);
  expect(stderr).toMatch(/^\s*if \(!check\) throw new TypeError\(/m);
  expect(stderr).toMatch(/^TypeError: .*unknown option "too".*\n +at checkOptions /m);
  expect(stderr.length).toBeLessThan(3_000);
});

test('what bundlers get is ES modules throughout, which load as they are', () => {
  const { stdout, stderr } =
    run(`import(${JSON.stringify(`file://${ROOT}/dist/esm/core.mjs`)}).then(({ __x, __mf }) =>
    console.log(__x('{n%.1f} {d DATE}', { n: 1, d: 0 }) + __mf(' {$n}', { n: 2 })))`);
  expect(stderr).toBe('');
  expect(stdout).toBe('1.0 1970-01-01 2\n');
});

test("what bundlers get adds nothing to a page's window, also when it formats a number", () => {
  const { stdout } = run(`globalThis.window = {};
    import(${JSON.stringify(`file://${ROOT}/dist/esm/core.mjs`)}).then(({ __x }) =>
      console.log(String(__x('{n%.1f}', { n: 1 })), Object.keys(window)))`);
  expect(stdout).toBe('1.0 []\n');
});

test.each(['web', 'express', 'fastify', 'redis', 'otel'])(
  'the refusal of reasonlog/%s has the names of the real thing',
  (name) => {
    const names = /export let (.*);/.exec(read(`${ROOT}/dist/esm/needs-node/${name}.mjs`))![1].split(', ');
    const { stdout } = run(
      `console.log(Object.keys(require(${JSON.stringify(`${ROOT}/dist/${name}.js`)})).join())`,
    );
    expect(names.sort()).toEqual(stdout.trim().split(',').sort());
  },
);

describe('the packages that are built in', () => {
  const licences = ['vendor', 'esm'].flatMap((folder) =>
    read(`${ROOT}/dist/${folder}/LICENSES.txt`).split('\n\n----\n\n'),
  );

  test('ship their licences', () => {
    expect(licences.filter((text) => !/copyright/i.test(text))).toEqual([]);
  });

  test('are named in the manual', () => {
    const { devDependencies } = JSON.parse(read(`${ROOT}/package.json`));
    const taken = licences.map((text) => text.split(' ')[0]).filter((name) => name in devDependencies);
    const named = /LICENSES\.txt`: ([^]*?)\. /
      .exec(read(`${ROOT}/docs/runtimes.md`))![1]
      .split(/,\s|\sand\s/);
    expect([...new Set(taken)].sort()).toEqual(named);
  });
});

// What needs the built command in a process of its own, or takes seconds.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { dispatchers, report } from '../../../src/index';
import { entry, po } from '../../support/catalogs';
import { ids } from '../../support/extract';
import { cli, collect, launch, node, read, ROOT, run, scratch, sleep, until } from '../../support/helpers';

const FIXTURE = `${ROOT}/test/fixtures/log-v1.jsonl`;
const GERMAN = { 'messages/shop/de.po': po(entry('a', 'A')) };

test.each([
  [['--version'], 0, /^\d+\.\d+\.\d+\n$/],
  [['extract', '--loud'], 2, /--loud/],
  [['extract', 'none'], 1, /ENOENT/],
])('reasonlog %p exits with %i', (args, code, output) => {
  const { status, stdout, stderr } = cli(args, { cwd: scratch() });
  expect(status).toBe(code);
  expect(stdout + stderr).toMatch(output);
});

test('extract reads programs that nest thousands deep', () => {
  const many = (count: number, part: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => part(n)).join('');
  const programs = {
    aliases: `const a0 = {};${many(10_000, (n) => `const a${n + 1} = { ...a${n} };`)} a10000.go();`,
    assignments: `let a;${many(20_000, (n) => `a = b${n};`)} a();`,
    branches: `${many(10_000, (n) => `if (a === ${n}) b(); else `)} c();`,
    calls: `a${'.b()'.repeat(3_000)};`,
    lists: `a = ${'['.repeat(3_000)}${']'.repeat(3_000)};`,
    sum: `a = ${"'a' + ".repeat(50_000)} b;`,
  };
  const cwd = scratch(
    Object.fromEntries(
      Object.entries(programs).map(([name, code]) => [`${name}.js`, `${code} __('${name}');`]),
    ),
  );
  expect(cli(['extract'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(ids(cwd)).toEqual(Object.keys(programs));
});

test('strict TypeScript takes the module, as source and through its declarations', () => {
  const cwd = scratch({
    ...GERMAN,
    'main.mts': `import { textdomain } from 'reasonlog';
      import { translator as a } from './a.mjs';
      import { translator as b } from './b.mjs';
      for (const translator of [a, b]) textdomain('shop', { translator });
      // @ts-expect-error
      a(1);
      // @ts-expect-error
      b(1);`,
  });
  fs.mkdirSync(`${cwd}/node_modules`);
  fs.symlinkSync(ROOT, `${cwd}/node_modules/reasonlog`);
  for (const name of ['a.mjs', 'b.mts']) cli(['compile', '-o', name], { cwd });
  const flags = '--strict --noUnusedLocals --noEmit --skipLibCheck --module nodenext main.mts'.split(' ');
  const { status, stdout } = node([`${ROOT}/node_modules/typescript/bin/tsc`, ...flags], { cwd });
  expect([status, stdout]).toEqual([0, '']);
});

test('a log much larger than the heap streams through', () => {
  const cwd = scratch({ 'big.gz': gzipSync(read(FIXTURE).repeat(80_000)) });
  expect(cli(['view', '--summary', 'big.gz'], { cwd, flags: ['--max-old-space-size=24'] }).stdout).toMatch(
    /80000 +panic/,
  );
});

test('--follow misses nothing through quick rotations and truncation', async () => {
  const to = `${scratch()}/app.log`;
  dispatchers.open('log', { type: 'file', to, format: 'json', rotate: { size: 1000 } });
  report.notice('0');
  const { output } = launch(process.execPath, [`${ROOT}/dist/cli.js`, 'view', '--follow', to]);
  await until(() => output.stdout);
  for (let n = 1; n < 100; n++) report.notice(String(n));
  await until(() => output.stdout.includes(': 99\n'));
  expect(output.stdout.match(/(?<=: )\d+/g)?.map(Number)).toEqual([...Array(100).keys()]);
  fs.truncateSync(to);
  await sleep(400);
  report.notice('again');
  await until(() => output.stdout.endsWith('again\n'));
});

test('pino-pretty reads our JSON', () => {
  const seen = collect({ format: 'json' });
  report.warning('slow {what}', { what: 'query' }, new Error('why'));
  const { stdout } = node([`${ROOT}/node_modules/pino-pretty/bin.js`, '--no-colorize'], {
    input: seen.lines[0],
  });
  expect(stdout).toMatch(/^\[\d\d:\d\d:\d\d\.\d+\] WARN \(\d+\): slow query\n[^]*Error: why\n/);
});

test('ever-changing locales and messages do not grow memory', () => {
  const cwd = scratch({ 'shop/de.po': po(entry('Hello', 'Hallo')) });
  const code = `const shop = textdomain('shop', { lexicon: '.' });
    for (let i = 0; i < 100000; i++) shop.__x('{i} ' + i, { i }).toString('de_' + i); gc(); console.log(process.memoryUsage().heapUsed < 10e6);`;
  expect(run(code, { cwd, flags: ['--expose-gc'] }).stdout).toBe('true\n');
});

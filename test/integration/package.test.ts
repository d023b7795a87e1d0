import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { node, read, ROOT, scratch } from '../support/helpers';

jest.setTimeout(600_000);

const sh = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const tool = (name: string) => `${ROOT}/node_modules/.bin/${name}`;
const USE = `report.notice(__x('{n%,d} {d DATE} {s%4S}', { n: 1000, d: 0, s: '日' }).concat(__mf(' {$n}', { n: 1 })));`;
const USED = 'notice: 1,000 1970-01-01   日 1\n';

function project(...packages: string[]) {
  const folder = scratch({ 'package.json': '{}' });
  sh(folder, 'npm', 'install', '--prefer-offline', ...packages);
  return folder;
}

function write(folder: string, name: string, text: string) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

let [repository, tarball, app] = ['', '', ''];
beforeAll(() => {
  // A copy, because packing builds anew and other tests are using dist/.
  repository = scratch();
  fs.cpSync(ROOT, repository, {
    recursive: true,
    filter: (file) => !/^(dist|logs|\.git)$|(^|\/)node_modules$/.test(path.relative(ROOT, file)),
  });
  sh(repository, 'git', 'init', '-q');
  sh(repository, 'git', 'add', '.');
  sh(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'test');
  fs.symlinkSync(`${ROOT}/node_modules`, `${repository}/node_modules`);
  tarball = `${repository}/${sh(repository, 'npm', 'pack', '--silent').trim().split('\n').at(-1)}`;
  app = project(tarball);
});

test('installed from npm pack, require and import give one instance, and the command runs', () => {
  const code = `import { report, __x, __mf } from 'reasonlog'; import { createApp } from 'reasonlog/web'; import { createRequire } from 'node:module';
    ${USE} console.log(createRequire(import.meta.url)('reasonlog').report === report, typeof createApp().handler);`;
  expect(node([write(app, 'a.mjs', code)])).toMatchObject({ stdout: 'true function\n', stderr: USED });
  expect(sh(app, `${app}/node_modules/.bin/reasonlog`, 'extract', 'a.mjs')).toContain('default.pot');
  expect(read(`${app}/node_modules/reasonlog/dist/vendor/LICENSES.txt`)).toMatch(/messageformat[^]*Apache/);
});

test('installed from a git URL', () => {
  const folder = project(`git+file://${repository}`);
  expect(
    node([write(folder, 'a.js', `const { report, __x, __mf } = require('reasonlog'); ${USE}`)]).stderr,
  ).toBe(USED);
});

test('two installed copies share dispatchers, try blocks, domains and classes', () => {
  fs.cpSync(`${app}/node_modules/reasonlog`, `${app}/node_modules/copy`, { recursive: true });
  const code = `const a = require('reasonlog'), b = require('copy');
    b.dispatchers.open('default', { type: 'console', to: 'stdout', redact: 'pin' });
    const result = a.report.try(() => b.textdomain('lib').report.error(b.__x('no {pin}', { pin: 1 })));
    console.log(a.dispatchers !== b.dispatchers, result.died instanceof a.ReportError, result.entries[0].message instanceof a.Message);
    result.reportAll();`;
  expect(node([write(app, 'two.js', code)])).toMatchObject({
    status: 1,
    stdout: 'true true true\nerror: no [REDACTED]\n',
    stderr: '',
  });
});

test("under a user's default jest", () => {
  const code = `const { report, __x, __mf } = require('reasonlog');
    test('works', () => expect('notice: ' + report.try(() => { ${USE} }, { hide: 'ALL' }).entries[0].message + '\\n').toBe(${JSON.stringify(USED)}));`;
  write(app, 'user.test.js', code);
  expect(node([`${ROOT}/node_modules/jest/bin/jest.js`], { cwd: app })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('1 passed'),
  });
});

test.each(['cjs', 'esm'] as const)('bundled by esbuild into one %s file', (format) => {
  const code = `import { report, dispatchers, __x, __mf } from 'reasonlog';
    dispatchers.open('log', { type: 'file', to: 'a.log', rotate: { every: 'day' } }); ${USE} report.alert('here');`;
  const cwd = scratch();
  const outfile = `${cwd}/out.${format === 'cjs' ? 'cjs' : 'mjs'}`;
  const { warnings } = buildSync({
    entryPoints: [write(app, 'entry.mjs', code)],
    bundle: true,
    platform: 'node',
    format,
    outfile,
  });
  const { stderr } = node([outfile], { cwd });
  const line = Number(/:(\d+):\d+\n$/.exec(stderr)?.[1]);
  expect([warnings, stderr.startsWith(USED), read(`${cwd}/a.log`).includes(USED)]).toEqual([[], true, true]);
  expect(read(outfile).split('\n')[line - 1]).toContain('"here"');
});

test('publint and attw pass on the tarball', () => {
  expect(sh(app, tool('publint'), 'run', '--strict', tarball)).not.toMatch(/Errors|Warnings/);
  expect(sh(app, tool('attw'), '--no-definitely-typed', tarball)).toContain('No problems found');
});

test("the declarations compile by themselves, without the library's own dependencies' types", () => {
  const code = ['', '/core', '/logger', '/web', '/express', '/redis', '/otel']
    .map((name, n) => `export * as m${n} from 'reasonlog${name}';`)
    .join('\n');
  const types = ['--typeRoots', `${ROOT}/node_modules/@types`, '--types', 'node'];
  expect(
    node(
      [tool('tsc'), '--noEmit', '--strict', '--module', 'nodenext', ...types, write(app, 'use.mts', code)],
      { cwd: app },
    ),
  ).toMatchObject({ status: 0, stdout: '' });
});

test('the lockfile records no registry address', () => {
  expect(read(`${ROOT}/package-lock.json`)).not.toContain('"resolved"');
});

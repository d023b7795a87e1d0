// The packed package, on Windows' Node under Wine.
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { transformSync } from '@swc/core';
import { node, read, ROOT } from '../../support/helpers';
import { application, write } from '../package/support';
import { startWindows } from './wine';

let app: string;
let windows: ReturnType<typeof startWindows>;

beforeAll(() => {
  app = application();
  windows = startWindows();
}, 300_000);
afterAll(() => windows.stop());

/** A new folder in the application, with these files. */
function project(files: Record<string, string> = {}) {
  const cwd = fs.mkdtempSync(`${app}/case-`);
  for (const [name, text] of Object.entries(files)) write(cwd, name, text);
  return cwd;
}

/** Runs a program. As on a real Windows, none of the variables that name a language is set. */
function program(code: string, files: Record<string, string> = {}) {
  const cwd = project({
    ...files,
    'main.js': `const { dispatchers, report, textdomain } = require('reasonlog'); const fs = require('fs');
      for (const name of ['LANGUAGE', 'LC_ALL', 'LC_MESSAGES', 'LANG']) delete process.env[name];
      ${code}`,
  });
  return { cwd, ...windows.node(['main.js'], cwd) };
}

const command = (cwd: string, ...args: string[]) =>
  windows.node(['..\\node_modules\\reasonlog\\dist\\cli.js', ...args], cwd);

describe('the README', () => {
  /** One that needs another package, or names a server to log to, is left out. */
  const examples = [...read(`${ROOT}/README.md`).matchAll(/^```ts\n([^]*?)^```/gm)]
    .map(([, code]) => code!.replace(/\.listen\(\d+\)/, `.listen(0, '127.0.0.1').unref()`))
    .filter((code) => !/from '(?!reasonlog|node:)|type: '(http|syslog|otel)'/.test(code));
  /** Without what differs between any two runs, or is a path. */
  const steady = (text: string) => text.replace(/\d+/g, '0').replace(/^\s+at .*\n/gm, '');

  test('has examples to run', () => expect(examples.length).toBeGreaterThan(1));

  test.each(examples)('example %# prints what it prints on Linux', (source) => {
    const { code } = transformSync(source, {
      jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
      module: { type: 'commonjs' },
    });
    const english = `process.env.LC_ALL = 'C';`;
    const here = node(['main.js'], { cwd: project({ 'main.js': english + code }) });
    const there = windows.node(['main.js'], project({ 'main.js': english + code }));
    expect(steady(there.stderr)).toBe(steady(here.stderr));
    expect(steady(there.stdout)).toBe(steady(here.stdout));
    expect(there.status).toBe(here.status);
  });
});

test('a file is rotated, compressed and pruned', () => {
  const { cwd, stderr } = program(`
    dispatchers.open('default', { type: 'file', to: 'logs\\\\app.log', time: false, rotate: { size: 10, keep: 2, compress: true } });
    for (const letter of 'abcd') report.notice(letter);`);
  const [current, ...old] = fs
    .readdirSync(`${cwd}/logs`)
    .map((name) => fs.readFileSync(`${cwd}/logs/${name}`));
  expect(stderr).toBe('');
  expect(String(current)).toBe('notice: d\n');
  expect(old.map((bytes) => String(gunzipSync(bytes)))).toEqual(['notice: b\n', 'notice: c\n']);
});

test("a location is the caller's, in CommonJS and in an ES module", () => {
  const { stdout } = program(
    `dispatchers.open('default', { type: 'callback', mode: 'DEBUG', accept: 'WARNING',
       callback: ({ location }) => console.log(location.file.slice(__dirname.length) + ':' + location.line) });
     require('./my lib/a.cjs'); import('./my lib/b.mjs');`,
    {
      'my lib/a.cjs': `\nrequire('reasonlog').report.warning('x');`,
      'my lib/b.mjs': `import { report } from 'reasonlog';\n\nreport.warning('x');`,
    },
  );
  expect(stdout).toBe('\\my lib\\a.cjs:2\n\\my lib\\b.mjs:3\n');
});

test("catalogs are read in the system's language, unless a variable names another", () => {
  const { stdout } = program(
    `const { __ } = textdomain('shop', { lexicon: __dirname + '\\\\messages' });
     console.log(String(__('hello'))); process.env.LANG = 'C'; console.log(String(__('hello')));`,
    { 'messages/shop/de.po': 'msgid "hello"\r\nmsgstr "hallo"\r\n' },
  );
  expect(stdout).toBe('hallo\nhello\n');
});

test("the exit code of a fault is the system's error number", () => {
  const code = `try { fs.readFileSync('missing'); } catch (cause) { report.fault('cannot read', {}, { cause }); }`;
  expect(program(code).status).toBe(2);
});

test('the devices of Unix are no files', () => {
  const { cwd, stdout, stderr } = program(`dispatchers.close();
    for (const to of ['/dev/stdout', '/dev/stderr', '/dev/null', 'NUL']) dispatchers.open(to, { type: 'file', to, time: false });
    console.log('a'); report.notice('b'); console.log(dispatchers.list().map(({ stats }) => stats.written).join());`);
  expect(stdout).toBe('a\nnotice: b\n1,1,1,1\n');
  expect(stderr).toBe('notice: b\n');
  expect(fs.readdirSync(cwd)).toEqual(['main.js']);
});

test.each([`{ type: 'console', to: 'stdout' }`, `{ type: 'file', to: '/dev/stdout' }`])(
  'a closed pipe is no news for %s',
  (options) => {
    const { stdout } = program(
      `const child = require('child_process').spawn(process.execPath, ['child.js']);
       child.stdout.on('close', () => child.stdin.end()).destroy();
       child.stderr.on('data', (data) => process.stdout.write(data));
       child.on('close', (status) => console.log(', exit', status));`,
      {
        'child.js': `const { dispatchers, report } = require('reasonlog');
          const out = dispatchers.open('default', ${options});
          process.stdin.resume().on('end', () => {
            for (let n = 0; n < 3; n++) report.notice('x');
            process.stderr.write('dropped ' + out.stats.dropped);
          });`,
      },
    );
    expect(stdout).toBe('dropped 3, exit 0\n');
  },
);

describe('the command', () => {
  const source = (text: string) =>
    `const { __ } = require('reasonlog').textdomain('shop');\r\n__('${text}');\r\n`;
  const CATALOG = { 'messages/shop/de.po': 'msgid "hello {name}"\r\nmsgstr "hallo {nmae}"\r\n' };

  test('extract takes backslashes and wildcards, and writes references with slashes', () => {
    const cwd = project({
      'src/a.js': source('ours'),
      'src/vendor/b.js': source('theirs'),
      'bin/c.js': source('tool'),
    });
    const { stderr } = command(cwd, 'extract', '.\\src', 'bin\\*.js', '--exclude', '.\\src\\vendor');
    expect(stderr).not.toMatch(/error|warning/);
    expect(
      read(`${cwd}/messages/shop/shop.pot`)
        .match(/^#: .*/gm)
        ?.sort(),
    ).toEqual(['#: bin/c.js:2', '#: src/a.js:2']);
  });

  test('check finds a faulty translation', () => {
    const { status, stdout, stderr } = command(project(CATALOG), 'check', 'messages\\shop\\*.po');
    expect(stdout + stderr).toContain('nmae');
    expect(status).toBe(1);
  });

  test('compile writes a module', () => {
    const cwd = project({ 'messages/shop/de.po': 'msgid "hello"\r\nmsgstr "hallo"\r\n' });
    expect(command(cwd, 'compile', '--out', '.\\catalogs.cjs').status).toBe(0);
    expect(read(`${cwd}/catalogs.cjs`)).toContain('hallo');
  });

  test('view reads the logs that a wildcard names', () => {
    const { cwd } = program(`for (const name of 'ab') {
      dispatchers.open('default', { type: 'file', to: 'logs/' + name + '.log', format: 'json' }); report.warning('in ' + name); }`);
    expect(command(cwd, 'view', 'logs\\*.log').stdout).toMatch(/in a\n.*in b\n$/);
  });
});

// The core in a bare JavaScript engine, and on Node. test/integration/package has it in the real runtimes.
import { AsyncLocalStorage } from 'node:async_hooks';
import vm from 'node:vm';
import { buildSync } from 'esbuild';
import { parseStack } from '../../src/entry/locations';
import { node, ROOT } from '../support/helpers';

const [{ text: BUNDLE }] = buildSync({
  stdin: { contents: `export * from 'reasonlog'`, resolveDir: ROOT },
  bundle: true,
  globalName: 'api',
  write: false,
}).outputFiles;

/** The package as a page gets it, among few more globals than the language's own. */
function load(globals: object = {}, prelude = '') {
  const calls: any[][] = [];
  const levels = ['debug', 'info', 'warn', 'error'];
  const console = Object.fromEntries(
    levels.map((level) => [level, (...args: unknown[]) => calls.push([level, ...args])]),
  );
  const page = { console, setTimeout, clearTimeout, TextDecoder, TextEncoder, URL, ...globals };
  const api: typeof import('../../src/index') = vm.runInNewContext(`${prelude}; ${BUNDLE}; api`, page);
  return { ...api, calls };
}

const texts = (result: any) => result.entries.map((entry: any) => String(entry.message));

describe('without AsyncLocalStorage', () => {
  test('a block covers the synchronous part of its function, and ends with what rejects it', async () => {
    const { report, calls } = load();
    const work = async () => {
      report.notice('before');
      await null;
      report.notice('after');
      report.error('end');
    };
    const result = await report.try(work, { hide: 'ALL' });
    expect([result.failed, texts(result)]).toEqual([true, ['before', 'end']]);
    result.reportAll({ isFatal: false });
    expect(calls.map(([, line]) => line)).toEqual(['notice: after', 'error: end', 'notice: before']);
  });

  test('a block that waits gets nothing of other work', async () => {
    const { report } = load();
    let release = () => {};
    const waiting = report.try(() => new Promise<void>((resolve) => (release = resolve)));
    const other = await report.try(async () => report.notice(String(await 'other')));
    report.notice('outside');
    release();
    expect([texts(await waiting), texts(other)]).toEqual([[], []]);
  });

  test('a scope that throws is left', () => {
    const { report, calls } = load();
    report.try(() => report.scope({ context: { id: 1 } }, () => report.error('in')));
    report.notice('out');
    expect(calls).toEqual([['info', 'notice: out']]);
  });
});

test("a global AsyncLocalStorage is used, and nothing of a `process` that is not Node's but its `env`", async () => {
  const refuse = () => {
    throw new Error('not supported at the edge');
  };
  const process = { env: { REASONLOG_MODE: 'VERBOSE' }, on: refuse, off: refuse, getBuiltinModule: refuse };
  const { report, dispatchers, calls } = load({ AsyncLocalStorage, process });
  dispatchers.open('late', { type: 'callback', callback: async () => {}, throttle: true });
  await report.scope({ context: { id: 1 } }, async () => report.info(await 'after'));
  await dispatchers.close();
  expect(calls).toEqual([['info', 'info: after id=1']]);
});

test('the console gets the cause itself, and a copy if it holds a secret', () => {
  const { report, dispatchers, calls } = load();
  const plain = new Error('plain');
  report.warning('a', plain);
  report.warning('b', Object.assign(new Error('sent'), { headers: { authorization: 'Bearer abc' } }));
  dispatchers.open('default', { type: 'console', redact: 'pin' });
  report.warning('c', Object.assign(new Error('named'), { pin: 1234 }));
  expect(calls[0][2]).toBe(plain);
  expect(
    calls.slice(1).map(([, , cause]) => [cause.message, cause.headers?.authorization ?? cause.pin]),
  ).toEqual([
    ['sent', '[REDACTED]'],
    ['named', '[REDACTED]'],
  ]);
});

test('what no dispatcher can take goes to the console', () => {
  const { report, calls } = load();
  report.notice('a', undefined, { to: 'nowhere' });
  expect(calls).toEqual([['error', expect.stringContaining('"nowhere", which is not open')]]);
});

test('an engine that cannot capture a stack reports without a location', () => {
  const { report, calls } = load({}, 'delete Error.captureStackTrace');
  report.alert('a');
  expect(calls).toEqual([['error', 'alert: a']]);
});

test.each([
  [
    'Firefox',
    'save@https://a.test/@b/c.js:1:2\nasync*run@https://a.test/d.js:3:4\n@https://a.test/d.js:5:6\n',
  ],
  [
    'Safari',
    'save@https://a.test/@b/c.js:1:2\nforEach@[native code]\nrun@https://a.test/d.js:3:4\n@https://a.test/d.js:5:6',
  ],
  [
    'Deno',
    'Error: a@b:1:2\n    at save (https://a.test/@b/c.js:1:2)\n    at async run (https://a.test/d.js:3:4)\n    at tick (ext:core/01_core.js:1:1)\n    at https://a.test/d.js:5:6',
  ],
])('the frames of %s are read', (_, stack) => {
  expect(parseStack(stack)).toEqual([
    { name: 'save', file: 'https://a.test/@b/c.js', line: 1, column: 2 },
    { name: 'run', file: 'https://a.test/d.js', line: 3, column: 4 },
    { file: 'https://a.test/d.js', line: 5, column: 6 },
  ]);
});

test("an error's message is never taken for a frame", () => {
  expect(parseStack('Error: root@db:5432:1')).toEqual([]);
});

describe('on Node', () => {
  const run = (code: string, flags: string[] = []) => node(['-e', code], { cwd: ROOT, flags });
  const OPEN = `try { dispatchers.open('a', { type: 'file', to: process.stdout }) } catch (error) { console.log(error.message.split(':')[0]) }`;

  test('the core writes to stderr and ends on an uncaught report, but refuses files', () => {
    const code = `const { report, dispatchers } = require('reasonlog/core'); ${OPEN}; report.notice('a'); report.error('b')`;
    expect(run(code)).toMatchObject({
      status: 1,
      stdout: 'the dispatcher type "file" needs Node\n',
      stderr: 'notice: a\nerror: b\n',
    });
  });

  test.each([
    ['reasonlog', 'reasonlog/core'],
    ['reasonlog/core', 'reasonlog'],
  ])('%s and then %s are one instance, with all types', (first, second) => {
    const code = `const a = require('${first}'), { report, dispatchers } = require('${second}'); ${OPEN};
      console.log(a.report === report, a.dispatchers === dispatchers, dispatchers.list().length)`;
    expect(run(code)).toMatchObject({ stdout: 'true true 2\n', stderr: '' });
  });

  test.each(['browser', 'workerd', 'edge-light'])('the condition %s gives the core', (condition) => {
    const code = `import('reasonlog').then(({ dispatchers, report }) => { ${OPEN}; console.log(report === require('reasonlog').report) })`;
    expect(run(code, [`--conditions=${condition}`]).stdout).toBe(
      'the dispatcher type "file" needs Node\ntrue\n',
    );
  });
});

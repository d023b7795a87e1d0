import { ROOT, run } from '../support/helpers';

test.each([
  [`report.error('no')`, 1, 'error: no\n'],
  [`(async () => { await 1; report.error('no', {}, { errno: 7 }); })()`, 7, 'error: no\n'],
  [`try { fs.openSync('/no/such') } catch (e) { report.fault('no', e) }`, 2, /^fault: no; ENOENT[^\n]*\n$/],
  [`report.try(() => new Promise(() => setTimeout(() => report.error('no'))))`, 1, 'error: no\n'],
  [
    `dispatchers.open('default', { type: 'console' }); process.nextTick(() => report.notice('ran on')); report.error('no')`,
    1,
    'error: no\n',
  ],
  [`dispatchers.close(); report.error('no', {}, { errno: 256 })`, 1, 'error: no\n'],
])('an uncaught report is shown once, and sets the exit code: %s', (code, status, stderr) => {
  expect(run(code)).toMatchObject({
    status,
    stderr: typeof stderr === 'string' ? stderr : expect.stringMatching(stderr),
  });
});

const NO_CD = `const { defineErrors, ReportError } = require(${JSON.stringify(ROOT)});
  const noCd = defineErrors({ NO_CD: { message: 'no CD {id}', hint: 'list them' } }).NO_CD({ id: 9 });`;

test.each([
  'report.error(noCd)',
  'Promise.reject(new ReportError(noCd))',
  'dispatchers.close(); throw new ReportError(noCd)',
])('an uncaught error is logged once, with its hint on the next line: %s', (code) => {
  const { status, stderr } = run(`${NO_CD} ${code}`);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: no CD 9 code=NO_CD\n {2}hint: list them\n$/);
});

test("the program's own handler wins, and other errors are Node's", () => {
  expect(run(`process.on('uncaughtException', () => console.log('mine')); report.error('no')`)).toMatchObject(
    { status: 0, stdout: 'mine\n' },
  );
  expect(run(`report.try(() => report.error('x')); null.x`).stderr).toMatch(/TypeError[^]*Node\.js v/);
});

test('an async back-end gets to finish before the program ends', () => {
  const code = `dispatchers.open('default', { type: 'callback', callback: async (e) => {
    await new Promise((r) => setTimeout(r, 50)); console.log('sent ' + e.message); } });
    setInterval(() => {}, 1000); report.panic('boom', {}, { errno: 9 })`;
  expect(run(code)).toMatchObject({ status: 9, stdout: 'sent boom\n', stderr: '' });
});

test('importing installs no handler, and a plain report loads no package', () => {
  const code = `const names = process.eventNames().filter((n) => /exit|uncaught|unhandled/i.test(String(n)));
    report.notice('{a}', { a: 1 }); console.log(JSON.stringify([names, Object.keys(require.cache).filter((f) => /node_modules|vendor/.test(f))]))`;
  expect(JSON.parse(run(code).stdout)).toEqual([[], []]);
});

// How a program ends beside other listeners and under Node's flags. Each case needs a process.
import fs from 'node:fs';
import { run, scratch } from '../../support/helpers';

const SLOW = `dispatchers.open('slow', { type: 'callback', callback: () => new Promise((r) => setTimeout(r, 20)) });`;

describe.each([
  ['an uncaught report', '', `report.error('no')`],
  ['an uncaught report that a back-end is busy with', SLOW, `report.error('no')`],
  ['an error under capture()', 'capture();', `throw new Error('no')`],
  [
    'a rejection under capture(), with a busy back-end',
    `${SLOW} capture();`,
    `Promise.reject(new Error('no'))`,
  ],
])('%s', (_, setUp, failure) => {
  /** The watch has begun before `code`, so all listeners of that come after its own. */
  const failAfter = (code: string, options = {}) =>
    run(
      `${setUp} report.try(() => report.error('start')); const say = (text) => fs.writeSync(1, text + ';');
      ${code}; setInterval(() => {}, 1000); setImmediate(() => { ${failure} })`,
      options,
    );

  test('reaches later monitors, and then the exit listeners', () => {
    const code = `process.on('uncaughtExceptionMonitor', (e) => say(e.message)).on('exit', say)`;
    expect(failAfter(code)).toMatchObject({
      status: 1,
      stdout: 'no;1;',
      stderr: expect.not.stringContaining('Node.js v'),
    });
  });

  test.each([`process.once('uncaughtException', mine)`, `process.setUncaughtExceptionCaptureCallback(mine)`])(
    'can be taken over by a later monitor: %s',
    (takeOver) => {
      const code = `const mine = () => setImmediate(() => { say('went on'); process.exit(0); });
        process.on('uncaughtExceptionMonitor', () => ${takeOver})`;
      expect(failAfter(code)).toMatchObject({ status: 0, stdout: 'went on;' });
    },
  );

  test.each([
    `require('domain')`,
    `process.exit = () => {}`,
    `process.on('exit', () => { throw new Error('worse'); })`,
    `process.on('uncaughtExceptionMonitor', () => setImmediate(() => process.exit(0)))`,
  ])('ends the program with a failure in spite of %s', (code) => {
    expect(failAfter(code).status).toBe(1);
  });

  test('lets an exit listener choose the code', () => {
    expect(failAfter(`process.on('exit', () => (process.exitCode = 42))`).status).toBe(42);
  });

  test('leaves a diagnostic report under --report-uncaught-exception', () => {
    const cwd = scratch();
    const flags = ['--report-uncaught-exception', '--report-exclude-network', '--report-filename=r.json'];
    expect(failAfter('', { cwd, flags }).status).toBe(1);
    expect(JSON.parse(fs.readFileSync(`${cwd}/r.json`, 'utf8')).javascriptStack.message).toMatch(
      /Error: no$/,
    );
  });

  test('aborts under --abort-on-uncaught-exception', () => {
    expect(failAfter('', { cwd: scratch(), flags: ['--abort-on-uncaught-exception'] })).toMatchObject({
      status: null,
      signal: expect.stringMatching(/^SIG(ABRT|TRAP|ILL)$/),
    });
  });
});

test('under --trace-uncaught Node says where it was thrown, and the exit code stays', () => {
  expect(run(`report.error('no', {}, { errno: 7 })`, { flags: ['--trace-uncaught'] })).toMatchObject({
    status: 7,
    stderr: expect.stringMatching(/^error: no\n[^]*Thrown at:\n[^]*main\.js:2/),
  });
});

test("in a worker it is the parent's error event", () => {
  const code = `const { isMainThread, Worker } = require('worker_threads');
    if (isMainThread) new Worker(__filename).on('error', (e) => console.log(e.message)).on('exit', console.log);
    else { capture(); null.x; }`;
  expect(run(code)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Cannot read .*\n1\n$/),
    stderr: expect.stringMatching(/^panic: Cannot read/),
  });
});

test('a replaced dispatcher that still holds records delivers them before the program ends', () => {
  const code = `const server = require('http').createServer((req, res) => { fs.writeSync(1, 'got;'); setTimeout(() => res.end(), 50); });
    server.listen(0, '127.0.0.1', () => {
      dispatchers.open('ship', { type: 'http', url: 'http://127.0.0.1:' + server.address().port });
      report.notice('held'); dispatchers.open('ship', { type: 'file', to: require('os').devNull }); report.error('no');
    });`;
  expect(run(code)).toMatchObject({ status: 1, stdout: 'got;' });
});

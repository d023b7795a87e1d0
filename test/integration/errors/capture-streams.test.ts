// Captured streams with much data, real pauses, and each way in which a program can end.
import { run, start, until } from '../../support/helpers';
import { BOTH, logged } from '../../capture/streams';

test('a line without end is reported in pieces, all of it', () => {
  const { texts } = logged(`${BOTH} for (let n = 0; n < 5; n++) stdout.write('a' + '😀'.repeat(500_000))`);
  expect(texts.length).toBeGreaterThan(5);
  expect(texts.join('') === `a${'😀'.repeat(500_000)}`.repeat(5)).toBe(true);
});

test.each([
  '',
  'undo(); process.kill(process.pid, "SIGKILL")',
  'process.exit()',
  'dispatchers.close()',
  'dispatchers.flush().then(() => process.kill(process.pid, "SIGKILL"))',
  'null.x',
  'report.error("no")',
])('an unfinished line is not lost to: %s', (ending) => {
  expect(logged(`${BOTH} stdout.write('half'); ${ending}`).texts).toContain('half');
});

test('nor is one that an exit listener writes', () => {
  expect(logged(`${BOTH} process.on('exit', () => stdout.write('half'))`).texts).toEqual(['half']);
});

test('an unfinished line reaches a back-end that needs the event loop', () => {
  const code = `dispatchers.open('default', { type: 'callback', callback: async (e) => {
    await new Promise(setImmediate); console.log('sent ' + e.message); } }); ${BOTH} stdout.write('half')`;
  expect(run(code).stdout).toBe('sent half\n');
});

test('a prompt is reported while the program waits', async () => {
  const { output } = start(`${BOTH} stdout.write('Name?'); process.stdin.resume()`);
  await until(() => output.stderr);
  expect(output.stderr).toBe('notice: Name?\n');
});

test.each([
  `{ type: 'console', to: 'stdout' }`,
  `{ type: 'file', to: process.stdout }`,
  `{ type: 'file', to: process.stdout, buffer: true }`,
  `{ type: 'log4js', config: { appenders: { a: { type: 'stdout' } }, categories: { default: { appenders: ['a'], level: 'all' } } } }`,
  `{ type: 'log4js', config: { appenders: { a: { type: 'console' } }, categories: { default: { appenders: ['a'], level: 'all' } } } }`,
  `{ type: 'callback', callback: (e) => void setTimeout(() => process.stdout.write(e.message + '\\n')) }`,
])("a back-end's own output does not come round again: %s", (options) => {
  const { stdout, stderr } = run(`dispatchers.open('default', ${options}); ${BOTH}
    stdout.write('<1>\\n'); stderr.write('<2>\\n'); console.log('<3>'); report.notice('<4>');
    setTimeout(() => dispatchers.flush().then(() => process.exit()), 1500);`);
  expect([stdout.match(/<\d>/g), stdout.split('\n').length, stderr]).toEqual([
    ['<1>', '<2>', '<3>', '<4>'],
    5,
    '',
  ]);
});

test('the console back-end still loses nothing to a full pipe at exit', () => {
  const { stderr } = run(
    `${BOTH} for (let n = 0; n < 20_000; n++) stdout.write('x'.repeat(90) + '\\n'); process.exit()`,
  );
  expect(stderr.length).toBe(20_000 * 99);
});

import { read, run, scratch, start, until } from '../support/helpers';

const BOTH = `const undo = capture({ stdout: true, stderr: true }); const { stdout, stderr } = process;`;

/** Runs `code` with a JSON log as the only dispatcher. */
function logged(code: string) {
  const cwd = scratch();
  const result = run(`dispatchers.open('default', { type: 'file', to: 'log', format: 'json' }); ${code}`, {
    cwd,
  });
  const records = read(`${cwd}/log`)
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  return { ...result, records, texts: records.map((record) => record.msg) };
}

test('raw writes are left alone unless asked for', () => {
  expect(logged(`capture({ stderr: true }); process.stdout.write('a\\n')`)).toMatchObject({
    stdout: 'a\n',
    texts: [],
  });
});

test('each stream has its own reason, tag and unfinished line', () => {
  expect(logged(`${BOTH} stdout.write('a {x}'); stderr.write('b\\n'); stdout.write(' %s\\n')`)).toMatchObject(
    {
      stdout: '',
      stderr: '',
      records: [
        { reason: 'WARNING', msg: 'b', tags: ['stderr'] },
        { reason: 'NOTICE', msg: 'a {x} %s', tags: ['stdout'] },
      ],
    },
  );
});

test('lines are the same wherever the writes end, and in any encoding', () => {
  const { texts } =
    logged(`${BOTH} for (const byte of Buffer.from('ü😀\\r\\n\\nb\\n')) stdout.write(Uint8Array.of(byte));
    stdout.write('630a640a', 'hex'); stdout.write('');`);
  expect(texts).toEqual(['ü😀', '', 'b', 'c', 'd']);
});

test('a line without end is reported in pieces, all of it', () => {
  const { texts } = logged(`${BOTH} for (let n = 0; n < 5; n++) stdout.write('a' + '😀'.repeat(500_000))`);
  expect(texts.length).toBeGreaterThan(5);
  expect(texts.join('') === `a${'😀'.repeat(500_000)}`.repeat(5)).toBe(true);
});

test("callbacks, pipes and the stream's own errors work as before", () => {
  const { texts } = logged(`${BOTH} try { stdout.write(1); } catch (error) { report.notice(error.code); }
    stdout.write('a\\n', () => stdout.write('b\\n', 'utf8', () => require('stream').Readable.from(['c\\n', 'd\\n']).pipe(stdout)));`);
  expect(texts).toEqual(['ERR_INVALID_ARG_TYPE', 'a', 'b', 'c', 'd']);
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

test('the undo leaves the stream as it was', () => {
  const code = `const state = () => [process.stdout.write, Object.getPrototypeOf(process.stdout), Object.hasOwn(process.stdout, 'write'),
    process.listenerCount('exit'), process.listenerCount('beforeExit')];
    const before = state(); ${BOTH} undo(); require('assert').deepStrictEqual(state(), before); stdout.write('a')`;
  expect(run(code)).toMatchObject({ status: 0, stdout: 'a', stderr: '' });
});

test('patches from before and after are in force after the undo', () => {
  const { stdout, texts } = logged(`const patch = (mark) => { const { write } = process.stdout;
    process.stdout.write = (text) => write.call(process.stdout, mark + text); };
    patch('1'); ${BOTH} patch('2'); stdout.write('a\\n'); undo(); stdout.write('b\\n');`);
  expect([texts, stdout]).toEqual([['2a'], '12b\n']);
});

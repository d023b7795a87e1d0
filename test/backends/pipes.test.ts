import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dispatchers, report } from '../../src/index';
import { collect, later, launch, read, ROOT, run, scratch, start, until } from '../support/helpers';

const PLAIN = { type: 'file', time: false, formatReason: 'IGNORE' } as const;
const NEVER_MOVED = { ...PLAIN, replace: true, rotate: { size: 1 } };

function fifo(file = `${scratch()}/fifo`) {
  execFileSync('mkfifo', [file]);
  return file;
}

/** Reads from a FIFO only when it is asked to. */
function reader(file: string) {
  const fd = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const bytes = Buffer.alloc(1 << 16);
  let text = '';
  let isOpen = true;
  const close = () => void (isOpen && (fs.closeSync(fd), (isOpen = false)));
  later(close);
  return {
    close,
    take() {
      try {
        for (let size; (size = fs.readSync(fd, bytes)) > 0;) text += bytes.toString('latin1', 0, size);
      } catch (error: any) {
        if (error.code !== 'EAGAIN') throw error;
      }
      return text;
    },
  };
}

/** Runs code whose stdout is a pipe or a socket that nobody reads until the code calls `go()`. */
async function stalled(kind: string, code: string, redirect = '') {
  const cwd = scratch({
    'main.js': `const { report, dispatchers } = require(${JSON.stringify(ROOT)}); const fs = require('fs');
      const go = (value = '') => fs.writeFileSync('go', JSON.stringify(value)); ${code}`,
  });
  const wait = 'until [ -e go ] || [ ! -e main.js ]; do sleep 0.05; done; : > reading; cat';
  const command = kind === 'pipe' ? `"$0" main.js ${redirect} | (${wait})` : `exec "$0" main.js ${redirect}`;
  const { child, ended } = launch('sh', ['-c', command, process.execPath], { cwd });
  if (kind === 'socket') child.stdout.pause();
  await until(() => fs.existsSync(`${cwd}/go`));
  child.stdout.resume();
  const { stdout, stderr } = await ended;
  return { lines: stdout.split('\n').slice(0, -1), stderr, told: JSON.parse(read(`${cwd}/go`)) };
}

/** A line of one repeated letter as `a3`; any other as it is, so that a torn one shows. */
const runs = (lines: string[]) =>
  lines.map((line) => (line.replaceAll(line[0]!, '') ? line.slice(-60) : `${line[0]}${line.length}`));
const openOn = (to: unknown, more = {}) =>
  `const log = dispatchers.open('default', ${JSON.stringify({ ...PLAIN, to, ...more })});`;

describe.each(['pipe', 'socket'])('stdout as a full %s', (kind) => {
  test.each([1, '/dev/stdout'])(
    'given as %p blocks no call for good, also after a child shared it',
    async (to) => {
      const { lines, told } = await stalled(
        kind,
        `${openOn(to)} report.notice('a'); require('child_process').spawnSync('true', { stdio: 'inherit' });
      for (let i = 0; i < 3000; i++) report.notice('x'.repeat(1000)); go(log.stats.waiting > 0);`,
      );
      expect([told, runs(lines)]).toEqual([true, ['a1', ...Array(3000).fill('x1000')]]);
    },
  );

  test('keeps our line out of one that console.log has begun, on stderr too', async () => {
    const code = `${openOn(2)} console.log('é'.repeat(1e6)); report.notice('b'); console.log('c'); go();`;
    expect(runs((await stalled(kind, code, '2>&1')).lines)).toEqual(['é1000000', 'b1', 'c1']);
  });

  test("keeps console.log's line, and another dispatcher's, out of one that we have begun", async () => {
    const code = `${openOn(1)} report.notice('a'.repeat(2e6)); ${openOn(1).replace('const log =', '')}
      report.notice('b'); go(); require('child_process').spawnSync('sleep', ['0.3']); console.log('c');`;
    expect(runs((await stalled(kind, code)).lines)).toEqual(['a2000000', 'b1', 'c1']);
  });

  test('starts a new line at the exit, which cuts off what console.log has begun', async () => {
    const code = `${openOn(1)} console.log('a'.repeat(2e6)); report.notice('b'); go(); process.exit();`;
    expect(runs((await stalled(kind, code)).lines)).toEqual([expect.stringMatching(/^a\d+$/), 'b1']);
  });
});

test('a program that never yields loses nothing to a short console.log that met the full pipe', async () => {
  const code = `${openOn(1, { buffer: true })} while (process.stdout.writableLength === 0) console.log('✓'); go();
    while (!fs.existsSync('reading'));
    for (let i = 0; i < 20000; i++) report.notice('x'.repeat(1000));`;
  const { lines, stderr } = await stalled('pipe', code);
  const kinds = runs(lines);
  expect([stderr, kinds.filter((kind) => kind !== '✓1')]).toEqual(['', Array(20_000).fill('x1000')]);
});

test('what a stalled stderr cost is told on that stderr, and adds up with what arrived', async () => {
  const code = `${openOn(2, { buffer: true })} for (let i = 0; i < 3000; i++) report.notice('x'.repeat(99));
    dispatchers.close().then(() => go(log.stats));`;
  const { lines, told } = await stalled('pipe', code, '2>&1');
  const arrived = lines.filter((line) => line === 'x'.repeat(99)).length;
  expect(told).toEqual({ taken: 3000, written: arrived, waiting: 0, dropped: 3000 - arrived });
  expect(lines.at(-1)).toBe(`warning: dispatcher "default" dropped ${3000 - arrived} reports`);
});

test('a reader of stdout that has left is counted, and told to the other dispatchers', async () => {
  const { child, ended } = start(`dispatchers.open('out', { type: 'console', to: 'stdout' });
    process.stdin.on('end', () => { for (let i = 0; i < 3; i++) report.notice('x', {}, { to: 'out' }); }).resume();`);
  child.stdout.destroy();
  child.stdin.end();
  expect((await ended).stderr).toBe('warning: dispatcher "out" dropped 3 reports\n');
});

test.each(['/dev/stdout', '/dev/fd/1', '/proc/self/fd/1', 'link'])(
  '%s that leads to a file is neither emptied nor moved, and shares its position',
  (to) => {
    const cwd = scratch({
      'main.js': `const { report, dispatchers } = require(${JSON.stringify(ROOT)}); console.log('a');
        ${openOn(to, NEVER_MOVED)} report.notice('b'); console.log('c'); report.notice('d');`,
    });
    fs.symlinkSync('/dev/stdout', `${cwd}/link`);
    execFileSync('sh', ['-c', '"$0" main.js > out', process.execPath], { cwd });
    expect([read(`${cwd}/out`), fs.readdirSync(cwd)]).toEqual(['a\nb\nc\nd\n', ['link', 'main.js', 'out']]);
  },
);

test('a device is written, and a link to it stays', () => {
  const folder = scratch();
  fs.symlinkSync('/dev/null', `${folder}/app.log`);
  const log = dispatchers.open('log', { ...NEVER_MOVED, to: `${folder}/app.log` });
  report.notice('a');
  report.notice('b');
  expect(() => log.rotate()).toThrow(/not a regular file/);
  expect([log.stats.written, fs.readdirSync(folder)]).toEqual([2, ['app.log']]);
});

test('a FIFO gets its lines when a reader comes, comes back, or makes it anew', async () => {
  const to = fifo();
  collect({ accept: 'ALERT' });
  const log = dispatchers.open('log', { ...NEVER_MOVED, to });
  for (const text of ['first', 'back', 'anew']) {
    if (text === 'anew') fs.rmSync(to);
    report.notice(text);
    expect([log.stats.waiting, fs.existsSync(to)]).toEqual([1, text !== 'anew']);
    const { take, close } = reader(text === 'anew' ? fifo(to) : to);
    await until(() => take() === `${text}\n`);
    close();
  }
  expect(log.stats).toEqual({ taken: 3, written: 3, waiting: 0, dropped: 0 });
});

test('a FIFO whose reader has stalled holds the lines, and flush() waits for them', async () => {
  const to = fifo();
  const { take } = reader(to);
  const log = dispatchers.open('log', { ...PLAIN, to });
  for (let i = 0; i < 300; i++) report.notice('x'.repeat(999));
  expect(log.stats.waiting).toBeGreaterThan(0);
  const timer = setInterval(take, 1);
  await dispatchers.flush();
  clearInterval(timer);
  expect([log.stats.written, take().length]).toEqual([300, 300_000]);
});

test.each(['has no reader', 'its reader has stalled'])('a program ends though its FIFO says "%s"', (why) => {
  const to = fifo();
  if (why.includes('stalled')) reader(to);
  const { status, stderr } = run(`${openOn(to)} report.notice('x'.repeat(2e6));`);
  expect([status, stderr]).toEqual([0, expect.stringMatching(`${why}[^]*dropped 1 report\n$`)]);
});

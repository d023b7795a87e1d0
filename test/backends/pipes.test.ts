import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dispatchers, report } from '../../src/index';
import { collect, later, read, ROOT, run, scratch, start, until } from '../support/helpers';
import { FAST_CLOCK, openOn, PLAIN } from './support';

jest.mock('../../src/node/timers', () => jest.requireActual('./fast-timers'));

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
    expect(read(`${cwd}/out`)).toBe('a\nb\nc\nd\n');
    expect(fs.readdirSync(cwd)).toEqual(['link', 'main.js', 'out']);
  },
);

test('a device is written, and a link to it stays', () => {
  const folder = scratch();
  fs.symlinkSync('/dev/null', `${folder}/app.log`);
  const log = dispatchers.open('log', { ...NEVER_MOVED, to: `${folder}/app.log` });
  report.notice('a');
  report.notice('b');
  expect(() => log.rotate()).toThrow(/not a regular file/);
  expect(log.stats.written).toBe(2);
  expect(fs.readdirSync(folder)).toEqual(['app.log']);
});

test('a FIFO gets its lines when a reader comes, comes back, or makes it anew', async () => {
  const to = fifo();
  collect({ accept: 'ALERT' });
  const log = dispatchers.open('log', { ...NEVER_MOVED, to });
  for (const text of ['first', 'back', 'anew']) {
    if (text === 'anew') fs.rmSync(to);
    report.notice(text);
    expect(log.stats.waiting).toBe(1);
    expect(fs.existsSync(to)).toEqual(text !== 'anew');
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
  expect(log.stats.written).toBe(300);
  expect(take().length).toBe(300_000);
});

test.each(['has no reader', 'its reader has stalled'])('a program ends though its FIFO says "%s"', (why) => {
  const to = fifo();
  if (why.includes('stalled')) reader(to);
  const { status, stderr } = run(`${openOn(to)} report.notice('x'.repeat(2e6));`, FAST_CLOCK);
  expect(status).toBe(0);
  expect(stderr).toMatch(new RegExp(`${why}[^]*dropped 1 report\n$`));
});

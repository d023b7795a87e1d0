import fs from 'node:fs';
import os from 'node:os';
import timers from 'node:timers';
import { gunzipSync } from 'node:zlib';
import { dispatchers, report } from '../../src/index';
import { collect, read, run, scratch, until } from '../support/helpers';

jest.mock('../../src/node/timers', () => jest.requireActual('./fast-timers'));

const open = (folder: string, options: object) =>
  dispatchers.open('log', {
    type: 'file',
    to: `${folder}/app.log`,
    time: false,
    formatReason: 'IGNORE',
    ...options,
  });

function contents(folder: string) {
  const text = (name: string) =>
    name.endsWith('.gz')
      ? String(gunzipSync(fs.readFileSync(`${folder}/${name}`)))
      : read(`${folder}/${name}`);
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, text(name)]));
}
const undated = (folder: string) =>
  JSON.parse(JSON.stringify(contents(folder)).replace(/\d{4}-\d\d-\d\d/g, 'DATE'));

test('keep: 3 leaves the newest three across a restart, and touches no other file', async () => {
  const folder = scratch({ 'app.log.1': 'mine', 'app.log.bak': 'mine' });
  for (const letters of ['abcd', 'efghi']) {
    open(folder, { rotate: { size: 2, keep: 3 } });
    for (const letter of letters) report.notice(letter);
    await dispatchers.close();
  }
  expect(undated(folder)).toEqual({
    ...{ 'app.log.1': 'mine', 'app.log.bak': 'mine', 'app.log': 'i\n' },
    ...{ 'app.log.DATE.0006': 'f\n', 'app.log.DATE.0007': 'g\n', 'app.log.DATE.0008': 'h\n' },
  });
});

test.each([false, true])(
  'files stay within the size, and a larger report gets its own, buffer: %p',
  async (buffer) => {
    const folder = scratch();
    open(folder, { buffer, rotate: { size: '1kB', compress: true } });
    const texts = Array.from({ length: 400 }, (_, index) =>
      index === 200 ? 'x'.repeat(5000) : `日本語 ${index}`,
    );
    for (const text of texts) report.notice(text);
    await dispatchers.close();
    const { 'app.log': current, ...old } = contents(folder);
    expect(Object.keys(old).filter((name) => !name.endsWith('.gz'))).toEqual([]);
    expect(Object.values(old).filter((text) => Buffer.byteLength(text) > 1024)).toEqual([`${texts[200]}\n`]);
    expect(Object.values(old).join('') + current).toBe(`${texts.join('\n')}\n`);
  },
);

test.each([
  [
    'day',
    '2024-10-26T21:30Z',
    27,
    { 'app.log.2024-10-26.0001': 1, 'app.log.2024-10-27.0002': 25, 'app.log': 1 },
  ],
  [
    'hour',
    '2024-10-27T00:30Z',
    3,
    { 'app.log.2024-10-27T02.0001': 1, 'app.log.2024-10-27T02.0002': 1, 'app.log': 1 },
  ],
  ['week', '2024-10-26T21:30Z', 27, { 'app.log.2024-10-27.0001': 26, 'app.log': 1 }],
  ['month', '2024-10-30T22:30Z', 27, { 'app.log.2024-10-31.0001': 25, 'app.log': 2 }],
])('every: %s follows the calendar of Europe/Berlin', (every, from, hours, expected) => {
  const cwd = scratch();
  const code = `let now = Date.parse('${from}'); Date.now = () => now;
    dispatchers.open('default', { type: 'file', to: 'app.log', rotate: { every: '${every}' } });
    for (let hour = 0; hour < ${hours}; hour++, now += 3600e3) report.notice('x');`;
  run(code, { cwd, env: { TZ: 'Europe/Berlin' } });
  expect(
    Object.fromEntries(
      Object.entries(contents(cwd)).map(([name, text]) => [name, text.split('\n').length - 1]),
    ),
  ).toEqual(expected);
});

test("a restart rotates yesterday's file under yesterday's date", () => {
  const folder = scratch({ 'app.log': 'old\n' });
  fs.utimesSync(`${folder}/app.log`, new Date('2024-03-01T12:00Z'), new Date('2024-03-01T12:00Z'));
  open(folder, { rotate: { every: 'day' } });
  report.notice('new');
  expect(contents(folder)).toEqual({ 'app.log.2024-03-01.0001': 'old\n', 'app.log': 'new\n' });
});

test('the lock of a killed process stalls nothing, and that of a live one costs no line', () => {
  const dead = run('console.log(process.pid)').stdout.trim();
  for (const [pid, expected] of [
    [dead, 'new\n'],
    [process.pid, 'old\nnew\n'],
  ]) {
    const folder = scratch({ 'app.log': 'old\n' });
    fs.writeFileSync(
      `${folder}/.app.log.rotate-${fs.statSync(`${folder}/app.log`).ino}.0.lock`,
      `${pid} ${os.hostname()}`,
    );
    open(folder, { rotate: { size: 4 } });
    report.notice('new');
    expect(read(`${folder}/app.log`)).toEqual(expected);
    expect(fs.readdirSync(folder).length).toBe(2);
  }
});

test('rotate() by hand takes a path or a function, and overwrites nothing', () => {
  const folder = scratch();
  const log = open(folder, { buffer: true });
  report.notice('a');
  log.rotate(`${folder}/first`);
  report.notice('b');
  log.rotate((name) => `${name}.second`);
  expect(() => log.rotate(`${folder}/first`)).toThrow(/exists/);
  expect(contents(folder)).toEqual({ first: 'a\n', 'app.log.second': 'b\n', 'app.log': '' });
});

test("a crash's unfinished line, and restarts that write nothing, leave a file in its own day", async () => {
  const folder = scratch({ 'app.log': 'cut sh' });
  const night = new Date('2024-03-01T23:59:59.995Z');
  fs.utimesSync(`${folder}/app.log`, night, night);
  for (let starts = 0; starts < 2; starts++) {
    await dispatchers.close();
    open(folder, { rotate: { every: 'day' }, utc: true });
  }
  report.notice('new');
  expect(contents(folder)).toEqual({ 'app.log.2024-03-01.0001': 'cut sh\n', 'app.log': 'new\n' });
});

test('each day keeps its own file when the clock jumps, and a small correction moves nothing', () => {
  const folder = scratch();
  const now = jest.spyOn(Date, 'now');
  open(folder, { rotate: { every: 'day' }, utc: true });
  const times = ['2024-03-01T12:00', '2025-03-01T12:00', '2024-03-01T13:00', '2024-03-01T01:00'];
  [...times, '2024-03-02T00:00', '2024-03-01T23:59:58', '2024-03-03T00:00'].forEach((time, index) => {
    now.mockReturnValue(Date.parse(`${time}Z`));
    report.notice(`${index}`);
  });
  expect(contents(folder)).toEqual({
    ...{ 'app.log.2024-03-01.0001': '0\n', 'app.log.2025-03-01.0002': '1\n' },
    ...{ 'app.log.2024-03-01.0003': '2\n3\n', 'app.log.2024-03-02.0004': '4\n5\n', 'app.log': '6\n' },
  });
});

test('links stay, and the file that they lead to is made and rotated where it is', () => {
  const [folder, volume] = [scratch(), scratch()];
  fs.symlinkSync('current', `${folder}/app.log`);
  fs.symlinkSync(`${volume}/logs/real.log`, `${folder}/current`);
  open(folder, { rotate: { size: 2, keep: 1 } });
  for (const letter of 'abc') report.notice(letter);
  expect(contents(folder)).toEqual({ 'app.log': 'c\n', current: 'c\n' });
  expect(undated(`${volume}/logs`)).toEqual({ 'real.log': 'c\n', 'real.log.DATE.0002': 'b\n' });
});

test.each([0o600, 0o666])('new and compressed files keep the mode %d, and the owner', async (mode) => {
  const folder = scratch({ 'app.log': 'old\n' });
  fs.chmodSync(`${folder}/app.log`, mode);
  if (process.getuid!() === 0) fs.chownSync(`${folder}/app.log`, 1234, 5678);
  const { uid, gid } = fs.statSync(`${folder}/app.log`);
  open(folder, { rotate: { size: 2, compress: true } });
  for (const letter of 'ab') report.notice(letter);
  await dispatchers.close();
  const found = fs.readdirSync(folder).map((name) => fs.statSync(`${folder}/${name}`));
  expect(found.map((file) => [file.mode & 0o777, file.uid, file.gid])).toEqual(
    Array(3).fill([mode, uid, gid]),
  );
});

test('a file rotates though its device has another number by path than by descriptor, as on Windows', () => {
  const folder = scratch();
  const { statSync } = fs;
  jest.spyOn(fs, 'statSync').mockImplementation((file, options) => {
    const stats = statSync(file, options);
    return stats && Object.assign(stats, { dev: 0 });
  });
  open(folder, { rotate: { size: 2 } });
  for (const letter of 'ab') report.notice(letter);
  expect(undated(folder)).toEqual({ 'app.log.DATE.0001': 'a\n', 'app.log': 'b\n' });
});

test('a line that a full disk has cut is finished in its own file, however large that grows', () => {
  const folder = scratch();
  collect({ accept: 'ALERT' });
  open(folder, { rotate: { size: 8 } });
  const { writeSync } = fs;
  const disk = jest.spyOn(fs, 'writeSync');
  disk.mockImplementationOnce((fd, bytes: any) => writeSync(fd, bytes, 0, 3));
  disk.mockImplementation(() => {
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  });
  report.notice('first');
  disk.mockRestore();
  report.notice('second');
  report.notice('third');
  expect(undated(folder)).toEqual({ 'app.log.DATE.0001': 'first\nsecond\n', 'app.log': 'third\n' });
});

test('a line that another process adds to an old file while it is compressed is kept', async () => {
  const folder = scratch();
  const { createReadStream } = fs;
  jest
    .spyOn(fs, 'createReadStream')
    .mockImplementationOnce((file) =>
      createReadStream(file).on('end', () => fs.appendFileSync(file, 'late\n')),
    );
  open(folder, { rotate: { size: 2, compress: true } });
  for (const letter of 'ab') report.notice(letter);
  await dispatchers.close();
  expect(undated(folder)).toEqual({ 'app.log.DATE.0001.gz': 'a\nlate\n', 'app.log': 'b\n' });
});

test('a file may reach its size exactly', () => {
  const folder = scratch();
  open(folder, { rotate: { size: 4 } });
  for (const letter of 'ab') report.notice(letter);
  expect(contents(folder)).toEqual({ 'app.log': 'a\nb\n' });
});

test('an empty file is not rotated for a record that is larger than the size', () => {
  const folder = scratch();
  open(folder, { rotate: { size: 2 } });
  report.notice('large');
  expect(contents(folder)).toEqual({ 'app.log': 'large\n' });
});

test('rotate() to a path of your own deletes no old file', async () => {
  const folder = scratch();
  const log = open(folder, { rotate: { size: '1MB', keep: 1 } });
  report.notice('a');
  await dispatchers.flush();
  for (const number of [1, 2]) fs.writeFileSync(`${folder}/app.log.2024-03-01.000${number}`, 'old\n');
  log.rotate(`${folder}/mine`);
  await dispatchers.close();
  expect(fs.readdirSync(folder)).toHaveLength(4);
});

describe("while another process holds the file's lock", () => {
  function locked() {
    const folder = scratch({ 'app.log': 'old\n' });
    const lock = `${folder}/.app.log.rotate-${fs.statSync(`${folder}/app.log`).ino}.0.lock`;
    fs.writeFileSync(lock, `${process.pid} ${os.hostname()}`);
    const log = open(folder, { rotate: { size: 4 } });
    return { folder, lock, log, pause: jest.spyOn(Atomics, 'wait').mockReturnValue('timed-out') };
  }

  test('a write waits a moment for it', () => {
    const { folder, lock, pause } = locked();
    pause.mockImplementationOnce(() => (fs.rmSync(lock), 'timed-out'));
    report.notice('new');
    expect(read(`${folder}/app.log`)).toBe('new\n');
  });

  test('rotate() by hand is refused', () => {
    const { log } = locked();
    expect(() => log.rotate()).toThrow(/another process is rotating it/);
  });

  test('the next write does not wait again', () => {
    jest.spyOn(process, 'uptime').mockReturnValue(process.uptime());
    const { pause } = locked();
    report.notice('first');
    pause.mockClear();
    report.notice('second');
    expect(pause).not.toHaveBeenCalled();
  });
});

test('a file that another process has just rotated is not rotated again', () => {
  const folder = scratch({ 'app.log': 'old\n' });
  open(folder, { rotate: { size: 4 } });
  const { writeFileSync } = fs;
  jest.spyOn(fs, 'writeFileSync').mockImplementationOnce((...lock) => {
    fs.renameSync(`${folder}/app.log`, `${folder}/app.log.2024-03-01.0001`);
    writeFileSync(`${folder}/app.log`, '');
    writeFileSync(...lock);
  });
  report.notice('new');
  expect(contents(folder)).toEqual({ 'app.log.2024-03-01.0001': 'old\n', 'app.log': 'new\n' });
});

describe('with a file for each day', () => {
  function filesAfter(times: string[], folder = scratch()) {
    const now = jest.spyOn(Date, 'now');
    open(folder, { rotate: { every: 'day' }, utc: true });
    for (const time of times) {
      now.mockReturnValue(Date.parse(`2024-03-${time}Z`));
      report.notice('x');
    }
    return Object.values(contents(folder));
  }

  test("the last minute stays in its day's file", () => {
    expect(filesAfter(['01T23:59:10', '01T23:59:40'])).toEqual(['x\nx\n']);
  });

  test('a clock that is set back to the first minute of the day starts no file', () => {
    expect(filesAfter(['02T12:00:00', '02T00:00:30'])).toEqual(['x\nx\n']);
  });

  test('a clock that is set back twice starts a file when it reaches the day before', () => {
    expect(filesAfter(['02T12:00:00', '02T00:00:30', '01T23:58:40'])).toEqual(['x\n', 'x\nx\n']);
  });

  test("another process's line from just after midnight is today's, though the file's time lags", () => {
    const folder = scratch({ 'app.log': 'theirs\n' });
    const lagging = new Date('2024-03-01T23:59:59.995Z');
    fs.utimesSync(`${folder}/app.log`, lagging, lagging);
    expect(filesAfter(['02T00:00:00.100'], folder)).toEqual(['theirs\nx\n']);
  });
});

const [FIRST, SECOND] = ['app.log.2024-03-01.0001', 'app.log.2024-03-01.0002'];

describe('keep', () => {
  test.each(['app.log.copy.2024-03-01.0007', 'app.log.2024-03-01.0007.copy'])(
    'does not count %s as an old file',
    (name) => {
      const folder = scratch({ [FIRST]: 'old\n', [name]: 'mine' });
      open(folder, { rotate: { keep: 1 } });
      expect(contents(folder)).toEqual({ [FIRST]: 'old\n', [name]: 'mine', 'app.log': '' });
    },
  );

  test('deletes hourly files too', () => {
    const folder = scratch({ 'app.log.2024-03-01T09.0001': 'a\n', 'app.log.2024-03-01T10.0002': 'b\n' });
    open(folder, { rotate: { every: 'hour', keep: 1 } });
    expect(contents(folder)).toEqual({ 'app.log.2024-03-01T10.0002': 'b\n', 'app.log': '' });
  });

  test('does not mind that another process deletes a file first', () => {
    const folder = scratch({ [FIRST]: 'a\n', [SECOND]: 'b\n' });
    const { rmSync } = fs;
    jest.spyOn(fs, 'rmSync').mockImplementationOnce((file, options) => {
      rmSync(file);
      rmSync(file, options);
    });
    open(folder, { rotate: { keep: 0 } });
    expect(contents(folder)).toEqual({ 'app.log': '' });
  });

  test('announces an old file that cannot be deleted', () => {
    const told = collect({ accept: 'ALERT' });
    jest.spyOn(fs, 'rmSync').mockImplementationOnce(() => {
      throw new Error('read-only');
    });
    open(scratch({ [FIRST]: 'a\n' }), { rotate: { keep: 0 } });
    expect(told.lines).toEqual([expect.stringMatching(/"log" failed; read-only/)]);
  });
});

describe('compress', () => {
  /** Two old files, and a clock by which the later was changed `age` milliseconds ago. */
  function oldFiles(age = 5_000) {
    const folder = scratch({ [FIRST]: 'a\n', [SECOND]: 'b\n' });
    jest.spyOn(Date, 'now').mockReturnValue(fs.statSync(`${folder}/${SECOND}`).ctimeMs + age);
    return folder;
  }

  function compress(folder: string) {
    open(folder, { rotate: { compress: true } });
    return dispatchers.close('log');
  }

  test.each([
    [400, [600]],
    [1_000, []],
    [-3_600_000, [1_000]],
  ])('of a file that was changed %d ms ago waits %j ms, for a late write', async (age, expected) => {
    const folder = oldFiles(age);
    fs.rmSync(`${folder}/${FIRST}`);
    const waits: number[] = [];
    const { setTimeout } = timers;
    // The fast clock has divided each wait by ten.
    const atOnce = (task: () => void, ms: number) => (waits.push(Math.round(ms * 10)), setTimeout(task, 0));
    jest.spyOn(timers, 'setTimeout').mockImplementation(atOnce as typeof setTimeout);
    await compress(folder);
    expect(waits.filter((ms) => ms <= 2_000)).toEqual(expected);
  });

  test('leaves a file to the process that is at it, and goes on with the next', async () => {
    const folder = oldFiles();
    fs.writeFileSync(`${folder}/.app.log.gzip-1.0.lock`, `${process.pid} ${os.hostname()}`);
    await compress(folder);
    expect(fs.readdirSync(folder)).toEqual(['.app.log.gzip-1.0.lock', 'app.log', FIRST, `${SECOND}.gz`]);
  });

  test('goes on with the next file when another process deletes one', async () => {
    const folder = oldFiles();
    const { createReadStream } = fs;
    jest
      .spyOn(fs, 'createReadStream')
      .mockImplementationOnce((file) => (fs.rmSync(file), createReadStream(file)));
    await compress(folder);
    expect(contents(folder)).toEqual({ [`${SECOND}.gz`]: 'b\n', 'app.log': '' });
  });

  test('leaves alone what is compressed already', async () => {
    const folder = oldFiles();
    fs.renameSync(`${folder}/${FIRST}`, `${folder}/${FIRST}.gz`);
    await compress(folder);
    expect(fs.readdirSync(folder)).toEqual(['app.log', `${FIRST}.gz`, `${SECOND}.gz`]);
  });

  test('announces nothing when all goes well', async () => {
    const told = collect();
    await compress(oldFiles());
    expect(told.lines).toEqual([]);
  });

  test('starts again at a later rotation', async () => {
    const folder = oldFiles();
    const log = open(folder, { rotate: { compress: true } });
    await until(() => fs.existsSync(`${folder}/${SECOND}.gz`));
    log.rotate();
    await dispatchers.close();
    expect(fs.readdirSync(folder).filter((name) => !name.endsWith('.gz'))).toEqual(['app.log']);
  });

  describe('when the copy does not reach the disk', () => {
    beforeEach(() => {
      const refuse = (_fd: number, done: (error: Error) => void) => done(new Error('bad disk'));
      jest.spyOn(fs, 'fsync').mockImplementation(refuse as typeof fs.fsync);
    });

    test('keeps the old files', async () => {
      collect();
      const folder = oldFiles();
      await compress(folder);
      expect(contents(folder)).toEqual({ [FIRST]: 'a\n', [SECOND]: 'b\n', 'app.log': '' });
    });

    test('announces that', async () => {
      const told = collect();
      await compress(oldFiles());
      expect(told.lines).toEqual([expect.stringMatching(/"log" failed; bad disk/)]);
    });
  });
});

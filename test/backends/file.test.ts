import fs from 'node:fs';
import path from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { dispatchers, report } from '../../src/index';
import { caught, collect, linesOf, read, run, scratch, sleep, until } from '../support/helpers';

jest.mock('../../src/node/timers', () => jest.requireActual('./fast-timers'));

function open(options: object = {}, content?: string) {
  const to = path.join(scratch(content === undefined ? {} : { 'app.log': content }), 'app.log');
  const log = dispatchers.open('log', { type: 'file', to, time: false, formatReason: 'IGNORE', ...options });
  return { to, log };
}
const failure = (code: string) => Object.assign(new Error(code), { code });

test('a report is in the file when the call returns, with its time, in folders made for it', () => {
  const to = path.join(scratch(), 'a/b/app.log');
  expect(dispatchers.open('log', { type: 'FILE', to }).filename).toBe(to);
  report.notice('x');
  expect(read(to)).toMatch(/^\[\d{4}-[-\d]+T[\d:.]+Z\] notice: x\n$/);
});

test.each([
  [{}, 'old\n', 'old\nx\n'],
  [{}, 'cut sh', 'cut sh\nx\n'],
  [{ replace: true }, 'old\n', 'x\n'],
])('with %p, %p becomes %p', (options, before, after) => {
  const { to } = open(options, before);
  report.notice('x');
  expect(read(to)).toBe(after);
});

test('a new file is made on a mocked disk that throws for every missing file', () => {
  const { statSync } = fs;
  const file = `${scratch()}/new.log`;
  jest.spyOn(fs, 'statSync').mockImplementation((name) => statSync(name, { bigint: true }));
  dispatchers.open('log', { type: 'file', to: file, time: false });
  report.notice('made');
  expect(read(file)).toBe('notice: made\n');
});

test('permissions beat the umask, and a charset escapes what it lacks', () => {
  const { to } = open({ permissions: '0666', charset: 'iso-8859-1' });
  report.notice('ü 日😀');
  expect(fs.statSync(to).mode & 0o777).toBe(0o666);
  expect(fs.readFileSync(to, 'latin1')).toBe('ü \\u65e5\\ud83d\\ude00\n');
});

test("a descriptor and a writable stay the application's", async () => {
  const file = path.join(scratch(), 'fd.log');
  const [fd, stream] = [fs.openSync(file, 'w'), new PassThrough()];
  open({ to: fd });
  dispatchers.open('stream', { type: 'file', to: stream, time: false });
  report.notice('x');
  await dispatchers.close();
  fs.closeSync(fd);
  expect(read(file)).toBe('x\n');
  expect(String(stream.read())).toBe('notice: x\n');
  expect(stream.writableEnded).toBe(false);
  expect(stream.listenerCount('error')).toBe(0);
});

test('a FileHandle is written, and its number is left alone once its owner has closed it', async () => {
  const folder = scratch();
  const handle = await fs.promises.open(`${folder}/a.log`, 'w');
  const { log } = open({ to: handle });
  const other = collect({ accept: 'WARNING-' });
  report.notice('a');
  await handle.close();
  const next = fs.openSync(`${folder}/next`, 'w');
  report.notice('b');
  await dispatchers.close('log');
  fs.closeSync(next);
  expect(read(`${folder}/a.log`)).toBe('a\n');
  expect(read(`${folder}/next`)).toBe('');
  expect(log.stats.written).toBe(1);
  expect(other.texts).toEqual(['dispatcher "log" failed', 'dispatcher "log" dropped 1 report']);
});

test('a writable that throws or fails drops its whole batch, and ends nothing', async () => {
  collect({ accept: 'WARNING-' });
  const throwing = Object.assign(new PassThrough(), { write: () => JSON.parse('{') });
  for (const to of [throwing, fs.createWriteStream('/dev/full')]) {
    const { log } = open({ to, buffer: true });
    report.notice('a');
    report.notice('b');
    await dispatchers.close('log');
    to.destroy();
    await until(() => to.closed);
    expect(log.stats).toEqual({ taken: 2, written: 0, waiting: 0, dropped: 2 });
  }
});

test('a buffer empties at the end of the turn, on a fatal report and on flush', async () => {
  const { to } = open({ buffer: true });
  report.notice('a');
  expect(read(to)).toBe('');
  await new Promise(setImmediate);
  expect(read(to)).toBe('a\n');
  caught(() => report.error('b'));
  expect(read(to)).toBe('a\nb\n');
  report.notice('c');
  void dispatchers.flush();
  expect(read(to)).toBe('a\nb\nc\n');
});

test.each([false, true])(
  '1,000 reports and those made while exiting survive process.exit, buffer: %p',
  (buffer) => {
    const cwd = scratch();
    const code = `process.on('exit', () => report.notice('early')); dispatchers.open('default', { type: 'file', to: 'a.log', buffer: ${buffer} });
    for (let i = 0; i < 1000; i++) report.notice('{i}', { i }); process.on('exit', () => report.notice('late')); process.exit(1);`;
    expect(run(code, { cwd }).status).toBe(1);
    expect(linesOf(path.join(cwd, 'a.log')).map((line) => line.split(' ')[2])).toEqual(
      [...Array(1000).keys(), 'early', 'late'].map(String),
    );
  },
);

test('short writes and EAGAIN give the same bytes, once', () => {
  const { to } = open();
  const write = fs.writeSync;
  let calls = 0;
  jest.spyOn(fs, 'writeSync').mockImplementation((fd, data: any, _?: any, length: any = data.length) => {
    if ([2, 3].includes(++calls)) throw failure('EAGAIN');
    return write(fd, data.subarray(0, Math.min(length, 2)));
  });
  report.notice('日本😀');
  expect(read(to)).toBe('日本😀\n');
});

test('a full disk gives one alert, and what it refused is written when it has room', async () => {
  const { to } = open();
  const other = collect();
  const full = jest.spyOn(fs, 'writeSync').mockImplementation(() => {
    throw failure('ENOSPC');
  });
  report.notice('a');
  report.notice('b');
  full.mockRestore();
  report.notice('c');
  await dispatchers.flush();
  expect(read(to)).toBe('a\nb\nc\n');
  expect(other.reasons).toEqual(['ALERT', 'NOTICE', 'NOTICE', 'NOTICE']);
});

test('a stalled stream takes bounded memory, and the drop count is announced', async () => {
  let resume = () => {};
  let written = 0;
  const to = new Writable({
    write: (_data, _encoding, done) => void (written++ ? setImmediate(done) : (resume = done)),
  });
  open({ to });
  const other = collect({ accept: 'WARNING-' });
  for (let i = 0; i < 500; i++) report.notice('x'.repeat(100_000));
  expect(to.writableLength).toBeLessThan(17 << 20);
  resume();
  await dispatchers.flush();
  expect(other.texts).toEqual([
    'dispatcher "log" failed',
    `dispatcher "log" dropped ${500 - written} reports`,
  ]);
});

test('a deleted or moved file comes back unasked, each time', async () => {
  const { to } = open();
  for (const remove of [fs.rmSync, fs.rmSync, (file: string) => fs.renameSync(file, `${file}.1`)]) {
    remove(to);
    await until(() => fs.existsSync(to));
    report.notice('back');
    expect(read(to)).toBe('back\n');
  }
  fs.rmSync(path.dirname(to), { recursive: true });
  await sleep(3);
  report.notice('at once');
  expect(read(to)).toBe('at once\n');
});

test('lines wait while a deleted file cannot be made anew', async () => {
  const { to } = open();
  const [log] = dispatchers.list();
  const seen = collect({ accept: 'ALERT' });
  const folder = path.dirname(to);
  fs.rmSync(folder, { recursive: true });
  fs.writeFileSync(folder, 'in the way');
  await sleep(3);
  report.notice('kept');
  expect(log!.stats.waiting).toBe(1);
  expect(seen.lines).toEqual([expect.stringContaining('ENOTDIR')]);
  fs.rmSync(folder);
  await until(() => log!.stats.waiting === 0);
  expect(read(to)).toBe('kept\n');
});

test('reopenOn moves to the new file at the signal', () => {
  const cwd = scratch();
  const code = `dispatchers.open('default', { type: 'file', to: 'a.log', reopenOn: 'SIGHUP', time: false });
    report.notice('old'); fs.renameSync('a.log', 'b.log'); const timer = setTimeout(() => {}, 9000);
    process.on('SIGHUP', () => { report.notice('new'); clearTimeout(timer); }); process.kill(process.pid, 'SIGHUP');`;
  run(code, { cwd });
  expect(read(`${cwd}/b.log`)).toBe('notice: old\n');
  expect(read(`${cwd}/a.log`)).toBe('notice: new\n');
});

test('a `to` function keeps few files open, empties each once, and close gives everything back', () => {
  const cwd = scratch({ '0.log': 'old\n' });
  const code = `const count = () => fs.readdirSync('/dev/fd').length; const before = count();
    const timers = new Set();
    require('async_hooks').createHook({ init: (id, type) => type === 'Timeout' && timers.add(id), destroy: (id) => timers.delete(id) }).enable();
    dispatchers.open('default', { type: 'file', to: (e) => e.message.values.n + '.log', replace: true, buffer: true, time: false, reopenOn: 'SIGUSR2' });
    for (let i = 0; i < 400; i++) report.notice('{n}', { n: i % 200 });
    const during = count();
    dispatchers.close().then(() => new Promise(setImmediate)).then(() => new Promise(setImmediate)).then(() => { const fds = fs.readdirSync('/dev/fd').filter((fd) => { try { return fs.fstatSync(+fd).isFile() } catch {} });
      console.log(JSON.stringify([during - before < 70, fds.length, timers.size, process.listenerCount('SIGUSR2') + process.listenerCount('exit')])); });`;
  expect(JSON.parse(run(code, { cwd }).stdout)).toEqual([true, 0, 0, 0]);
  expect(read(`${cwd}/0.log`)).toBe('notice: 0\nnotice: 0\n');
  expect(read(`${cwd}/199.log`)).toBe('notice: 199\nnotice: 199\n');
});

test('any object with write() gets the text, also that of JSON', () => {
  const got: unknown[][] = [];
  const { log } = open({ to: { write: (...args: unknown[]) => got.push(args) }, format: 'json' });
  report.notice('x');
  expect(got).toEqual([[expect.stringMatching(/^\{.*"msg":"x".*\}\n$/)]]);
  expect(log.stats.written).toBe(1);
});

test('a Buffer is refused, though it has write()', () => {
  expect(() => open({ to: Buffer.from('app.log') })).toThrow(/\.to: .* is not accepted/);
});

test('what looks like a stream gets a callback, even if it declares none', () => {
  const { log } = open({ to: { on() {}, write: (...args: any[]) => args[1]() } });
  report.notice('x');
  expect(log.stats).toEqual({ taken: 1, written: 1, waiting: 0, dropped: 0 });
});

test('a promise from write() is waited for, and a rejection drops its record', async () => {
  collect({ accept: 'WARNING-' });
  const write = (text: string) => (text === 'a\n' ? Promise.resolve() : Promise.reject());
  const { log } = open({ to: { write } });
  report.notice('a');
  report.notice('b');
  expect(log.stats.waiting).toBe(2);
  await dispatchers.flush();
  expect(log.stats).toEqual({ taken: 2, written: 1, waiting: 0, dropped: 1 });
});

test.each([
  [{ LC_CTYPE: 'de_DE.ISO-8859-15@euro', LANG: 'C.UTF-8' }, 'a40a'],
  [{ LC_ALL: 'C.utf8', LC_CTYPE: 'de_DE.ISO-8859-15' }, 'e282ac0a'],
  [{ LANG: 'de_DE.CP1252' }, '800a'],
  [{}, 'e282ac0a'],
])('the charset `locale` follows %j', (env, bytes) => {
  jest.replaceProperty(process, 'env', env);
  const { to } = open({ charset: 'locale' });
  report.notice('€');
  expect(fs.readFileSync(to, 'hex')).toBe(bytes);
});

test('a configuration that a later dispatcher refuses has changed no file', () => {
  const to = `${scratch({ 'app.log': 'old\n' })}/app.log`;
  const other = { type: 'log4js', config: { appenders: {} } };
  const configure = () =>
    dispatchers.configure({
      dispatchers: { log: { type: 'file', to, replace: true, permissions: 0o400 }, other },
    });
  const { mode } = fs.statSync(to);
  expect(configure).toThrow(/appender/);
  expect(fs.statSync(to).mode).toBe(mode);
  expect(read(to)).toBe('old\n');
});

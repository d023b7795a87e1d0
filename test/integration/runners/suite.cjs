// A user's tests, which jest and vitest both run. `runner` is `jest` or `vi`.
const fs = require('node:fs');
const dgram = require('node:dgram');
const net = require('node:net');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { setTimeout: realTimeout } = require('node:timers');

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

async function until(check) {
  for (let tries = 0; !check(); tries++) {
    if (tries === 2000) throw new Error(`still waiting for ${check}`);
    await new Promise((resolve) => realTimeout(resolve, 10));
  }
}

module.exports = ({ test, expect, beforeEach, afterEach, runner }, { dispatchers, report }) => {
  let to;
  const open = (options) => dispatchers.open('default', { type: 'file', to, time: false, ...options });
  beforeEach(() => {
    to = `${fs.mkdtempSync('logs-')}/app.log`;
    runner.useFakeTimers();
  });
  afterEach(async () => {
    await dispatchers.close();
    runner.useRealTimers();
  });

  test('no dispatcher leaves a timer for the test to run', () => {
    fs.writeFileSync(`${to}.json`, JSON.stringify({ dispatchers: { watched: { type: 'file', to } } }));
    dispatchers.configure(pathToFileURL(`${to}.json`), { watch: true });
    open({ buffer: true, throttle: true });
    dispatchers.open('failing', { type: 'callback', callback: () => JSON.parse('{') });
    report.notice('x');
    expect(runner.getTimerCount()).toBe(0);
  });

  test('a buffer empties by itself, under fake timers and after them', async () => {
    open({ buffer: true, to: pathToFileURL(to) });
    report.notice('a');
    await until(() => read(to) === 'notice: a\n');
    runner.useRealTimers();
    report.notice('b');
    await until(() => read(to) === 'notice: a\nnotice: b\n');
  });

  test("a throttle's window ends by either clock", async () => {
    open({ throttle: '1h' });
    report.notice('a');
    runner.advanceTimersByTime(3_600_000);
    report.notice('a');
    open({ throttle: 20 });
    report.notice('b');
    report.notice('b');
    await until(() => read(to) === 'notice: a\nnotice: a\nnotice: b\nnotice: b repeated=1\n');
  });

  test('close() settles when the old files are compressed', async () => {
    open({ rotate: { size: 4, compress: true }, charset: 'iso-8859-1', format: 'json' });
    report.notice('a');
    report.notice('b');
    await dispatchers.close();
    expect(fs.readdirSync(path.dirname(to))).toEqual(['app.log', expect.stringMatching(/\.gz$/)]);
  });

  test('flush() gives up on a back-end that hangs', async () => {
    const log = dispatchers.open('hung', { type: 'callback', callback: () => new Promise(() => {}) });
    report.notice('a');
    await dispatchers.flush();
    expect(log.stats.waiting).toBe(1);
  });

  test.each(['udp', 'tcp'])('syslog over %s delivers a burst', async (transport) => {
    let text = '';
    const add = (data) => (text += data);
    const server =
      transport === 'udp'
        ? dgram.createSocket('udp4').on('message', add).bind(0, '127.0.0.1')
        : net.createServer((socket) => socket.on('data', add).unref()).listen(0, '127.0.0.1');
    await new Promise((resolve) => server.on('listening', resolve));
    const { port } = server.unref().address();
    const log = dispatchers.open('default', { type: 'syslog', transport, host: '127.0.0.1', port });
    for (let i = 0; i < 70; i++) report.notice('burst');
    await dispatchers.close();
    await until(() => text.split('burst').length === 71);
    server.close();
    expect(log.stats.written).toBe(70);
  });

  test('log4js gets its reports', async () => {
    const appenders = { file: { type: 'file', filename: to } };
    const categories = { default: { appenders: ['file'], level: 'all' } };
    dispatchers.open('default', { type: 'log4js', config: { appenders, categories } });
    report.notice('through log4js');
    await dispatchers.close();
    expect(read(to)).toContain('through log4js');
  });

  test.each(['json', 'pino', 'ecs', 'logfmt'])('the format %s needs no global that jsdom lacks', (format) => {
    open({ format, fields: { service: 'shop' } });
    const log = dispatchers.open('lines', {
      type: 'callback',
      format,
      callback: (entry) => log.format(entry),
    });
    report.notice('café {n}', { n: 1 });
    expect([read(to), log.stats.written]).toEqual([expect.stringContaining('café 1'), 1]);
  });

  test('the console writes', () => {
    const log = dispatchers.open('default', { type: 'console', to: 'stdout' });
    report.notice('on the console');
    expect(log.stats.written).toBe(1);
  });
};

import dgram from 'node:dgram';
import fs from 'node:fs';
import net from 'node:net';
import { dispatchers, report } from '../../src/index';
import { collect, scratch, start, until } from '../support/helpers';
import { freePort, listen, tcpSink, udpSink } from '../support/servers';
import { FAST_CLOCK } from './support';

const options = (port: number, transport = 'tcp') => ({
  type: 'syslog',
  transport,
  host: '127.0.0.1',
  port,
  rfc: 3164,
});
const open = (port: number, transport?: string) =>
  dispatchers.open('syslog', options(port, transport) as any);
const opening = (port: number, transport?: string) =>
  `dispatchers.open('default', ${JSON.stringify(options(port, transport))});`;

test('a server that hangs up after the handshake is a failure, and costs no record', async () => {
  const seen = collect({ accept: 'WARNING-' });
  const refusing = await listen(net.createServer((socket) => socket.end()));
  const syslog = open(refusing.port);
  report.notice('a');
  await until(() => refusing.sockets.size > 2);
  expect(seen.lines).toEqual([expect.stringContaining('hangs up right after the handshake')]);
  expect(syslog.stats.waiting).toBe(1);
  await refusing.stop();
  const { got } = await tcpSink(refusing.port);
  await until(() => got.text.endsWith('a\n') && syslog.stats.written === 1);
});

test('a server that resets at each record costs one an attempt, and they are counted', async () => {
  const seen = collect({ accept: 'WARNING-' });
  const { port } = await listen(
    net.createServer((socket) => socket.once('data', () => socket.resetAndDestroy())),
  );
  const syslog = open(port);
  report.notice('first');
  await dispatchers.flush();
  for (let n = 0; n < 10; n++) report.notice('x');
  await dispatchers.flush();
  expect(seen.reasons[0]).toBe('ALERT');
  expect(syslog.stats).toEqual({ taken: 11, written: 0, waiting: 9, dropped: 2 });
  await dispatchers.close('syslog');
});

test('a server that closes a connection now and then is no failure, but again and again it is', async () => {
  const seen = collect({ accept: 'WARNING-' });
  const { port, sockets } = await tcpSink();
  const syslog = open(port);
  const counts = [];
  for (let n = 0; n < 3; n++) {
    report.notice('x');
    await dispatchers.flush();
    await new Promise((resolve) => [...sockets][n].end().on('close', resolve));
    counts.push(seen.lines.length);
  }
  expect(counts).toEqual([0, 0, 1]);
  expect(seen.lines[0]).toContain('again and again');
  expect(syslog.stats.written).toBe(3);
});

test("a record that crosses the server's end is counted as dropped", async () => {
  collect({ accept: 'WARNING-' });
  const { port, sockets, got } = await tcpSink();
  const syslog = open(port);
  report.notice('a');
  await dispatchers.flush();
  sockets.forEach((socket) => socket.destroy());
  report.notice('b');
  await dispatchers.flush();
  expect(got.text.match(/\w$/gm)).toEqual(['a']);
  expect(syslog.stats).toEqual({ taken: 2, written: 1, waiting: 0, dropped: 1 });
});

test.each(['', 'dispatchers.close()'])(
  'a server that never reads leaves the end "%s" in doubt, and that is said',
  async (ending) => {
    const { port } = await listen(net.createServer({ pauseOnConnect: true }));
    const { stderr } = await start(
      `${opening(port)} report.notice('a'); report.notice('b'); ${ending}`,
      FAST_CLOCK,
    ).ended;
    expect(stderr).toMatch(/^alert: .*up to 2 of the records written to it may not have arrived\n$/);
  },
);

test('a closed UDP port is announced, and what follows waits for it', async () => {
  const seen = collect({ accept: 'WARNING-' });
  const syslog = open(await freePort(), 'udp');
  report.notice('a');
  await dispatchers.flush();
  report.notice('b');
  expect(seen.lines[0]).toContain('ECONNREFUSED');
  expect(syslog.stats).toEqual({ taken: 2, written: 0, waiting: 1, dropped: 1 });
  await dispatchers.close('syslog');
});

test('a datagram that the system finds too long costs only itself', async () => {
  collect({ accept: 'WARNING-' });
  const { got, port } = await udpSink();
  const { send } = dgram.Socket.prototype;
  // Linux takes all that we make, macOS 9,216 bytes; past 65,507 both refuse.
  jest.spyOn(dgram.Socket.prototype, 'send').mockImplementation(function (
    this: dgram.Socket,
    ...args: any[]
  ) {
    if (args[0].includes('long')) args.splice(0, 3, Buffer.alloc(70_000), 0, 70_000);
    Reflect.apply(send, this, args);
  });
  const syslog = open(port, 'udp');
  for (const text of ['a', 'long', 'b']) report.notice(text);
  await dispatchers.flush();
  expect(got.map((record) => String(record).at(-1))).toEqual(['a', 'b']);
  expect(syslog.stats.dropped).toBe(1);
});

test('the exit runs neither the executable nor preloaded code again', async () => {
  const { got, port } = await udpSink();
  const cwd = scratch({
    app: '#!/bin/sh\necho app >> runs',
    'preload.js': `require('fs').appendFileSync('runs', 'preload\\n')`,
  });
  fs.chmodSync(`${cwd}/app`, 0o755);
  const code = `process.execPath = './app'; ${opening(port, 'udp')} report.notice('x'); process.exit()`;
  const { stderr } = await start(code, { cwd, env: { NODE_OPTIONS: '--require ./preload.js' } }).ended;
  await until(() => got.length);
  expect(stderr).toBe('');
  expect(fs.readFileSync(`${cwd}/runs`, 'utf8')).toBe('preload\n');
});

test('fake timers neither hold a record up nor see a timer of ours', async () => {
  const { got, port } = await tcpSink();
  jest.useFakeTimers();
  try {
    const syslog = open(port);
    report.notice('x');
    const timers = jest.getTimerCount();
    await dispatchers.close();
    expect(timers).toBe(0);
    expect(got.text.at(-2)).toBe('x');
    expect(syslog.stats.written).toBe(1);
  } finally {
    jest.useRealTimers();
  }
});

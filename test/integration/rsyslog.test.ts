import net from 'node:net';
import { createServer } from 'node:tls';
import { dispatchers, report } from '../../src/index';
import { recipe } from '../support/docs';
import { collect, read, sleep, start, until } from '../support/helpers';
import { certificate, rsyslog } from '../support/rsyslog';
import { listen, smtpSink } from '../support/servers';

const TRANSPORTS = ['local', 'udp', 'tcp', 'tls'];
const numbers = (count: number) => [...Array(count).keys()].map(String);

test.each(
  TRANSPORTS.flatMap((transport) => [
    [transport, 3164],
    [transport, 5424],
  ]),
)('over %s in RFC %i, rsyslogd parses priority, identity, pid and UTF-8 text', async (transport, rfc) => {
  const server = await rsyslog(transport);
  dispatchers.open('syslog', {
    type: 'syslog',
    identity: 'shop',
    facility: 'local3',
    rfc: rfc as any,
    ...server.options[transport],
  });
  report.child({ id: 7 }).mistake('Größe 日本 😀\n<0>second');
  await until(() => server.records().length);
  const isStructured = rfc === 5424 && transport !== 'local';
  const text = `Größe 日本 😀#012    <0>second${isStructured ? '' : ' id=7'}`;
  expect(server.records()).toEqual([
    ['local3.warning', 'shop', String(process.pid), isStructured ? '[context@32473 id="7"]' : '-', text],
  ]);
});

test.each(['local', 'tcp', 'tls'])(
  'over %s, it gets what was queued while it restarted, once',
  async (transport) => {
    const server = await rsyslog(transport);
    const seen = collect({ accept: 'WARNING-' });
    dispatchers.open('syslog', { type: 'syslog', ...server.options[transport] });
    report.notice('before');
    await until(() => server.texts().length);
    await server.stop();
    await sleep(50);
    for (const text of numbers(500)) report.notice(text);
    await sleep(300);
    await server.start();
    await until(() => server.texts().length > 500);
    await dispatchers.flush();
    expect(server.texts()).toEqual(['before', ...numbers(500)]);
    expect(seen.texts.filter((text) => text.includes('dropped'))).toEqual([]);
  },
);

describe.each(TRANSPORTS)('over %s, all arrives', (transport) => {
  test.each([
    ['at a natural exit', 0, `burst(); report.notice('last')`],
    ['at an uncaught fatal report', 1, `burst(); report.error('last')`],
    ['at process.exit before it has connected', 3, `burst(); report.notice('last'); process.exit(3)`],
    [
      'at process.exit when connected',
      3,
      `setTimeout(() => { burst(); process.on('exit', () => report.notice('last')); process.exit(3) }, 400)`,
    ],
  ])('%s', async (_, status, ending) => {
    const server = await rsyslog(transport);
    const options = JSON.stringify({ type: 'syslog', flags: 'ndelay', ...server.options[transport] });
    const code = `dispatchers.open('default', ${options}); const burst = () => { for (let i = 0; i < 2000; i++) report.notice(String(i)); }; ${ending}`;
    expect(await start(code).ended).toMatchObject({ status, stderr: '' });
    await until(() => server.texts().length > 2000, 5000).catch(() => {});
    await sleep(100);
    expect(server.texts().sort()).toEqual([...numbers(2000), 'last'].sort());
  });
});

test('TLS sends the name of its host, also at process.exit', async () => {
  const names: unknown[] = [];
  const [key, cert] = [read(certificate().key), read(certificate().cert)];
  const { port } = await listen(
    createServer({ key, cert }, (socket) => names.push(socket.resume().servername)),
  );
  const options = JSON.stringify({ type: 'syslog', transport: 'tls', port, tls: { ca: cert } });
  for (const ending of ['', 'process.exit()']) {
    const { stderr } = await start(`dispatchers.open('default', ${options}); report.notice('x'); ${ending}`)
      .ended;
    expect(stderr).toBe('');
  }
  expect(names).toEqual(['localhost', 'localhost']);
});

test('TLS refuses a server that it cannot verify', async () => {
  const server = await rsyslog('tls');
  const seen = collect({ accept: 'ALERT' });
  dispatchers.open('syslog', { type: 'syslog', ...server.options.tls, tls: {} });
  report.notice('secret');
  await dispatchers.flush();
  expect(seen.lines).toEqual([expect.stringMatching(/self.signed/)]);
  expect(server.texts()).toEqual([]);
});

test.each(['tls', 'tcp'])(
  'a daemon that wants a client certificate is announced over %s, and none counts as written',
  async (transport) => {
    const server = await rsyslog('tls', { wantsCertificate: true });
    const seen = collect({ accept: 'WARNING-' });
    const { tls, ...address } = server.options.tls as any;
    const syslog = dispatchers.open('syslog', {
      type: 'syslog',
      ...address,
      transport,
      ...(transport === 'tls' && { tls }),
    });
    for (const text of numbers(10)) await sleep(100).then(() => report.notice(text));
    await dispatchers.close('syslog');
    expect(seen.reasons[0]).toBe('ALERT');
    expect(syslog.stats).toEqual({ taken: 10, written: 0, waiting: 0, dropped: 10 });
    expect(server.texts()).toEqual([]);
  },
);

test('with that certificate all arrives, also at process.exit', async () => {
  const server = await rsyslog('tls', { wantsCertificate: true });
  const options = {
    type: 'syslog',
    ...server.options.tls,
    tls: { ...certificate(), ca: certificate().cert },
  };
  const code = `dispatchers.open('default', ${JSON.stringify(options)}); report.notice('x'); process.exit()`;
  expect(await start(code).ended).toMatchObject({ status: 0, stderr: '' });
  await until(() => server.texts().includes('x'));
});

test("the manual's rsyslog rule mails a PANIC, and nothing else", async () => {
  const { got, port } = await smtpSink();
  const server = await rsyslog('local', {
    rules: recipe('Mail on PANIC', 'rsyslog')
      .replace('"localhost"', '"127.0.0.1"')
      .replace('"25"', `"${port}"`),
  });
  dispatchers.open('syslog', { type: 'syslog', identity: 'shop', ...server.options.local });
  report.log('FAILURE', 'no mail', {}, { isFatal: false });
  report.log('PANIC', 'the books do not balance', {}, { isFatal: false });
  await until(() => got.text.includes('the books do not balance'));
  expect(got.text).not.toContain('no mail');
});

test('a server that has stopped reading does not keep the program alive', async () => {
  const { port } = await listen(net.createServer({ pauseOnConnect: true }));
  const code = `dispatchers.open('default', { type: 'syslog', transport: 'tcp', host: '127.0.0.1', port: ${port} });
    for (let i = 0; i < 2200; i++) report.notice('x'.repeat(7000));`;
  expect(await start(code).ended).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/stopped reading[^]*dropped \d+ reports/),
  });
});

import { isUtf8 } from 'node:buffer';
import { dispatchers, report, textdomain } from '../../src/index';
import { collect, run, scratch, sleep, until } from '../support/helpers';
import { freePort, tcpSink, udpSink } from '../support/servers';

const open = (options: object) =>
  dispatchers.open('syslog', { type: 'syslog', host: '127.0.0.1', identity: 'shop', ...options });

test('each reason has its priority, facility 0 included, and toPriority changes it', async () => {
  const { got, port } = await udpSink();
  open({ port, facility: 'kern', accept: 'ALL', toPriority: { mistake: 'LOG_NOTICE' } });
  for (const reason of 'trace assert info notice warning mistake error fault alert failure panic'.split(
    ' ',
  )) {
    report.log(reason as any, 'x', {}, { isFatal: false });
  }
  await until(() => got.length === 11);
  expect(got.map((record) => /^<(\d+)>/.exec(String(record))?.[1]).join('')).toBe('77654533102');
});

test('RFC 5424 over TCP counts octets, keeps line breaks and carries the context', async () => {
  const { got, port } = await tcpSink();
  open({ port, transport: 'tcp', facility: 'local3', includeDomain: true });
  textdomain('db').report.child({ 'a b': 'x"]\\', n: 1 }).notice('日\nb');
  await until(() => got.text);
  const [, length, record] = /^(\d+) ([^]*)$/.exec(got.text)!;
  expect(Buffer.byteLength(record)).toBe(Number(length));
  expect(record.replace(/ \S+Z \S+/, '')).toBe(
    `<157>1 shop ${process.pid} db [context@32473 a_b="x\\"\\]\\\\" n="1"] 日\n    b`,
  );
});

test('structured data shows the context as every format does, without secrets', async () => {
  const { got, port } = await udpSink();
  open({ port, redact: 'pin' });
  const account = { id: 1, pin: 1234, toString: () => 'pin 1234' };
  report
    .child({ pin: 1234, ids: [1, 'a'], own: { toJSON: () => ({ pin: 1234 }) }, all: [account] })
    .notice('x');
  await until(() => got.length);
  expect(String(got[0])).toContain('pin="[REDACTED\\]" ids="1,a" own="{\\"pin\\":\\"[REDACTED\\]\\"}"');
  expect(String(got[0]).split('context@')[1]).not.toContain('1234');
});

test('RFC 3164 over TCP is one line a report, in its charset', async () => {
  const { got, port } = await tcpSink();
  open({ port, transport: 'tcp', rfc: 3164, flags: 'ndelay nowait', charset: 'us-ascii' });
  report.child({ id: 1 }).notice('ü\nb');
  await until(() => got.text);
  expect(got.text).toMatch(/^<13>\w{3} [ \d]\d \d\d:\d\d:\d\d \S+ shop: \\u00fc#012 {4}b id=1\n$/);
});

test('the count of a throttle gets out on close', async () => {
  const { got, port } = await udpSink();
  open({ port, throttle: true });
  for (let n = 0; n < 3; n++) report.notice('x');
  await until(() => got.length);
  await sleep(20);
  await dispatchers.close();
  await until(() => got.length === 2);
  expect(String(got[1])).toContain('repeated="2"');
});

test('70 kB over UDP is cut between characters, and marked', async () => {
  const { got, port } = await udpSink();
  open({ port, maxSize: 100_000 });
  report.notice('😀'.repeat(17_500));
  await until(() => got.length);
  expect(isUtf8(got[0])).toBe(true);
  expect(got[0].length <= 65_000).toBe(true);
  expect(got[0].length > 60_000).toBe(true);
  expect(String(got[0]).endsWith('😀...[cut]')).toBe(true);
});

test('what is reported while the server is away arrives in order, after one alert', async () => {
  const first = await tcpSink();
  const seen = collect({ accept: 'WARNING-' });
  open({ port: first.port, transport: 'tcp', rfc: 3164 });
  report.notice('a');
  await until(() => first.got.text);
  await first.stop();
  await sleep(50);
  for (const text of ['b', 'c']) report.notice(text);
  await dispatchers.flush();
  await dispatchers.flush();
  const { got } = await tcpSink(first.port);
  await until(() => got.text.endsWith('c\n'));
  expect(got.text.match(/\w$/gm)).toEqual(['b', 'c']);
  expect(seen.reasons).toEqual(['ALERT']);
});

test('a missing local socket is announced', () => {
  const code = `dispatchers.open('default', { type: 'syslog', path: 'none.sock' }); report.notice('x')`;
  expect(run(code, { cwd: scratch() })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^alert: .*logger[^]*dropped 1 report\n$/),
  });
});

test.each([
  [{ facility: 'local9' }, /facility: "local9".*authpriv/],
  [{ flags: 'pid cons' }, /flags: "cons".*ndelay/],
  [{ transport: 'tcp', tls: {} }, /tls: .*another transport/],
  [{ charset: 'utf-16le' }, /compatible with ASCII/],
])('%p is refused', async (options, message) => {
  const port = await freePort();
  expect(() => open({ port, ...options })).toThrow(message);
});

test.each([
  [
    'is the MSGID, and structured data',
    {},
    / NO_CD \[error@32473 code="NO_CD"\]\[context@32473 id="7"\] no CD/,
  ],
  ['leaves the MSGID to the domain', { includeDomain: true }, / db \[error@32473 code="NO_CD"\]/],
  ['is in the text, once, in RFC 3164', { rfc: 3164 }, /\]: no CD code=NO_CD id=7$/],
])("an error's code %s", async (_, options, record) => {
  const { got, port } = await udpSink();
  open({ port, ...options });
  const errors = textdomain('db').defineErrors({ NO_CD: { message: 'no CD' } });
  textdomain('db').report.child({ id: 7 }).warning(errors.NO_CD());
  await until(() => got.length);
  expect(String(got[0])).toMatch(record);
});

import fs from 'node:fs';
import { launch, linesOf, ROOT, scratch, start, until } from '../support/helpers';
import { rsyslog } from '../support/rsyslog';

const ENDINGS = [
  '',
  'process.exit()',
  `dispatchers.flush().then(() => { report.notice('more'); process.exit() })`,
];

const opening = (server: { options: Record<string, object> }, options = {}) =>
  `dispatchers.open('default', ${JSON.stringify({ type: 'syslog', identity: 'shop', ...server.options.local, ...options })});`;

/** The environment in which this shell script stands in for `logger`. */
function withLogger(script: string) {
  const folder = scratch({ logger: `#!/bin/bash\n${script}` });
  fs.chmodSync(`${folder}/logger`, 0o755);
  return { env: { PATH: `${folder}:${process.env.PATH}` } };
}

test.each(ENDINGS.flatMap((ending) => [3164, 5424].map((rfc) => [rfc, ending])))(
  'RFC %i needs no privileges, ending in "%s"',
  async (rfc, ending) => {
    const server = await rsyslog();
    const code = `const { dispatchers, report } = require(${JSON.stringify(ROOT)}); ${opening(server, { rfc })} report.notice('x'); ${ending}`;
    const isRoot = process.geteuid!() === 0;
    const { child, ended } = launch('setpriv', [
      ...(isRoot ? ['--bounding-set=-all'] : []),
      process.execPath,
      '-e',
      code,
    ]);
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
    await until(() => server.texts().length);
    expect(server.records()[0]).toEqual([
      'user.notice',
      'shop',
      isRoot && rfc === 5424 ? '-' : String(child.pid),
      '-',
      'x',
    ]);
  },
);

test.each(ENDINGS)('a record that the socket refuses costs only itself, ending in "%s"', async (ending) => {
  const server = await rsyslog();
  const code = `${opening(server, { maxSize: 1 << 20 })} for (const text of ['a', 'x'.repeat(900_000), 'b']) report.notice(text); ${ending}`;
  expect((await start(code).ended).stderr).toMatch(/^alert: .*Message too long\n[^]*dropped 1 report\n$/);
  await until(() => server.texts().includes('b'));
  expect(server.texts().slice(0, 2)).toEqual(['a', 'b']);
});

test.each(ENDINGS)('a warning of the shell or the loader is no failure, ending in "%s"', async (ending) => {
  const server = await rsyslog();
  const noisy = withLogger(
    'echo "bash: warning: setlocale: LC_ALL: cannot change locale" >&2; exec /usr/bin/logger "$@"',
  );
  expect((await start(`${opening(server)} report.notice('x'); ${ending}`, noisy).ended).stderr).toBe('');
  await until(() => server.texts().includes('x'));
});

test('a logger that counts the header in --size does not split the longest record', async () => {
  const server = await rsyslog();
  const old = withLogger(
    'for a; do [[ $a = --size=* ]] && size=${a#*=}; done; exec /usr/bin/logger "$@" --size=$((size - 350))',
  );
  const code = `${opening(server, { maxSize: 1_000, rfc: 5424 })} report.notice('x'.repeat(2_000)); report.notice('end')`;
  expect((await start(code, old).ended).stderr).toBe('');
  await until(() => server.texts().includes('end'));
  expect(server.texts()).toEqual([expect.stringMatching(/^x{900,}\.\.\.\[cut\]$/), 'end']);
});

test('the priority changes before each record, for a logger that reads the clock only then', async () => {
  const server = await rsyslog();
  const input = `${scratch()}/input`;
  await start(
    `${opening(server)} report.notice('a'); report.notice('b')`,
    withLogger(`tee ${input} | /usr/bin/logger "$@"`),
  ).ended;
  await until(() => server.texts().includes('b'));
  expect(linesOf(input)).toEqual(['<12>', '<13>a', '<12>', '<13>b']);
  expect(server.texts()).toEqual(['a', 'b']);
});

test('another logger than that of util-linux is named as the fault', async () => {
  const other = withLogger(
    `echo "logger: unrecognized option '--stderr'\nBusyBox multi-call binary.\n\nUsage: logger" >&2; exit 1`,
  );
  const { stderr } = await start(
    `${opening({ options: { local: { path: `${scratch()}/none` } } })} report.notice('x')`,
    other,
  ).ended;
  expect(stderr).toMatch(/unrecognized option.*needs the logger of util-linux[^]*dropped 1 report\n$/);
});

test('what logger holds when we exit and the daemon has gone is announced', async () => {
  const server = await rsyslog();
  const code = `${opening(server)} report.notice('a'); process.stdin.once('data', () => { report.notice('b'); process.exit() })`;
  const { child, ended } = start(code);
  await until(() => server.texts().length);
  await server.stop();
  child.stdin.write('go');
  expect((await ended).stderr).toMatch(/^alert: .*log\.sock[^]*dropped 1 report\n$/);
});

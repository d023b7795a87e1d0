import fs from 'node:fs';
import { FAST_CLOCK, openOn } from '../../backends/support';
import { launch, read, ROOT, scratch, start, until } from '../../support/helpers';

/** Runs code whose stdout is a pipe or a socket that nobody reads until the code calls `go()`. */
async function stalled(kind: string, code: string, { redirect = '', flags = [] as string[] } = {}) {
  const cwd = scratch({
    'main.js': `const { report, dispatchers } = require(${JSON.stringify(ROOT)}); const fs = require('fs');
      const go = (value = '') => fs.writeFileSync('go', JSON.stringify(value)); ${code}`,
  });
  const wait = 'until [ -e go ] || [ ! -e main.js ]; do sleep 0.05; done; : > reading; cat';
  const command =
    kind === 'pipe' ? `"$0" "$@" main.js ${redirect} | (${wait})` : `exec "$0" "$@" main.js ${redirect}`;
  const { child, ended } = launch('sh', ['-c', command, process.execPath, ...flags], { cwd });
  if (kind === 'socket') child.stdout.pause();
  await until(() => fs.existsSync(`${cwd}/go`));
  child.stdout.resume();
  const { stdout, stderr } = await ended;
  return { lines: stdout.split('\n').slice(0, -1), stderr, told: JSON.parse(read(`${cwd}/go`)) };
}

/** A line of one repeated letter as `a3`; any other as it is, so that a torn one shows. */
const runs = (lines: string[]) =>
  lines.map((line) => (line.replaceAll(line[0]!, '') ? line.slice(-60) : `${line[0]}${line.length}`));

describe.each(['pipe', 'socket'])('stdout as a full %s', (kind) => {
  test.each([1, '/dev/stdout'])(
    'given as %p blocks no call for good, also after a child shared it',
    async (to) => {
      const { lines, told } = await stalled(
        kind,
        `${openOn(to)} report.notice('a'); require('child_process').spawnSync('true', { stdio: 'inherit' });
      for (let i = 0; i < 3000; i++) report.notice('x'.repeat(1000)); go(log.stats.waiting > 0);`,
        FAST_CLOCK,
      );
      expect(told).toBe(true);
      expect(runs(lines)).toEqual(['a1', ...Array(3000).fill('x1000')]);
    },
  );

  test('keeps our line out of one that console.log has begun, on stderr too', async () => {
    const code = `${openOn(2)} console.log('é'.repeat(1e6)); report.notice('b'); console.log('c'); go();`;
    expect(runs((await stalled(kind, code, { redirect: '2>&1' })).lines)).toEqual(['é1000000', 'b1', 'c1']);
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
  expect(stderr).toBe('');
  expect(kinds.filter((kind) => kind !== '✓1')).toEqual(Array(20_000).fill('x1000'));
});

test('what a stalled stderr cost is told on that stderr, and adds up with what arrived', async () => {
  const code = `${openOn(2, { buffer: true })} for (let i = 0; i < 3000; i++) report.notice('x'.repeat(99));
    dispatchers.close().then(() => go(log.stats));`;
  const { lines, told } = await stalled('pipe', code, { ...FAST_CLOCK, redirect: '2>&1' });
  const arrived = lines.filter((line) => line === 'x'.repeat(99)).length;
  expect(told).toEqual({ taken: 3000, written: arrived, waiting: 0, dropped: 3000 - arrived });
  expect(lines.at(-1)).toBe(`warning: dispatcher "default" dropped ${3000 - arrived} reports`);
});

describe.each(['pipe', 'socket'])("a full %s behind a patch of stdout's write()", (kind) => {
  const open = `const log = dispatchers.open('default', { type: 'console', to: 'stdout', formatReason: 'IGNORE' });
    const { write } = process.stdout;`;
  const PASSING = 'process.stdout.write = (text) => write.call(process.stdout, text);';
  const flood = `for (let i = 0; i < 3000; i++) report.notice('x'.repeat(200));`;

  test.each([
    ['that was put back', 'process.stdout.write = () => true; process.stdout.write = write;'],
    ['that passes the lines on', PASSING],
  ])('%s loses nothing at the exit', async (_, patch) => {
    const { lines } = await stalled(kind, `${open} ${patch} ${flood} go(); process.exit();`);
    expect(runs(lines)).toEqual(Array(3000).fill('x200'));
  });

  test("keeps console.log's lines in their place among ours", async () => {
    const code = `${open} ${PASSING} ${flood} console.log('a'); console.log('b'); report.notice('c'); go();`;
    const { lines } = await stalled(kind, code, FAST_CLOCK);
    expect(runs(lines)).toEqual([...Array(3000).fill('x200'), 'a1', 'b1', 'c1']);
  });

  test('counts what waits behind a long console.log as waiting, until it is out', async () => {
    const code = `${open} ${PASSING} console.log('a'.repeat(2e6)); report.notice('b'); go(log.stats.waiting);
      dispatchers.flush().then(() => fs.writeSync(2, 'written ' + log.stats.written));`;
    const { lines, told, stderr } = await stalled(kind, code);
    expect(told).toBe(1);
    expect(runs(lines)).toEqual(['a2000000', 'b1']);
    expect(stderr).toBe('written 1');
  });
});

test('a reader that leaves while lines wait in the patched stream ends nothing', async () => {
  const { child, output, ended } =
    start(`const log = dispatchers.open('default', { type: 'console', to: 'stdout' });
    process.stdout.write = process.stdout.write.bind(process.stdout);
    process.stdout.write('a'.repeat(4e6)); report.notice('b'); fs.writeSync(2, 'full;');
    process.on('exit', () => fs.writeSync(2, 'dropped ' + log.stats.dropped));`);
  child.stdout.pause();
  await until(() => output.stderr);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: 'full;dropped 1' });
});

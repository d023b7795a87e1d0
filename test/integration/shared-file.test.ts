import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { scratch, sleep, start, until } from '../support/helpers';

function writer(cwd: string, options: object, { count = 50_000, pause = 0 } = {}) {
  const code = `dispatchers.open('default', { type: 'file', to: 'app.log', format: 'json', ...${JSON.stringify(options)} });
    console.log('open');
    (async () => { for (let i = 0; i < ${count}; i++) { report.notice('{i}', { i }); if (i % 250 === 0) await new Promise((r) => setTimeout(r, ${pause})); } })();`;
  return start(code, { cwd });
}

function expectEachLineOnce(cwd: string, count: number) {
  const names = fs.readdirSync(cwd).filter((name) => name.startsWith('app.log'));
  const keys = names.flatMap((name) => {
    const bytes = fs.readFileSync(`${cwd}/${name}`);
    const lines = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes).split('\n');
    expect(lines.pop()).toBe('');
    return lines.map((line) => JSON.parse(line)).map(({ pid, msg }) => `${pid} ${msg}`);
  });
  expect(keys.length).toEqual(count);
  expect(new Set(keys).size).toEqual(count);
  expect(names.length).toBeGreaterThan(20);
  return names;
}

test.each([false, true])('4 processes x 50,000 reports rotate one file, compress: %p', async (compress) => {
  const cwd = scratch();
  const writers = [false, false, true, true].map((buffer) =>
    writer(cwd, { buffer, rotate: { size: '1MB', compress } }),
  );
  for (const { ended } of writers) expect(await ended).toMatchObject({ status: 0, stderr: '' });
  const old = expectEachLineOnce(cwd, 200_000).filter((name) => name !== 'app.log');
  expect(fs.readdirSync(cwd)).toHaveLength(old.length + 1);
  expect(old.filter((name) => name.endsWith('.gz') !== compress)).toEqual([]);
  // A rotation done twice would leave a file that is nearly empty.
  const sizes = old
    .map((name) => fs.readFileSync(`${cwd}/${name}`))
    .map((bytes) => (compress ? gunzipSync(bytes) : bytes).length);
  expect(Math.min(...sizes)).toBeGreaterThan(1_000_000);
});

test('the same under logrotate', async () => {
  const cwd = scratch();
  const writers = [false, false, true, true].map((buffer) =>
    writer(cwd, { buffer, reopenOn: 'SIGHUP' }, { pause: 30 }),
  );
  await until(() => writers.every(({ output }) => output.stdout));
  const pids = writers.map(({ child }) => child.pid).join(' ');
  fs.writeFileSync(
    `${cwd}/rules`,
    `${cwd}/app.log {\n rotate 1000\n create\n postrotate\n kill -HUP ${pids}\n endscript\n}\n`,
    { mode: 0o644 },
  );
  for (let round = 0; round < 22; round++) {
    execFileSync('/usr/sbin/logrotate', ['--force', '--state', `${cwd}/state`, `${cwd}/rules`]);
    await sleep(40);
  }
  for (const { ended } of writers) expect(await ended).toMatchObject({ status: 0, stderr: '' });
  expectEachLineOnce(cwd, 200_000);
});

test('a process that is killed in the middle of a rotation stalls nobody', async () => {
  const cwd = scratch();
  const code = `fs.renameSync = () => process.kill(process.pid, 'SIGKILL');
    dispatchers.open('default', { type: 'file', to: 'app.log', format: 'json', rotate: { size: 1 } }); report.notice('a'); report.notice('b');`;
  expect((await start(code, { cwd }).ended).signal).toBe('SIGKILL');
  expect(fs.readdirSync(cwd).filter((name) => name.endsWith('.lock'))).toHaveLength(1);
  await writer(cwd, { rotate: { size: 1000 } }, { count: 200 }).ended;
  expect(expectEachLineOnce(cwd, 201)).toEqual(fs.readdirSync(cwd));
});

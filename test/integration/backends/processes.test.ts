import fs from 'node:fs';
import { linesOf, ROOT, run, scratch, sleep, start, until } from '../../support/helpers';

test('after SIGKILL, every report whose call had returned is in the file', async () => {
  const cwd = scratch();
  const code = `dispatchers.open('default', { type: 'file', to: 'a.log', format: 'json' });
    for (let i = 0; i < 5e6; i++) { report.notice('{i}', { i }); if (i === 5000) fs.writeSync(1, 'far'); }`;
  const { child, output, ended } = start(code, { cwd });
  await until(() => output.stdout);
  child.kill('SIGKILL');
  await ended;
  const numbers = linesOf(`${cwd}/a.log`).map((line) => JSON.parse(line).values.i);
  expect(numbers.length > 5000).toBe(true);
  expect(numbers.every((number, index) => number === index)).toBe(true);
});

test('worker threads share a rotating file', () => {
  const cwd = scratch();
  const worker = `const { report, dispatchers } = require(${JSON.stringify(ROOT)}); const { threadId } = require('worker_threads');
    dispatchers.open('default', { type: 'file', to: 'app.log', time: false, buffer: threadId === 1, rotate: { size: '8kB' } });
    for (let i = 0; i < 3000; i++) report.notice('{threadId}-{i}', { threadId, i });`;
  run(
    `for (let i = 0; i < 3; i++) new (require('worker_threads').Worker)(${JSON.stringify(worker)}, { eval: true });`,
    { cwd },
  );
  const lines = fs.readdirSync(cwd).flatMap((name) => linesOf(`${cwd}/${name}`));
  expect(lines.length).toBe(9000);
  expect(new Set(lines).size).toBe(9000);
  expect(lines.every((line) => /^notice: \d-\d+$/.test(line))).toBe(true);
  expect(fs.readdirSync(cwd).length).toBeGreaterThan(5);
});

test('a slow reader gets every line, though the program exits at once', async () => {
  const { child, ended } = start(
    `for (let i = 0; i < 20000; i++) report.notice('line {i} of a longer text', { i }); process.exit(0)`,
  );
  child.stderr.pause();
  await sleep(400);
  child.stderr.resume();
  expect((await ended).stderr.split('\n')).toHaveLength(20_001);
});

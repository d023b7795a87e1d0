import fs from 'node:fs';
import os from 'node:os';
import { gunzipSync } from 'node:zlib';
import { dispatchers, report } from '../../src/index';
import { read, ROOT, run, scratch } from '../support/helpers';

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
    expect([read(`${folder}/app.log`), fs.readdirSync(folder).length]).toEqual([expected, 2]);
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

test('worker threads share a rotating file', () => {
  const cwd = scratch();
  const worker = `const { report, dispatchers } = require(${JSON.stringify(ROOT)}); const { threadId } = require('worker_threads');
    dispatchers.open('default', { type: 'file', to: 'app.log', time: false, buffer: threadId === 1, rotate: { size: '8kB' } });
    for (let i = 0; i < 3000; i++) report.notice('{threadId}-{i}', { threadId, i });`;
  run(
    `for (let i = 0; i < 3; i++) new (require('worker_threads').Worker)(${JSON.stringify(worker)}, { eval: true });`,
    { cwd },
  );
  const lines = Object.values(contents(cwd)).join('').split('\n').slice(0, -1);
  expect([lines.length, new Set(lines).size, lines.every((line) => /^notice: \d-\d+$/.test(line))]).toEqual([
    9000,
    9000,
    true,
  ]);
  expect(fs.readdirSync(cwd).length).toBeGreaterThan(5);
});

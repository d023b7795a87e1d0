import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { read, ROOT, scratch } from '../support/helpers';

/** What `code` prints when it runs on a pseudo-terminal. */
function onTerminal(code: string, more: object = {}, redirection = '') {
  const CODE = `const { dispatchers, report } = require('reasonlog'); ${code}`;
  const env = { ...process.env, TERM: 'xterm', NODE: process.execPath, CODE, ...more };
  const command = `"$NODE" -e "$CODE" ${redirection}`;
  return execFileSync('script', ['-qec', command, '/dev/null'], { cwd: ROOT, env, encoding: 'utf8' });
}

test.each([
  [{}, '\x1b[32mnotice:\x1b[0m done\r\n'],
  [{ NO_COLOR: '1' }, 'notice: done\r\n'],
])('on a real terminal with %p', (more, expected) => {
  expect(onTerminal("report.success('done')", more)).toBe(expected);
});

describe('the format auto', () => {
  const code = `dispatchers.open('default', { type: 'console', to: 'stdout', format: 'auto', time: false });
    report.warning('low');`;

  test.each([
    [{}, '\x1b[1;33mwarning\x1b[0m low\r\n'],
    [{ NO_COLOR: '1' }, 'warning low\r\n'],
  ])('is pretty on a real terminal with %p', (more, expected) => {
    expect(onTerminal(code, more)).toBe(expected);
  });

  test('is JSON when its own stream is a pipe', () => {
    expect(JSON.parse(onTerminal(code, {}, '| cat'))).toMatchObject({ msg: 'low' });
  });
});

test.each([
  ['names its stream', 0n, '<4>warning: low\n'],
  ['names another stream', 1n, 'warning: low\n'],
])('the console when JOURNAL_STREAM %s', (_, offset, expected) => {
  const FILE = `${scratch({ stream: '' })}/stream`;
  const { dev, ino } = fs.statSync(FILE, { bigint: true });
  onTerminal("report.warning('low')", { FILE, JOURNAL_STREAM: `${dev}:${ino + offset}` }, '2>>"$FILE"');
  expect(read(FILE)).toBe(expected);
});

import { execFileSync } from 'node:child_process';
import { ROOT } from '../support/helpers';

test.each([
  [{}, '\x1b[32mnotice:\x1b[0m done\r\n'],
  [{ NO_COLOR: '1' }, 'notice: done\r\n'],
])('on a real terminal with %p', (more, expected) => {
  const env = { ...process.env, TERM: 'xterm', NODE: process.execPath, ...more };
  const command = `"$NODE" -e "require('reasonlog').report.success('done')"`;
  expect(execFileSync('script', ['-qec', command, '/dev/null'], { cwd: ROOT, env, encoding: 'utf8' })).toBe(
    expected,
  );
});

import fs from 'node:fs';
import { dispatchers, report } from '../../src/index';
import { run, scratch, start } from '../support/helpers';

test.each([
  [{}, '', 'warning: x\n'],
  [{ FORCE_COLOR: '1' }, '', '\x1b[33mwarning:\x1b[0m x\n'],
  [{ FORCE_COLOR: '0' }, '', 'warning: x\n'],
  [{ FORCE_COLOR: '1' }, `dispatchers.open('default', { type: 'console', color: false });`, 'warning: x\n'],
])('colour with %p %s', (env, setup, stderr) => {
  expect(run(`${setup} report.warning('x')`, { env }).stderr).toBe(stderr);
});

test('a closed stdout is no news', async () => {
  const { child, ended } = start(`dispatchers.open('default', { type: 'console', to: 'stdout' });
    process.stdin.on('end', () => { for (let i = 0; i < 100; i++) report.notice('x'); }).resume();`);
  child.stdout.destroy();
  child.stdin.end();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test("a spy on the stream's write sees the output", () => {
  const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  dispatchers.open('default', { type: 'console', color: false });
  report.notice('x');
  expect(write).toHaveBeenCalledWith('notice: x\n');
});

test('a charset applies, and escapes what it lacks', () => {
  const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  dispatchers.open('default', { type: 'console', color: false, charset: 'iso-8859-1' });
  report.notice('ü日');
  expect(write).toHaveBeenCalledWith(Buffer.from('notice: ü\\u65e5\n', 'latin1'));
});

test('a patch of write() sees each line once, and what it makes of it is what arrives', () => {
  const code = `const write = process.stderr.write.bind(process.stderr);
    process.stderr.write = (text, ...rest) => write(text.toUpperCase(), ...rest);
    report.notice('é'); console.error('b'); report.notice('c'); console.log(dispatchers.find('default').stats.written);`;
  expect(run(code)).toMatchObject({ stderr: 'NOTICE: É\nB\nNOTICE: C\n', stdout: '2\n' });
});

test('a closed stdout is no news with a patched write() either', async () => {
  const { child, ended } = start(`const out = dispatchers.open('default', { type: 'console', to: 'stdout' });
    process.stdout.write = process.stdout.write.bind(process.stdout);
    process.stdin.on('end', () => { report.notice('x'); fs.writeSync(2, 'dropped ' + out.stats.dropped); }).resume();`);
  child.stdout.destroy();
  child.stdin.end();
  expect(await ended).toMatchObject({ status: 0, stderr: 'dropped 1' });
});

test('after a report to a pipe, require() still follows a symbolic link, as pnpm needs', () => {
  const cwd = scratch({ 'real/a.js': '', 'real/b.js': 'module.exports = __dirname' });
  fs.symlinkSync(`${cwd}/real`, `${cwd}/link`);
  const code = `require('${cwd}/real/a.js'); report.notice('first'); console.log(require('${cwd}/link/b.js'))`;
  expect(run(code).stdout).toBe(`${cwd}/real\n`);
});

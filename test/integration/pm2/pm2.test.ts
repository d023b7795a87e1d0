import fs from 'node:fs';
import { later, launch, linesOf, read, ROOT, scratch, until } from '../../support/helpers';
import { rsyslog } from '../../support/rsyslog';

/** Runs `code` as shop.js under a pm2 of its own, which stays in the foreground and asks nobody for updates. */
function underPm2(mode: string, code: string, files: Record<string, string> = {}) {
  const app = { script: 'shop.js', exec_mode: mode, error_file: 'err.log', merge_logs: true };
  const cwd = scratch({
    ...files,
    'home/touch': '',
    'err.log': '',
    'apps.json': JSON.stringify({ apps: [{ ...app, autorestart: false, vizion: false }] }),
    'shop.js': `const { report, dispatchers } = require(${JSON.stringify(ROOT)}); const fs = require('fs');
      ${code}`,
  });
  const env = { PM2_HOME: `${cwd}/home`, PM2_DISABLE_VERSION_CHECK: '1', PM2_DISCRETE_MODE: '1' };
  const args = [require.resolve('pm2/bin/pm2'), 'start', 'apps.json', '--no-daemon'];
  const { child, ended } = launch(process.execPath, args, { cwd, env });
  later(() => (child.kill(), ended));
  return cwd;
}

test.each([
  ['close()', 'dispatchers.close().then(() => process.exit())', true],
  ['process.exit()', 'process.exit()', false],
  ['an uncaught report', `report.error('line 100')`, false],
])('in cluster mode the console counts only what pm2 has written, at %s', async (_, end, isWhole) => {
  const cwd = underPm2(
    'cluster',
    `const log = dispatchers.open('default', { type: 'console', format: 'json' });
    dispatchers.open('told', { type: 'file', to: 'told.log', accept: 'WARNING' });
    setImmediate(() => {
      for (let i = 0; i < 100; i++) report.notice('line {i}', { i });
      process.on('exit', () => fs.writeFileSync('stats', JSON.stringify(log.stats)));
      ${end};
    });`,
  );
  await until(() => fs.existsSync(`${cwd}/stats`) && read(`${cwd}/stats`));
  const { written, waiting, dropped } = JSON.parse(read(`${cwd}/stats`));
  expect(linesOf(`${cwd}/err.log`).length).toBeGreaterThanOrEqual(written);
  expect(written === 100).toEqual(isWhole);
  expect(waiting).toBe(0);
  expect(read(`${cwd}/told.log`)).toMatch(isWhole ? /^$/ : `dropped ${dropped} reports`);
});

test.each(['fork', 'cluster'])('in %s mode the main file is that of the application', async (mode) => {
  const server = await rsyslog();
  const itsLog4js = `module.exports = { ...require(${JSON.stringify(require.resolve('log4js'))}) };
    const { configure } = module.exports;
    module.exports.configure = (config) => (require('fs').writeFileSync('own', ''), configure(config));`;
  const config = {
    appenders: { file: { type: 'fileSync', filename: 'log4js.log' } },
    categories: { default: { appenders: ['file'], level: 'all' } },
  };
  const cwd = underPm2(
    mode,
    `dispatchers.open('log4js', { type: 'log4js', config: ${JSON.stringify(config)} });
    dispatchers.open('syslog', { type: 'syslog', ...${JSON.stringify(server.options.tcp)} });
    report.notice('hello');`,
    { 'node_modules/log4js/index.js': itsLog4js },
  );
  await until(() => server.records().length > 0);
  expect(server.records()[0]![1]).toBe('shop');
  expect(fs.existsSync(`${cwd}/own`)).toBe(true);
  expect(read(`${cwd}/log4js.log`)).toContain('hello');
});

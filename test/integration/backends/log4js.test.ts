import fs from 'node:fs';
import { needLog4js, toStdout } from '../../backends/support';
import { linesOf, node, ROOT, run, scratch } from '../../support/helpers';

test.each([
  ['a natural exit', `report.notice('last')`, 0],
  ['an uncaught fatal report', `report.error('last')`, 1],
])('its file appender loses nothing on %s', (_, ending, status) => {
  const cwd = scratch({
    'log4js.yaml':
      'appenders: { f: { type: file, filename: a.log } }\ncategories: { default: { appenders: [f], level: all } }',
  });
  const code = `dispatchers.open('default', { type: 'log4js', config: 'log4js.yaml' }); for (let i = 0; i < 3000; i++) report.notice('x'); ${ending}`;
  expect(run(code, { cwd })).toMatchObject({ status, stderr: '' });
  expect(linesOf(`${cwd}/a.log`).length).toBe(3001);
  expect(linesOf(`${cwd}/a.log`).at(-1)).toMatch(/last$/);
});

describe("the application's own copy of log4js gets the reports", () => {
  const open = (options = '') => `dispatchers.open('default', { type: 'log4js', ${options} });`;
  const configure = `.configure(${JSON.stringify(toStdout)});`;

  test.each([
    ['when it is configured first', `require('log4js')${configure} ${open()}`],
    ['when it is loaded later', `${open()} require('log4js')${configure}`],
    [
      'when only a package of it has the copy',
      `${open()} require('./wrapper/node_modules/log4js')${configure}`,
    ],
    [
      'when it has no isConfigured yet',
      `delete require('log4js').isConfigured; require('log4js')${configure} ${open()}`,
    ],
    [
      'and `config`',
      `${open(`config: ${JSON.stringify(toStdout)}`)} if (!require('log4js').isConfigured()) throw 1;`,
    ],
    [
      'as the option `log4js`, out of a bundle',
      `const log4js = require('log4js'); for (const file in require.cache) if (file.startsWith(__dirname)) delete require.cache[file];
       ${open('log4js')} log4js${configure}`,
    ],
  ])('%s', (_, code) => {
    const cwd = scratch({
      'main.js': `const { dispatchers, report } = require(${JSON.stringify(ROOT)}); ${code} report.notice('x')`,
    });
    for (const to of ['.', 'wrapper']) {
      fs.cpSync(`${ROOT}/node_modules/log4js`, `${cwd}/${to}/node_modules/log4js`, { recursive: true });
    }
    const env = { NODE_PATH: `${ROOT}/node_modules` };
    expect(node([`${cwd}/main`], { env })).toMatchObject({ status: 0, stdout: 'notice: x\n', stderr: '' });
  });
});

describe('in a worker of a cluster', () => {
  const config = (more = {}) => JSON.stringify({ ...toStdout, ...more });
  const own = (more = {}) => `dispatchers.open('default', { type: 'log4js', config: ${config(more)} });`;
  const apps = `${needLog4js}.configure(${config()}); dispatchers.open('default', { type: 'log4js' });`;
  const doubt = /^warning: .*cannot know that its reports arrive.*\n$/;

  test.each([
    ['its own configuration writes by itself', '', own(), {}, 1, /^$/],
    ['so it does under pm2', '', own(), { NODE_APP_INSTANCE: '1' }, 1, /^$/],
    ["pm2's first instance writes", '', own({ pm2: true }), { NODE_APP_INSTANCE: '0' }, 1, /^$/],
    ["pm2's others say that they rely on it", '', own({ pm2: true }), { NODE_APP_INSTANCE: '1' }, 0, doubt],
    [
      'a primary with such a dispatcher writes for it',
      own(),
      `${own()} process.stdout.write = null;`,
      {},
      1,
      /^$/,
    ],
    ["also with the application's configuration", apps, apps, {}, 1, /^$/],
    ['a primary that may not listen is announced', '', apps, {}, 0, doubt],
  ])('%s', (_, primary, worker, env, count, said) => {
    const { stdout, stderr } = run(`const cluster = require('cluster');
      if (cluster.isPrimary) { ${primary} cluster.fork(${JSON.stringify(env)}); }
      else { ${worker} report.notice('x'); dispatchers.close().then(() => cluster.worker.disconnect()); }`);
    expect(stdout.split('notice: x').length - 1).toEqual(count);
    expect(stderr).toMatch(said);
  });
});

test.each([
  ['console', `'console'`],
  ['stdout', `'stdout'`],
  ['stderr', `'stderr'`],
  ['deferring', `{ configure: () => (event) => setImmediate(() => console.log(event.data[1])) }`],
  [
    'batching',
    `{ configure() { const held = []; setInterval(() => held.splice(0).map((text) => process.stdout.write(text + '\\n')), 1).unref();
       return (event) => held.push(event.data[1]); } }`,
  ],
])('what a %s appender prints does not come round through capture()', (_, type) => {
  const { stdout, stderr } = run(`capture({ stdout: true, stderr: true });
    const config = { appenders: { out: { type: ${type} } }, categories: { default: { appenders: ['out'], level: 'all' } } };
    const app = dispatchers.open('default', { type: 'log4js', config });
    console.log('once'); process.stderr.write('once\\n');
    setTimeout(() => setTimeout(() => fs.writeSync(1, 'taken ' + app.stats.taken), 20), 100);`);
  expect((stdout + stderr).match(/once|taken \d+/g)?.sort()).toEqual(['once', 'once', 'taken 2']);
});

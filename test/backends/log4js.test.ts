import fs from 'node:fs';
import { inspect } from 'node:util';
import log4js from 'log4js';
import { dispatchers, report, textdomain } from '../../src/index';
import { caught, collect, linesOf, node, read, ROOT, run, scratch } from '../support/helpers';

const through = (appender: object) => ({
  appenders: { out: { ...appender, layout: { type: 'messagePassThrough' } } },
  categories: { default: { appenders: ['out'], level: 'all' } },
});
const toStdout = through({ type: 'stdout' });
const needLog4js = `require(${JSON.stringify(`${ROOT}/node_modules/log4js`)})`;

function configuration(lines: string[], pattern: string) {
  const configure = (_: any, layouts: any) => (event: any) =>
    lines.push(layouts.layout('pattern', { pattern })(event));
  const category = () => ({ appenders: ['out'], level: 'all', enableCallStack: true });
  return {
    appenders: { out: { type: { configure } } },
    categories: { default: category(), shop: category() },
  };
}

test("the application's configuration gets category, level, location and context, and outlives the dispatcher", async () => {
  const lines: string[] = [];
  log4js.configure(configuration(lines, '%c %p %f{1}:%l %X{id} %m'));
  log4js.getLogger('other').info('unconfigured, but now in the list');
  dispatchers.open('app', { type: 'log4js', formatReason: 'IGNORE', toLevel: { 'MISTAKE-ERROR': 'info' } });
  const line = Number(/:(\d+):\d+\)?$/m.exec(new Error().stack!)![1]);
  textdomain('shop.db').report.child({ id: 7 }).trace('100%s %d');
  textdomain('other').report.mistake('b');
  await dispatchers.close();
  log4js.getLogger().warn('still');
  expect(lines.slice(1)).toEqual([
    `shop.db DEBUG log4js.test.ts:${line + 1} 7 100%s %d id=7`,
    `app INFO log4js.test.ts:${line + 2} null b`,
    expect.stringMatching(/still$/),
  ]);
});

test('replacing a dispatcher with its own configuration leaves the new one working, and a bad one the old', async () => {
  const [first, second]: string[][] = [[], []];
  const seen = collect({ accept: 'ALERT' });
  dispatchers.open('app', { type: 'log4js', config: configuration(first, '%m') });
  dispatchers.open('app', { type: 'log4js', config: configuration(second, '%m') });
  expect(() => dispatchers.open('app', { type: 'log4js', config: { appenders: {} } })).toThrow(
    /config: .*appender/,
  );
  expect(() => dispatchers.open('app', { type: 'log4js', toLevel: { INFO: 'loud' } })).toThrow(
    /"loud".*DEBUG, INFO/,
  );
  await dispatchers.flush();
  report.notice('x');
  expect([first, second, seen.texts]).toEqual([[], ['notice: x'], []]);
});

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
  expect([linesOf(`${cwd}/a.log`).length, linesOf(`${cwd}/a.log`).at(-1)]).toEqual([
    3001,
    expect.stringMatching(/last$/),
  ]);
});

test('without any configuration it says so, and does not configure log4js', () => {
  expect(run(`dispatchers.open('default', { type: 'log4js' }); report.notice('x')`).stderr).toMatch(
    /^alert: .*log4js is not configured/,
  );
});

test.each([
  'appenders: {o: {type: stdout, layout: {type: messagePassThrough}}}\ncategories: {default: {appenders: [o], level: all}}\n',
  JSON.stringify(toStdout),
])('`config` may be the text %j', (config) => {
  const code = `dispatchers.open('default', { type: 'log4js', config: ${JSON.stringify(config)} }); report.notice('x')`;
  expect(run(code)).toMatchObject({ stdout: 'notice: x\n', stderr: '' });
});

test('a bad `config` is refused by its line, or without its passwords', () => {
  const open = (config: string | object) => caught(() => dispatchers.open('app', { type: 'log4js', config }));
  expect(open('appenders: {}\nappenders: {}').message).toMatch(/config.*2.*unique/);
  expect(inspect(open({ appenders: { mail: { password: 'hunter2' } } }))).not.toContain('hunter2');
});

test('the context is data without secrets, and an object shows as JSON', () => {
  const lines: string[] = [];
  dispatchers.open('app', {
    type: 'log4js',
    redact: 'pin',
    config: configuration(lines, '%X{pin} %X{user}'),
  });
  report.child({ pin: 1234, user: new Map([['pin', 1234]]) }).notice('x');
  expect(lines).toEqual([expect.stringMatching(/^\[REDACTED\] .*"pin".*REDACTED/)]);
});

test('a record waits until the file appender has written it, and flush() waits for that', async () => {
  const filename = `${scratch()}/a.log`;
  const app = dispatchers.open('app', { type: 'log4js', config: through({ type: 'file', filename }) });
  for (let n = 0; n < 1_000; n++) report.notice('x');
  expect(app.stats).toEqual({ taken: 1_000, written: 0, waiting: 1_000, dropped: 0 });
  await dispatchers.flush();
  expect([app.stats.written, linesOf(filename).length]).toEqual([1_000, 1_000]);
});

test.each([
  ['file', /dropped 1 report\n$/, ''],
  ['fileSync', /^$/, 'notice: x\n'],
])('process.exit announces only what a %s appender had not written', (type, said, written) => {
  const cwd = scratch({ 'a.log': '' });
  const config = JSON.stringify(through({ type, filename: 'a.log' }));
  const code = `dispatchers.open('default', { type: 'log4js', config: ${config} }); report.notice('x'); process.exit()`;
  expect([run(code, { cwd }).stderr, read(`${cwd}/a.log`)]).toEqual([expect.stringMatching(said), written]);
});

test('the configuration that log4js gives itself, which writes nothing, is announced', () => {
  const code = `${needLog4js}.getLogger(); dispatchers.open('default', { type: 'log4js' }); report.notice('x')`;
  expect(run(code).stderr).toMatch(/^alert: .*default category of log4js is OFF[^]*dropped 1 report/);
});

test('LOG4JS_CONFIG is found as log4js would find it', () => {
  const env = { LOG4JS_CONFIG: `${scratch({ 'c.json': JSON.stringify(toStdout) })}/c.json` };
  const code = `dispatchers.open('default', { type: 'log4js' }); report.notice('x')`;
  expect(run(code, { env })).toMatchObject({ stdout: 'notice: x\n', stderr: '' });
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
    expect([stdout.split('notice: x').length - 1, stderr]).toEqual([count, expect.stringMatching(said)]);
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

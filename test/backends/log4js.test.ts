import { inspect } from 'node:util';
import log4js from 'log4js';
import { defineErrors, dispatchers, report, textdomain } from '../../src/index';
import { caught, collect, linesOf, read, run, scratch } from '../support/helpers';
import { needLog4js, through, toStdout } from './support';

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

test('the call stack has frames as Node writes them', () => {
  const lines: string[] = [];
  dispatchers.open('app', { type: 'log4js', config: configuration(lines, '%s') });
  report.notice('x', {}, { location: { file: 'a.js', line: 3 } });
  expect(lines).toEqual(['    at a.js:3']);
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
  expect(first).toEqual([]);
  expect(second).toEqual(['notice: x']);
  expect(seen.texts).toEqual([]);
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
  expect(app.stats.written).toBe(1_000);
  expect(linesOf(filename).length).toBe(1_000);
});

test.each([
  ['file', /dropped 1 report\n$/, ''],
  ['fileSync', /^$/, 'notice: x\n'],
])('process.exit announces only what a %s appender had not written', (type, said, written) => {
  const cwd = scratch({ 'a.log': '' });
  const config = JSON.stringify(through({ type, filename: 'a.log' }));
  const code = `dispatchers.open('default', { type: 'log4js', config: ${config} }); report.notice('x'); process.exit()`;
  expect(run(code, { cwd }).stderr).toMatch(said);
  expect(read(`${cwd}/a.log`)).toEqual(written);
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

test("toLevel takes log4js's constants", () => {
  const lines: string[] = [];
  const toLevel = { ALERT: log4js.levels.MARK };
  dispatchers.open('app', { type: 'log4js', config: configuration(lines, '%p'), toLevel });
  report.alert('x');
  expect(lines).toEqual(['MARK']);
});

test("flush() goes by the appender's own writes, and by no other file operation", async () => {
  const filename = `${scratch()}/a.log`;
  const app = dispatchers.open('app', { type: 'log4js', config: through({ type: 'dateFile', filename }) });
  const resources = jest.spyOn(process, 'getActiveResourcesInfo').mockReturnValue([]);
  for (let n = 0; n < 100; n++) report.notice('x');
  await dispatchers.flush();
  expect(linesOf(filename)).toHaveLength(100);
  expect(app.stats.written).toBe(100);
  expect(resources).not.toHaveBeenCalled();
});

test('what a file appender fails to write is announced and counted', () => {
  const config = JSON.stringify(through({ type: 'file', filename: '/dev/full' }));
  const { stderr } = run(
    `dispatchers.open('default', { type: 'log4js', config: ${config} }); report.notice('x')`,
  );
  expect(stderr).toMatch(/^alert: .*ENOSPC[^]*dropped 1 report$/m);
});

test('a report for any other appender is written once it is handed over', () => {
  const configure = () => Object.assign(() => {}, { shutdown: (done: () => void) => done() });
  const app = dispatchers.open('app', { type: 'log4js', config: through({ type: { configure } }) });
  report.notice('x');
  expect(app.stats.written).toBe(1);
});

test('a configuration that is refused after its log4js dispatcher has started leaves the running one working', async () => {
  const [running, refused]: string[][] = [[], []];
  dispatchers.open('app', { type: 'log4js', config: configuration(running, '%m') });
  const app = { type: 'log4js', config: configuration(refused, '%m') };
  const other = { type: 'log4js', config: { appenders: {} } };
  expect(() => dispatchers.configure({ dispatchers: { app, other } })).toThrow(/appender/);
  await new Promise(setImmediate);
  report.notice('x');
  expect(running).toEqual(['notice: x']);
  expect(refused).toEqual([]);
});

test("an error's code is in the context, unless the application has its own there", () => {
  const lines: string[] = [];
  const errors = defineErrors({ NO_CD: { message: 'no CD' } });
  dispatchers.open('app', { type: 'log4js', config: configuration(lines, '%X{code}') });
  report.warning(errors.NO_CD());
  report.child({ code: 'mine' }).warning(errors.NO_CD());
  expect(lines).toEqual(['NO_CD', 'mine']);
});

import log4js from 'log4js';
import { dispatchers, report, textdomain } from '../../src/index';
import { collect, linesOf, run, scratch } from '../support/helpers';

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

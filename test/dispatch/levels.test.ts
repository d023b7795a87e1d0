// What decides which reports a dispatcher takes: level, domains, the threshold and the environment.
import { dispatchers, report, textdomain } from '../../src/index';
import { platform } from '../../src/support/platform';
import { collect, later } from '../support/helpers';

function setEnv(name: string, value: string) {
  process.env[name] = value;
  later(() => delete process.env[name]);
}

const DOMAINS = ['app', 'app.db', 'app.db.pool', 'apple', 'mail.smtp', 'web.db'];
function traceInEach() {
  for (const name of DOMAINS) textdomain(name).report.trace(name);
}

test.each([
  ['assert', 'ASSERT'],
  ['notice', 'NOTICE'],
  ['Warning', 'WARNING'],
  ['mistake', 'MISTAKE'],
  ['PANIC', 'PANIC'],
  ['verbose', 'INFO'],
  ['off', undefined],
])('level takes our own word %p', (level, lowest) => {
  expect(dispatchers.open('log', { type: 'console', level }).needs()[0]).toBe(lowest);
});

test.each([
  [{ '*': 'ALL' }, DOMAINS],
  [{ 'app.*': 'ALL' }, ['app.db', 'app.db.pool']],
  [{ 'app*': 'ALL' }, ['app', 'app.db', 'app.db.pool', 'apple']],
  [{ '*.db': 'ALL' }, ['app.db', 'app.db.pool', 'web.db']],
  [{ '*': 'ALL', app: 'NONE', 'app.*.pool': 'ALL' }, ['app.db.pool', 'apple', 'mail.smtp', 'web.db']],
  [{ 'app*': 'ALL', app: 'NONE' }, ['apple']],
  [{ 'a.p': 'ALL', '(app': 'ALL' }, []],
])('domains %j', (domains, expected) => {
  const seen = collect({ domains });
  traceInEach();
  expect(seen.texts).toEqual(expected);
});

describe('REASONLOG_MODE', () => {
  test.each([
    ['default', {}, 'DEBUG'],
    ['default', { mode: 'verbose' }, 'VERBOSE'],
    ['default', { level: 'warn' }, 'NORMAL'],
    ['default', { level: '' }, 'DEBUG'],
    ['other', {}, 'NORMAL'],
  ] as const)('for %s opened with %j gives %s', (name, options, mode) => {
    setEnv('REASONLOG_MODE', 'debug');
    expect(dispatchers.open(name, { type: 'console', ...options }).mode).toBe(mode);
  });

  test('that is wrong gives one warning', () => {
    setEnv('REASONLOG_MODE', 'loud');
    const stderr = jest.spyOn(platform, 'writeError').mockImplementation(() => {});
    for (let n = 0; n < 2; n++) dispatchers.open('default', { type: 'console' });
    expect(stderr.mock.calls).toEqual([[expect.stringMatching(/^warning: REASONLOG_MODE: "loud"/)]]);
  });
});

describe('REASONLOG_DEBUG', () => {
  test.each([
    ['app.db,mail.*', ['app.db', 'app.db.pool', 'mail.smtp']],
    ['* -app', ['apple', 'mail.smtp', 'web.db']],
    [',', []],
  ])('%p shows those domains on default, whatever its level, and on no other', (list, expected) => {
    setEnv('REASONLOG_DEBUG', list);
    const [seen, other] = [collect({ level: 'error' }, 'default'), collect()];
    traceInEach();
    expect(seen.texts).toEqual(expected);
    expect(other.texts).toEqual([]);
  });

  test('that is set like a switch gives one warning', () => {
    setEnv('REASONLOG_DEBUG', '1');
    const stderr = jest.spyOn(platform, 'writeError').mockImplementation(() => {});
    for (let n = 0; n < 2; n++) dispatchers.open('default', { type: 'console' });
    expect(stderr.mock.calls).toEqual([[expect.stringMatching(/^warning: REASONLOG_DEBUG takes names/)]]);
  });

  test('gives the locations of mode DEBUG to those domains alone', () => {
    setEnv('REASONLOG_DEBUG', 'app');
    const seen = collect({}, 'default');
    textdomain('app').report.warning('x');
    report.warning('x');
    expect(seen.lines.map((line) => line.includes('levels.test.ts'))).toEqual([true, false]);
  });
});

describe("a configuration's threshold", () => {
  test('holds for all dispatchers and their backlogs, adds nothing, and ends with that configuration', () => {
    const [all, few] = [collect({ accept: 'NOTICE-', backlog: true }, 'all'), collect({ level: 'fatal' })];
    dispatchers.configure({ threshold: 'warning' });
    for (const reason of ['TRACE', 'NOTICE', 'WARNING', 'ALERT'] as const) report.log(reason, 'x');
    dispatchers.configure({ dispatchers: {} });
    report.notice('x');
    expect(all.reasons).toEqual(['WARNING', 'ALERT', 'NOTICE']);
    expect(few.reasons).toEqual(['ALERT']);
  });

  test.each(['off', false, '${NOT_SET:-silent}'])(
    '%p turns them all off, also one opened later',
    (threshold) => {
      dispatchers.configure({ threshold, dispatchers: { log: { type: 'console' } } });
      collect();
      expect(dispatchers.needs('PANIC')).toBe(false);
    },
  );

  test('that is refused, or stands in a refused configuration, changes nothing', () => {
    collect();
    expect(() => dispatchers.configure({ threshold: 'loud' })).toThrow(/threshold: "loud"/);
    const dispatchersThatFail = { log: { type: 'file', to: __dirname } };
    expect(() => dispatchers.configure({ threshold: 'off', dispatchers: dispatchersThatFail })).toThrow();
    collect();
    expect(dispatchers.needs('NOTICE')).toBe(true);
  });
});

import fs from 'node:fs';
import { dispatchers, report, textdomain } from '../../src/index';
import { collect, later, linesOf, scratch } from '../support/helpers';

describe('a reload', () => {
  let to: string;
  const load = (options: object) =>
    dispatchers.configure({
      dispatchers: {
        log: { type: 'file', to, replace: true, time: false, formatReason: 'ignore', ...options },
      },
    });
  beforeEach(() => void (to = `${scratch({ 'app.log': 'stale\n' })}/app.log`));

  test.each([{}, { buffer: true }, { to: () => to }])('empties nothing, with %p', async (options) => {
    load(options);
    report.notice('before');
    load({ ...options, mode: 'debug' });
    report.notice('after');
    await dispatchers.flush();
    expect(linesOf(to)).toEqual(['before', 'after']);
  });

  test.each([false, true])(
    'empties a file that is new to the program, once (by function: %p)',
    (byFunction) => {
      const other = `${scratch({ 'other.log': 'stale\n' })}/other.log`;
      for (const [turn, file] of [to, other, to, other].entries()) {
        load({ to: byFunction ? () => file : file });
        report.notice('{turn}', { turn });
      }
      expect([linesOf(to), linesOf(other)]).toEqual([
        ['0', '2'],
        ['1', '3'],
      ]);
    },
  );

  test('knows a file in use under another name and path', () => {
    load({ replace: false });
    report.notice('before');
    fs.symlinkSync(to, `${to}.link`);
    dispatchers.configure({ dispatchers: { renamed: { type: 'file', to: `${to}.link`, replace: true } } });
    expect(linesOf(to)).toEqual(['stale', 'before']);
  });

  test.each([{ backlog: 5 }, { mode: 'verbose' }])('to %p keeps the backlog for its failure', (options) => {
    load({ backlog: true });
    report.scope({}, () => {
      report.trace('step');
      load(options);
      report.log('ERROR', 'failed', {}, { isFatal: false });
    });
    expect(linesOf(to)).toEqual(['step', 'failed']);
  });

  test("writes a throttle's count, once", async () => {
    load({ throttle: '1h' });
    for (let i = 0; i < 3; i++) report.notice('again');
    load({ throttle: '2h' });
    await dispatchers.close();
    expect(linesOf(to)).toEqual(['again', 'again repeated=2']);
  });

  test('leaves a replay to write just what has not been written', () => {
    load({});
    const result = report.try(() => [report.notice('shown'), report.warning('hidden')], { hide: 'WARNING' });
    for (const mode of ['verbose', 'assert']) {
      load({ mode });
      result.reportAll();
    }
    expect(linesOf(to).filter((line) => !line.startsWith(' '))).toEqual(['shown', 'hidden']);
  });

  test('that meets a full disk writes the old lines first, and whole', async () => {
    load({});
    collect({ accept: 'ALERT' });
    const write = fs.writeSync;
    const full = jest.spyOn(fs, 'writeSync').mockImplementation(() => {
      throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    });
    full.mockImplementationOnce((fd, data: any) => write(fd, data, 0, 3));
    report.notice('before');
    load({ mode: 'verbose' });
    await dispatchers.flush();
    full.mockRestore();
    report.notice('after');
    expect(linesOf(to)).toEqual(['before', 'after']);
  });
});

describe('a backlog comes whole with its failure', () => {
  const shop = textdomain('shop').report;
  const job = (failure = 'failed') =>
    report.scope({}, () => {
      for (const n of [1, 2]) shop.trace('step {n}', { n });
      report.alert(failure);
    });
  const WHOLE = ['step 1', 'step 2', 'failed'];

  test.each([
    { throttle: true },
    { accept: 'FATAL,ALERT' },
    { level: 'error' },
    { domains: { shop: 'ERROR-' } },
  ])('each time, with %p', async (options) => {
    const seen = collect({ backlog: true, ...options });
    job();
    job();
    await dispatchers.flush();
    expect(seen.texts).toEqual([...WHOLE, ...WHOLE]);
  });

  test('and stays held when a filter drops that failure, or `to` sends it elsewhere', () => {
    const seen = collect({ backlog: true });
    collect({}, 'other');
    later(dispatchers.filter((entry) => (`${entry.message}` === 'noise' ? undefined : entry)));
    report.scope({}, () => {
      report.trace('step');
      report.alert('noise');
      report.alert('elsewhere', {}, { to: 'other' });
      report.notice('between');
      report.alert('failed');
    });
    expect(seen.texts).toEqual(['between', 'step', 'failed']);
  });

  test('as the filters leave it', () => {
    const seen = collect({ backlog: true });
    later(dispatchers.filter((entry) => entry.with({ message: `${entry.message}!`, reason: 'WARNING' })));
    job();
    expect(seen.texts).toEqual(WHOLE.map((text) => `${text}!`));
  });
});

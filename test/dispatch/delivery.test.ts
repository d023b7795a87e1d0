// No report is lost or miscounted, whatever happens on its way.
import { dispatchers, report, textdomain } from '../../src/index';
import { gateOf } from '../../src/entry/gates';
import { LIMITS } from '../../src/support/limits';
import { platform } from '../../src/support/platform';
import { collect, later, linesOf, read, scratch } from '../support/helpers';
import { holdTimers } from './clock';

// So that the stack can overflow in the middle of a record.
jest.mock('../../src/support/stack-room');

describe('a dispatcher still gets the report that is on its way', () => {
  const openFile = (to: string) => dispatchers.open('log', { type: 'file', to, time: false, buffer: true });

  test.each([
    ['replaces', (to: string) => openFile(to)],
    ['closes', () => void dispatchers.close('log')],
  ])('when an earlier one %s it', async (_, act) => {
    const to = `${scratch()}/a.log`;
    dispatchers.open('first', { type: 'callback', callback: () => act(to) });
    openFile(to);
    report.notice('x');
    await dispatchers.close();
    expect(linesOf(to)).toEqual(['notice: x']);
  });

  test('when its own filter replaces it', async () => {
    const to = `${scratch()}/a.log`;
    openFile(to);
    later(dispatchers.filter((entry) => (openFile(to), entry)));
    report.notice('x');
    await dispatchers.close();
    expect(linesOf(to)).toEqual(['notice: x']);
  });
});

test('a configuration that a back-end refuses as it starts has emptied no file', () => {
  const to = `${scratch({ 'a.log': 'old\n' })}/a.log`;
  dispatchers.register('late', (_options, _dispatcher, host) => {
    host.declare({ start: () => JSON.parse('{') });
    return { write() {} };
  });
  const both = { log: { type: 'file', to, replace: true }, other: { type: 'late' } };
  expect(() => dispatchers.configure({ dispatchers: both })).toThrow(/JSON/);
  expect(read(to)).toBe('old\n');
});

describe('the counts stay true', () => {
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const hostile = Object.defineProperty(new Error('x'), 'code', { get: () => JSON.parse('{') });

  test.each(
    [[undefined], [Symbol('s')], [Object.create(null)], [hostile], [revoked.proxy]].map(
      (each) => () => each[0],
    ),
  )('whatever a write throws or rejects with: %#', async (thrown) => {
    collect({ accept: 'WARNING-' });
    const callbacks = {
      throws() {
        throw thrown();
      },
      rejects: () => Promise.reject(thrown()),
    };
    const opened = Object.entries(callbacks).map(([name, callback]) =>
      dispatchers.open(name, { type: 'callback', accept: 'NOTICE', callback }),
    );
    report.notice('x');
    await dispatchers.flush();
    for (const { stats } of opened) expect(stats).toEqual({ taken: 1, written: 0, waiting: 0, dropped: 1 });
  });

  test('when the stack overflows at any point of a write, and the next report is written', async () => {
    const stderr = jest.spyOn(platform, 'writeError').mockImplementation(() => {});
    let [calls, written] = [0, 0];
    const deep = (levels: number): number => (levels > 0 ? deep(levels - 1) + 1 : 0);
    const log = dispatchers.open('log', { type: 'callback', callback: () => void (deep(50), written++) });
    report.notice('x');
    const descend = () => {
      try {
        descend();
      } catch {
        // The bottom is reached. Each level on the way back has a little more room.
      }
      if (written > 1) return;
      calls++;
      report.notice('x');
    };
    descend();
    expect(log.stats.dropped).toBeGreaterThan(0);
    expect(log.stats.taken).toBeLessThanOrEqual(calls + 1);
    report.notice('x');
    expect(log.stats).toMatchObject({ written: 3, waiting: 0 });
    await dispatchers.close();
    expect(stderr.mock.calls.join()).toMatch(/dispatcher "log" dropped \d+ reports/);
  });
});

test('past the limit of pending writes new reports are dropped, but never in one burst', async () => {
  jest.replaceProperty(LIMITS as { pendingWrites: number }, 'pendingWrites', 50);
  const timers = holdTimers();
  const told = collect({ accept: 'ALERT' });
  let finish = () => {};
  const slow = new Promise<void>((resolve) => (finish = resolve));
  const log = dispatchers.open('log', { type: 'callback', callback: () => slow });
  for (let n = 0; n < 51; n++) report.notice('x');
  timers.pass(0);
  report.notice('one too many');
  expect(log.stats).toEqual({ taken: 52, written: 0, waiting: 51, dropped: 1 });
  expect(told.lines).toEqual([expect.stringContaining('too many of its writes have not finished')]);
  collect({ accept: 'WARNING' });
  finish();
  await dispatchers.flush();
  report.notice('there is room again');
  expect(log.stats.dropped).toBe(1);
});

describe('the last resort keeps out the secrets of a dispatcher', () => {
  function openFailing(confirms: boolean) {
    const stderr = jest.spyOn(platform, 'writeError').mockImplementation(() => {});
    let fail: (error: unknown) => void = () => {};
    dispatchers.register('own', (_options, _dispatcher, host) => {
      host.declare({ confirms });
      fail = host.fail;
      return { write() {}, close: () => Promise.resolve().then(() => fail(new Error('bad key s3cret'))) };
    });
    dispatchers.open('log', { type: 'own', mask: /s3cret/ });
    return { fail, said: () => stderr.mock.calls.join('') };
  }

  test('that is closing', async () => {
    const { said } = openFailing(false);
    await dispatchers.close();
    expect(said()).toMatch(/failed; bad key \[REDACTED\]/);
  });

  test('that was replaced, and still holds records', () => {
    const { fail, said } = openFailing(true);
    report.notice('x');
    dispatchers.open('log', { type: 'console', accept: 'NONE' });
    fail(new Error('bad key s3cret'));
    expect(said()).toMatch(/failed; bad key \[REDACTED\]/);
    return dispatchers.close();
  });
});

test('a domain past the first thousands still follows changes to the dispatchers', () => {
  for (let n = 0; n < LIMITS.cache; n++) gateOf(`job.${n}`);
  const { report: last, __ } = textdomain('last');
  const seen = collect({ domains: { last: 'ALL' } });
  last.trace('own');
  report.trace(__('through the top'));
  expect(seen.texts).toEqual(['own', 'through the top']);
});

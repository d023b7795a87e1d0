// Reports that are written later: from a backlog, or as a throttle's count.
import { dispatchers, report } from '../../src/index';
import { createLogger } from '../../src/logger';
import { collect } from '../support/helpers';

test('a backlog keeps its latest reports through many turns of its ring', () => {
  const seen = collect({ backlog: 3 });
  for (let n = 0; n < 100; n++) report.trace('{n}', { n });
  report.alert('failed');
  expect(seen.texts).toEqual(['97', '98', '99', 'failed']);
});

test('a held report shows nested values as they were at the call, and still hides secrets', () => {
  const seen = collect({ backlog: true, format: 'json', redact: 'pin' });
  const order = { lines: [{ count: 1 }], pin: 1234 };
  report.trace('step', { order }, { context: { order } });
  order.lines[0].count = 2;
  report.alert('failed');
  const then = { order: { lines: [{ count: 1 }], pin: '[REDACTED]' } };
  expect(seen.json[0]).toMatchObject({ values: then, context: then });
});

test("a throttle's count shows the values of the last repeat, as they were at that call", async () => {
  const seen = collect({ throttle: true, format: 'json' });
  const job = { tries: 0 };
  for (; job.tries < 3; job.tries++) report.warning('again', { job });
  await dispatchers.flush();
  expect(seen.json.map(({ values }) => values.job.tries)).toEqual([0, 2]);
});

test('a throttle does not take calls without a message for repeats', () => {
  const seen = collect({ throttle: true, format: 'json' });
  const logger = createLogger();
  for (const id of [1, 2, 3]) logger.warn({ id });
  expect(seen.json.map(({ values }) => values.id)).toEqual([1, 2, 3]);
});

describe('large reports', () => {
  const bulk = 'x'.repeat(3_000_000);

  test('push the oldest out of a backlog', () => {
    const callback = jest.fn();
    dispatchers.open('log', { type: 'callback', callback, backlog: true });
    for (const name of ['a', 'b', 'c', 'd']) report.trace(name, { bulk });
    report.alert('failed');
    expect(callback.mock.calls.map(([entry]) => entry.message.source)).toEqual(['c', 'd', 'failed']);
  });

  test("end a throttle's oldest window early", () => {
    const callback = jest.fn();
    dispatchers.open('log', { type: 'callback', callback, throttle: true });
    for (const name of 'aabbcc') report.notice(name, { bulk });
    expect(callback.mock.calls.map(([entry]) => entry.message.source).join('')).toBe('abca');
  });
});

import { dispatchers, report } from '../../src/index';
import { holdTimers, skipWaits } from './clock';
import { caught, collect, later, run, sleep } from '../support/helpers';

test('open replaces a dispatcher of that name, and a failed open leaves the old one working', () => {
  const [first, second] = [collect(), collect()];
  expect(() => dispatchers.open('seen', { type: 'file', to: __dirname })).toThrow();
  report.notice('x');
  expect([first.texts, second.texts, dispatchers.list().length]).toEqual([[], ['x'], 1]);
});

test('after doNotReopen only the default can be replaced', () => {
  const { stdout, stderr } = run(`
    const to = (name) => ({ type: 'callback', callback: () => console.log(name) });
    dispatchers.open('a', to('first')); dispatchers.doNotReopen();
    dispatchers.open('a', to('second')); dispatchers.open('default', to('default')); report.notice('x');`);
  expect([stdout, stderr]).toEqual(['default\nfirst\n', '']);
});

test('disable, enable and needs', () => {
  const seen = collect();
  dispatchers.disable();
  report.notice('off');
  expect([dispatchers.find('seen')?.isDisabled, dispatchers.needs('PANIC')]).toEqual([true, false]);
  dispatchers.enable('seen');
  report.notice('on');
  expect([seen.texts, dispatchers.needs('notice'), dispatchers.find('seen')?.needs('INFO')]).toEqual([
    ['on'],
    true,
    false,
  ]);
});

test('filters run in order, for the dispatchers that accept the original reason', () => {
  const [a, b] = [collect({}, 'a'), collect({}, 'b')];
  later(dispatchers.filter((entry) => entry.with({ reason: 'TRACE', message: `${entry.message}1` }), 'a'));
  const remove = dispatchers.filter((entry, { name }) =>
    entry.isFatal ? undefined : entry.with({ message: `${entry.message}${name}` }),
  );
  report.info('no');
  report.notice('x');
  expect(caught(() => report.error('e')).message).toBe('e');
  remove();
  report.notice('y');
  expect([a.lines, b.texts]).toEqual([
    ['trace: x1a\n', 'trace: e1a\n', 'trace: y1\n'],
    ['xb', 'y'],
  ]);
});

test('a filter that throws is announced once, and costs no report', () => {
  const seen = collect();
  later(dispatchers.filter(() => JSON.parse('{')));
  report.notice('a');
  report.notice('b');
  expect(seen.reasons).toEqual(['ALERT', 'NOTICE', 'NOTICE']);
});

test.each([
  ['throws', () => JSON.parse('{')],
  ['rejects', () => Promise.reject(new Error('down'))],
])('a back-end that %s is announced once, and what it lost is counted', async (_, callback) => {
  dispatchers.open('bad', { type: 'callback', callback });
  const seen = collect();
  const result = report.try(() => ['a', 'b', 'c'].forEach((text) => report.notice(text)));
  await dispatchers.flush();
  expect([...seen.texts].sort()).toEqual([
    'a',
    'b',
    'c',
    'dispatcher "bad" dropped 3 reports',
    'dispatcher "bad" failed',
  ]);
  expect(result.entries).toHaveLength(3);
});

test('with no other dispatcher, a failure and an unknown `to` go to stderr', () => {
  const { stderr } =
    run(`dispatchers.open('default', { type: 'callback', callback() { throw new Error('down') } });
    report.notice('x'); report.notice('x', {}, { to: 'audit' }); report.notice('x', {}, { to: 'audit' })`);
  expect(stderr.split('\n')).toEqual([
    'alert: dispatcher "default" failed; down',
    'alert: reports are sent to "audit", which is not open; the dispatchers are: default',
    'warning: dispatcher "default" dropped 1 report',
    '',
  ]);
});

test('flush and close settle though a back-end hangs', async () => {
  const never = () => new Promise<void>(() => {});
  skipWaits(1_000);
  dispatchers.register('hang', () => ({ write: never, flush: never }));
  dispatchers.open('hang', { type: 'hang' });
  const seen = collect();
  report.notice('x');
  await Promise.all([dispatchers.flush(), dispatchers.close('hang')]);
  expect(seen.lines).toEqual([
    'notice: x\n',
    'alert: dispatcher "hang" failed; no answer in 5 s\n',
    'warning: dispatcher "hang" dropped 1 report\n',
  ]);
});

test('a back-end that reports, now or later, reaches the others and not itself', async () => {
  const seen = collect();
  const callback = jest.fn(async () => {
    report.notice('now');
    await sleep(1);
    report.notice('later');
  });
  dispatchers.open('talker', { type: 'callback', callback });
  report.notice('x');
  await dispatchers.flush();
  expect([seen.texts, callback.mock.calls.length]).toEqual([['x', 'now', 'later'], 1]);
});

test('a filter that reports does not recurse without end', () => {
  const seen = collect();
  later(dispatchers.filter((entry) => (report.notice('inner'), entry)));
  report.notice('outer');
  expect(seen.texts).toEqual(['inner', 'outer']);
  expect(dispatchers.find('seen')!.stats).toEqual({ taken: 3, written: 2, waiting: 0, dropped: 1 });
});

test("backlog writes a scope's latest minor reports only when that scope fails", async () => {
  const seen = collect({ backlog: 2 });
  const request = (id: string, fails: boolean) =>
    report.scope({}, async () => {
      for (const step of [1, 2, 3]) {
        report.trace('{id}{step}', { id, step });
        await sleep(1);
      }
      if (fails) (await report.try(async () => report.error('failed'))).reportFatal({ isFatal: false });
    });
  await Promise.all([request('good', false), request('bad', true)]);
  report.alert('elsewhere');
  expect(seen.texts).toEqual(['bad2', 'bad3', 'failed', 'elsewhere']);
});

test('throttle collapses the repeats of a template into a count, at the end of the window or on close', async () => {
  const seen = collect({ throttle: '30s' });
  const timers = holdTimers();
  for (const n of [1, 2, 3]) report.warning('slow {n}', { n });
  report.warning('other');
  timers.pass(30_000);
  for (const n of [4, 5]) report.warning('slow {n}', { n });
  await dispatchers.close();
  expect(seen.lines.join('').replaceAll('warning: ', '')).toBe(
    'slow 1\nother\nslow 3 repeated=2\nslow 4\nslow 5 repeated=1\n',
  );
});

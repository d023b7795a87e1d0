// No name that came after 0.1.0 takes anything from an application's own type.
import { dispatchers, report } from '../../src/index';
import { collect } from '../support/helpers';

function registerTracker() {
  const sent: string[] = [];
  dispatchers.register('tracker', ({ level }) => ({
    write: (entry) => void sent.push(`${level}:${entry.message}`),
  }));
  return sent;
}

test('its own options compile, whatever their names', () => {
  const got: unknown[] = [];
  const told = collect();
  const factory = (options: object) => (got.push({ ...options }), { write() {} });
  for (const type of ['gzip', 'logger', 'http']) dispatchers.register(type, factory);
  dispatchers.open('a', { type: 'gzip', level: 9, fields: ['time'], mask: 0o22, location: 7 });
  dispatchers.open('b', { type: 'logger', prefix: '>' });
  dispatchers.open('c', { type: 'http', endpoint: 'x', protocol: 'h2', format: (text) => text.trim() });
  expect(got).toEqual([
    { level: 9, fields: ['time'], mask: 0o22, location: 7 },
    { prefix: '>' },
    { endpoint: 'x', protocol: 'h2' },
  ]);
  expect(told.lines).toEqual([]);
});

test('a level that it reads and that also filters, as in 0.2.0, gives a warning', () => {
  const told = collect({ accept: 'WARNING' });
  const sent = registerTracker();
  dispatchers.open('t', { type: 'tracker', level: 'error' });
  report.notice('a');
  expect(sent).toEqual([]);
  expect(told.texts).toEqual([expect.stringContaining('"t".level also acts as the common option level')]);
});

test('a level that 0.2.0 did not know stays its own if it reads that, and else filters', () => {
  const sent = registerTracker();
  const seen = collect({ level: 'warning' });
  dispatchers.open('t', { type: 'tracker', level: 'warning' });
  report.notice('a');
  expect(sent).toEqual(['warning:a']);
  expect(seen.texts).toEqual([]);
});

test('a level that is named in register() is only its own', () => {
  const seen = collect();
  dispatchers.register<{ level: string }>('own', ({ level }) => ({ write() {}, level }), {
    options: { level: String },
  });
  expect(dispatchers.open('t', { type: 'own', level: 'error' }).needs('NOTICE')).toBe(true);
  expect(seen.lines).toEqual([]);
});

test('it may assign its options, keep data on its dispatcher, and have a member named commit', () => {
  const commit = jest.fn();
  dispatchers.register('own', (options, dispatcher, host) => {
    options.level = 'mine';
    host.declare({ members: { commit } });
    Object.assign(dispatcher, { stats: options.level, backend: 'too' });
    return { write() {} };
  });
  expect(dispatchers.open('t', { type: 'own', level: 'error' })).toMatchObject({
    stats: 'mine',
    backend: 'too',
  });
  expect(commit).not.toHaveBeenCalled();
});

test('what a program assigns to a dispatcher changes nothing for us', async () => {
  const told = collect({ accept: 'WARNING' });
  const stop = jest.fn();
  dispatchers.register('own', (_options, dispatcher, host) => {
    Object.assign(dispatcher, { stats: 1, secrets: 2, lineage: 3, hasBacklog: 4, isHolding: false, stop });
    host.declare({ confirms: true });
    return { write() {} };
  });
  const first = dispatchers.open('t', { type: 'own', redact: 'pin' });
  report.notice('{pin}', { pin: 1 });
  dispatchers.open('t', { type: 'own' });
  await dispatchers.flush();
  expect(first.translate(report.try(() => report.error('{pin}', { pin: 1 })).entries[0])).toBe('[REDACTED]');
  expect(first.isDisabled).toBe(true);
  expect(stop).not.toHaveBeenCalled();
  expect(told.texts).toEqual([]);
  await dispatchers.close('t');
});

test('the names that were built in from the start are refused', () => {
  expect(() => dispatchers.register('File', () => ({ write() {} }))).toThrow(/not built in/);
});

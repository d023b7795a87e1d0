import { type BackendHost, dispatchers, report, textdomain } from '../../src/index';
import { LIMITS } from '../../src/support/limits';
import { collect, run, scratch, sleep } from '../support/helpers';
import { holdTimers } from './clock';

const stats = (taken: number, written: number, waiting: number, dropped: number) => ({
  taken,
  written,
  waiting,
  dropped,
});

/** Opens a back-end that confirms, and leaves all else to the test. */
function confirming(name = 'own') {
  const made = { host: undefined as unknown as BackendHost, close: jest.fn() };
  dispatchers.register('confirming', (_options, _dispatcher, host) => {
    made.host = host;
    host.declare({ confirms: true });
    return { write() {}, close: made.close };
  });
  return { dispatcher: dispatchers.open(name, { type: 'confirming' }), ...made };
}

test('a record waits as long as its promise, and a throw or rejection drops it', async () => {
  const answers: Record<string, () => unknown> = {
    now: () => undefined,
    later: () => Promise.resolve(),
    rejects: () => Promise.reject(new Error('no')),
    throws: () => JSON.parse('{'),
  };
  const other = collect({ accept: 'WARNING' });
  collect({ accept: 'ALERT' }, 'alerts');
  const log = dispatchers.open('log', {
    type: 'callback',
    callback: (entry) => answers[`${entry.message}`]!(),
  });
  for (const text of Object.keys(answers)) report.notice(text);
  expect(log.stats).toEqual(stats(4, 1, 2, 1));
  await dispatchers.flush();
  expect([log.stats, other.texts]).toEqual([stats(4, 2, 0, 2), ['dispatcher "log" dropped 2 reports']]);
});

test('counting starts after filters, throttle and backlog, and a format that fails drops', () => {
  collect({ accept: 'WARNING-' }, 'alerts');
  collect({ throttle: true, backlog: true, format: (text: string) => (/bad/.test(text) ? 5 : text) });
  const undo = dispatchers.filter((entry) => (`${entry.message}` === 'filtered' ? undefined : entry));
  for (const text of ['filtered', 'twice', 'twice', 'bad']) report.notice(text);
  report.trace('held');
  undo();
  expect(dispatchers.find('seen')!.stats).toEqual(stats(2, 1, 0, 1));
  return dispatchers.close('seen');
});

test('a buffered record waits until it is in the file', async () => {
  const log = dispatchers.open('log', { type: 'file', to: `${scratch()}/a.log`, buffer: true });
  report.notice('a');
  report.notice('b');
  expect(log.stats).toEqual(stats(2, 0, 2, 0));
  await dispatchers.flush();
  expect(log.stats).toEqual(stats(2, 2, 0, 0));
});

test('a back-end that confirms is believed as far as the sum allows, and its rest is dropped at close', async () => {
  const other = collect({ accept: 'WARNING' });
  const { dispatcher, host } = confirming();
  for (let i = 0; i < 3; i++) report.notice('x');
  for (const count of [1, -1, NaN]) host.written(count);
  host.dropped(1);
  expect(dispatcher.stats).toEqual(stats(3, 1, 1, 1));
  host.written(100);
  report.notice('x');
  await dispatchers.close('own');
  host.written(1);
  expect([dispatcher.stats, other.texts]).toEqual([
    stats(4, 2, 0, 2),
    Array(2).fill('dispatcher "own" dropped 1 report'),
  ]);
});

test('one that is replaced is closed only when its records are out, or by close()', async () => {
  const other = collect({ accept: 'WARNING' });
  const first = confirming();
  report.notice('x');
  const second = confirming();
  report.notice('y');
  confirming();
  await dispatchers.flush();
  expect([first.dispatcher.isDisabled, first.close.mock.calls, other.texts]).toEqual([true, [], []]);
  first.host.written(1);
  await dispatchers.flush();
  expect([first.close.mock.calls.length, second.close.mock.calls.length]).toEqual([1, 0]);
  await dispatchers.close('own');
  expect([second.close.mock.calls.length, other.texts]).toEqual([1, ['dispatcher "own" dropped 1 report']]);
});

test('close() waits for a flush that is under way', async () => {
  dispatchers.register('posting', (_options, _dispatcher, host) => {
    const batch: string[] = [];
    host.declare({ confirms: true });
    return {
      write: (_entry, line) => void batch.push(line),
      async flush() {
        const { length } = batch.splice(0);
        if (length > 0) await sleep(20).then(() => host.written(length));
      },
    };
  });
  const log = dispatchers.open('log', { type: 'posting' });
  report.notice('x');
  dispatchers.open('log', { type: 'posting' });
  await dispatchers.close('log');
  expect(log.stats).toEqual(stats(1, 1, 0, 0));
});

const hanging = (name: string) =>
  `dispatchers.open('${name}', { type: 'callback', callback: () => new Promise(() => {}) });`;

test.each(['', 'process.exit()'])(
  'what hangs is announced at the end, by each dispatcher once: %p',
  (end) => {
    const { stderr } = run(
      `${hanging('default')} ${hanging('b')} report.notice('x'); report.notice('y'); ${end}`,
    );
    // The second has been given the first one's announcement too.
    expect(stderr.split('\n').sort()).toEqual([
      '',
      'warning: dispatcher "b" dropped 3 reports',
      'warning: dispatcher "default" dropped 2 reports',
    ]);
  },
);

test.each([
  ['throw', `{ type: 'callback', callback() { throw new Error('down'); } }`],
  ['reject', `{ type: 'callback', callback: () => Promise.reject(new Error('down')) }`],
  ['drop', `{ type: 'dropping' }`],
])('eight dispatchers that all %s tell of their losses once each', (_, options) => {
  const { stderr } = run(`dispatchers.register('dropping', (options, dispatcher, host) => {
      host.declare({ confirms: true });
      return { write: () => host.dropped(1) };
    });
    dispatchers.close(); for (let i = 0; i < 8; i++) dispatchers.open('d' + i, ${options});
    for (let i = 0; i < 3; i++) report.notice('x');`);
  expect(stderr.match(/dropped.*/g)).toEqual(Array(8).fill('dropped 3 reports'));
});

test("what the adapters report in the library's domain is throttled and announced like any report", async () => {
  const other = collect({ accept: 'WARNING-' });
  const log = dispatchers.open('log', { type: 'callback', throttle: true, callback: () => JSON.parse('{') });
  for (let i = 0; i < 5; i++) textdomain('reasonlog').report.notice('x');
  await dispatchers.close('log');
  expect([log.stats.taken, other.texts.at(-1)]).toEqual([2, 'dispatcher "log" dropped 2 reports']);
});

test('an announcement that only a failing dispatcher took goes to stderr too', () => {
  const { stderr } =
    run(`for (const name of ['default', 'b']) dispatchers.open(name, { type: 'file', to: '/dev/full' });
    report.notice('x', {}, { to: 'b' });`);
  expect(stderr).toMatch(/dispatcher "b" failed.*ENOSPC[^]*dispatcher "b" dropped \d/);
});

test('a back-end gets a flush when the program runs out of work, and a last chance at the exit', () => {
  const code = `dispatchers.register('batch', (options, dispatcher, host) => {
      const lines = [];
      const send = (how) => { fs.writeSync(1, how + ' ' + lines.join('')); host.written(lines.splice(0).length); };
      host.declare({ confirms: true, exit: () => send('exit') });
      return { write: (entry, line) => void lines.push(line), flush: () => new Promise(setImmediate).then(() => send('flush')) };
    });
    dispatchers.open('default', { type: 'batch' }); report.notice('a'); process.on('exit', () => report.notice('b'));`;
  expect(run(code)).toMatchObject({ stdout: 'flush notice: a\nexit notice: b\n', stderr: '' });
});

test('a writable that wrote at once is not said to have lost it at the exit', () => {
  const code = `const to = new (require('stream').Writable)({ write(data, _, done) { fs.writeSync(1, data); done(); } });
    dispatchers.open('default', { type: 'file', to, time: false }); report.notice('a'); process.exit();`;
  expect(run(code)).toMatchObject({ stdout: 'notice: a\n', stderr: '' });
});

describe('a back-end that confirms', () => {
  test('drops an announcement without announcing that in turn', async () => {
    const { host } = confirming();
    const other = collect();
    report.notice('{a}', { a: () => JSON.parse('{') }, { to: 'seen' });
    other.entries.length = 0;
    expect(dispatchers.find('own')!.stats.waiting).toBe(1);
    host.dropped(1);
    await dispatchers.close('own');
    expect(other.texts).toEqual([]);
  });

  test('announces a dropped report, though an announcement waited behind it', async () => {
    const { host } = confirming();
    const other = collect();
    report.notice('yours', {}, { to: 'own' });
    report.notice('{b}', { b: () => JSON.parse('{') }, { to: 'seen' });
    other.entries.length = 0;
    host.dropped(2);
    await dispatchers.close('own');
    expect(other.texts).toEqual(['dispatcher "own" dropped 2 reports']);
  });

  test('has its loss told on stderr when it closes as the only dispatcher', () => {
    const { stderr } = run(`
      dispatchers.register('own', (_, __, host) => (host.declare({ confirms: true }), { write() {} }));
      dispatchers.open('default', { type: 'own' });
      report.notice('a');
      dispatchers.close();`);
    expect(stderr).toBe('warning: dispatcher "default" dropped 1 report\n');
  });
});

describe('a back-end whose writes keep causing reports', () => {
  async function loop() {
    const told = collect({ accept: 'WARNING-', format: 'json' });
    const callback = () => void setImmediate(() => report.notice('stored'));
    dispatchers.open('log', { type: 'callback', callback });
    report.notice('first');
    for (let turns = 0; turns < 10; turns++) await new Promise(setImmediate);
    await dispatchers.close('log');
    return told;
  }

  test('is announced with the code ELOOP', async () => {
    expect((await loop()).json[0].err.code).toBe('ELOOP');
  });

  test('is not also said to have dropped reports', async () => {
    expect((await loop()).reasons).toEqual(['ALERT']);
  });
});

test('a back-end with too many unfinished writes is announced with the code ENOBUFS', () => {
  jest.replaceProperty(LIMITS as { pendingWrites: number }, 'pendingWrites', 1);
  const timers = holdTimers();
  const told = collect({ accept: 'WARNING-', format: 'json' });
  dispatchers.open('log', { type: 'callback', callback: () => Promise.resolve() });
  report.notice('first');
  timers.pass(0);
  report.notice('one too many');
  expect(told.json[0].err.code).toBe('ENOBUFS');
  return dispatchers.close('log');
});

import { type Backend, dispatchers, report } from '../../src/index';
import { collect } from '../support/helpers';

test('of a back-end only write, flush and close are ever read', async () => {
  const read = new Set<PropertyKey>();
  const backend = new Proxy({ write() {} }, { get: (own, key) => (read.add(key), Reflect.get(own, key)) });
  dispatchers.register('own', () => backend);
  const log = dispatchers.open('log', { type: 'own' });
  report.notice('x');
  await dispatchers.close();
  expect([...read].sort()).toEqual(['close', 'flush', 'write']);
  expect(log.backend).toBe(backend);
});

test('a type has its own checks and defaults, in a configuration too', () => {
  const factory = jest.fn<Backend, [{ retryCount?: number }]>(() => ({ write() {} }));
  dispatchers.register('own', factory, { options: { retryCount: Number }, defaults: { accept: 'ALL' } });
  dispatchers.configure({
    dispatchers: { a: { type: 'own', retry_count: '3' }, b: { type: 'own', level: 'fatal' } },
  });
  expect(factory.mock.calls.map(([options]) => options)).toEqual([{ retryCount: 3 }, {}]);
  expect(dispatchers.list().map((dispatcher) => dispatcher.needs()[0])).toEqual(['TRACE', 'ALERT']);
  expect(() => dispatchers.open('c', { type: 'own', retries: 3 })).toThrow(
    /unknown option "retries".*retryCount/,
  );
  expect(() => dispatchers.register('bad', factory, { defaults: { accept: 'LOUD' } })).toThrow(
    /defaults.accept/,
  );
});

test('a type without checks still gets options that share a name with newer common ones', () => {
  const factory = jest.fn<Backend, [object]>(() => ({ write() {} }));
  dispatchers.register('own', factory);
  const log = dispatchers.open('log', { type: 'own', level: 'silly', location: 'eu-west' });
  expect([factory.mock.calls[0]![0], log.needs()[0]]).toEqual([
    { level: 'silly', location: 'eu-west' },
    'NOTICE',
  ]);
});

test('a mask that does not fit is announced for a type without checks', () => {
  const seen = collect();
  dispatchers.register('own', () => ({ write() {} }));
  dispatchers.open('right', { type: 'own', mask: ['credentials'], level: 'silly' });
  dispatchers.open('wrong', { type: 'own', mask: ['credentails'] });
  expect(seen.lines).toEqual([
    expect.stringMatching(/^warning: .*"wrong".mask.*credentails.*nothing is masked/),
  ]);
});

test('traits shape the record, and dataOf gives the fields without secrets', () => {
  const got: unknown[] = [];
  dispatchers.register('own', (_options, _dispatcher, host) => {
    host.declare({ sendsContext: true, locates: true, members: { size: 3 }, start: () => got.push('start') });
    return { write: (entry, line) => void got.push(line, entry.location?.file, host.dataOf(entry)) };
  });
  expect(dispatchers.open('log', { type: 'own', redact: 'pin' })).toHaveProperty('size', 3);
  report.child({ pin: 1234 }).notice('hi {name}', { name: 'Ann' });
  expect(got).toMatchObject([
    'start',
    'notice: hi Ann\n',
    __filename,
    { msg: 'hi Ann', values: { name: 'Ann' } },
  ]);
  expect(got[3]).toHaveProperty('context.pin', expect.not.stringContaining('1234'));
});

test.each([
  ['trace', 'TRACE'],
  ['debug', 'ASSERT'],
  [' INFO ', 'INFO'],
  ['warn', 'WARNING'],
  ['error', 'ERROR'],
  ['fatal', 'ALERT'],
  ['silent', undefined],
  ['', 'NOTICE'],
  [undefined, 'NOTICE'],
])('level %p takes the reasons from %s up', (level, lowest) => {
  const reasons = dispatchers.open('log', { type: 'console', level }).needs();
  expect([reasons[0], reasons.at(-1)]).toEqual([lowest, lowest && 'PANIC']);
});

test('a level that is unknown, or given beside accept, is refused', () => {
  expect(() => dispatchers.open('log', { type: 'console', level: 'loud' })).toThrow(/level: "loud".*warn/);
  expect(() => dispatchers.open('log', { type: 'console', level: 'warn', accept: 'ALL' })).toThrow(
    /not both/,
  );
});

test('location shows in text, JSON and a format function, and survives a change of mode', () => {
  const seen = ['text', 'json', (_: string, entry: any) => `${entry.location?.file}`].map((format, index) =>
    collect({ format, location: 'NOTICE' }, `log${index}`),
  );
  dispatchers.mode('VERBOSE');
  report.notice('here');
  report.info('nowhere');
  expect(seen.map(({ lines }) => lines.map((line) => line.includes('backend.test.ts')))).toEqual(
    Array(3).fill([true, false]),
  );
});

test('a dispatcher can be written as JSON', () => {
  expect(JSON.stringify(dispatchers.open('log', { type: 'console' }))).toContain('"name":"log"');
});

test('a closed dispatcher is disabled, and needs nothing', async () => {
  const log = dispatchers.open('log', { type: 'console' });
  await dispatchers.close();
  expect([log.isDisabled, log.needs()]).toEqual([true, []]);
});

test.each([undefined, {}, { write: 'yes' }])('a factory that returns %j is refused', (result) => {
  dispatchers.register('own', () => result as unknown as Backend);
  expect(() => dispatchers.open('log', { type: 'own' })).toThrow(
    /"log".*the result of the factory.*\{ write, flush\?, close\? \}/,
  );
});

test('a back-end commits after it has started', () => {
  const calls: string[] = [];
  dispatchers.register('own', (_options, _dispatcher, host) => {
    host.declare({ start: () => calls.push('start'), commit: () => calls.push('commit') });
    return { write() {} };
  });
  dispatchers.open('log', { type: 'own' });
  expect(calls).toEqual(['start', 'commit']);
});

test('a back-end that reads only lines gets JSON as bytes, if it asks for that', () => {
  const got: string[] = [];
  dispatchers.register('own', (_options, _dispatcher, host) => {
    host.declare({ reads: 'line', writeBytes: (_entry, line) => got.push(Buffer.from(line).toString()) });
    return { write() {} };
  });
  dispatchers.open('log', { type: 'own', format: 'json' });
  report.notice('x');
  expect(got.map((line) => JSON.parse(line).msg)).toEqual(['x']);
});

test('a record that is confirmed counts once, though its write then throws', () => {
  collect({ accept: 'ALERT' });
  dispatchers.register('own', (_options, _dispatcher, host) => {
    host.declare({ confirms: true });
    return { write: () => (host.written(1), JSON.parse('{')) };
  });
  const log = dispatchers.open('log', { type: 'own' });
  report.notice('x');
  expect(log.stats).toEqual({ taken: 1, written: 1, waiting: 0, dropped: 0 });
});

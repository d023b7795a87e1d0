import http from 'node:http';
import { __x, dispatchers, report, textdomain } from '../../src/index';
import { createLogger, nestLogger } from '../../src/logger';
import { collect, node, ROOT } from '../support/helpers';
import { serve } from '../support/web';

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;

test('each method keeps its level in JSON, and none is fatal', () => {
  const seen = collect({ format: 'json', level: 'trace' });
  const logger = createLogger({ domain: 'shop', context: { app: 1 } });
  for (const level of LEVELS) logger[level]({ id: 7 }, level);
  expect(seen.reasons).toEqual(['TRACE', 'ASSERT', 'NOTICE', 'WARNING', 'ERROR', 'ALERT']);
  expect(seen.json).toMatchObject(
    LEVELS.map((level) => ({ level, msg: level, domain: 'shop', values: { id: 7 }, context: { app: 1 } })),
  );
  expect(seen.entries.some((entry) => entry.isFatal)).toBe(false);
});

test('its reports get scopes and try blocks, which they do not end', () => {
  const seen = collect();
  const result = report.scope({ context: { job: 1 } }, () =>
    report.try(() => createLogger().error('held'), { hide: 'ALL' }),
  );
  expect([result.success, seen.lines]).toEqual([true, []]);
  result.reportAll();
  expect(seen.lines).toEqual(['error: held job=1\n']);
  expect(seen.entries[0].taggedWith('no_session')).toBe(true);
});

test('a visitor sees nothing of it, also when it is replayed', async () => {
  const seen = collect();
  const { app, ask } = await serve();
  app.get('/', async (c) => {
    const logger = createLogger();
    for (const level of ['info', 'warn', 'error', 'fatal'] as const) logger[level]('internal');
    report.try(() => logger.warn('internal'), { hide: 'ALL' }).reportAll();
    report.warning('for the visitor');
    return (await c.messages()).map(({ text }) => text);
  });
  const { status, json } = await ask('/');
  expect([status, json]).toEqual([200, ['for the visitor']]);
  expect(seen.texts.filter((text) => text === 'internal')).toHaveLength(5);
});

test("the location is the caller's", () => {
  const seen = collect({ location: 'ALL' });
  createLogger().info('root');
  createLogger().child({}).info('child');
  nestLogger().log('nest');
  expect(seen.entries.map((entry) => entry.location?.file)).toEqual([__filename, __filename, __filename]);
});

test('a level opens the dispatchers that have none of their own, for that logger alone', () => {
  const [open, strict] = [collect(), collect({ level: 'warn' }, 'strict')];
  const logger = createLogger();
  expect([logger.level, logger.isLevelEnabled('debug')]).toEqual(['info', false]);
  logger.debug('before');
  logger.level = 'debug';
  logger.child({}).debug('after');
  createLogger().debug('other');
  report.info('other');
  expect([open.texts, strict.texts, logger.isLevelEnabled('debug')]).toEqual([['after'], [], true]);
});

test('without a level of its own it tells what the dispatchers take', () => {
  const logger = createLogger({ level: '' });
  expect(logger.level).toBe('silent');
  collect({ level: 'warn' });
  expect([logger.level, logger.isLevelEnabled('info'), logger.isLevelEnabled('warn')]).toEqual([
    'warn',
    false,
    true,
  ]);
});

test('a call below the level runs no serializer', () => {
  collect();
  const user = jest.fn();
  createLogger({ serializers: { user } }).debug({ user: 1 });
  expect(user).not.toHaveBeenCalled();
});

test("pino's name, base and enabled hold, and an option that is undefined is not given", () => {
  const seen = collect();
  createLogger({ name: 'shop', base: { env: 'test', pid: 1 } })
    .child({ job: 1 })
    .info('one');
  createLogger({ base: null, transport: undefined } as any).info('two');
  createLogger({ enabled: false, level: 'info' }).fatal('no');
  expect(seen.lines).toEqual(['notice: one env=test name=shop job=1\n', 'notice: two\n']);
});

test('a faulty option is refused, and a faulty level that comes later is announced', () => {
  const seen = collect();
  expect(() => createLogger({ transport: {} } as any)).toThrow(/"transport"; use dispatchers.open/);
  expect(() => createLogger({ nmae: 'a' } as any)).toThrow(/unknown option "nmae"; use domain/);
  expect(() => createLogger({ level: 'loud' })).toThrow(/createLogger.level: "loud" is not accepted/);
  const logger = createLogger({ level: 'WARN' });
  logger.level = 'loud';
  expect(logger.level).toBe('warn');
  expect(seen.lines.join()).toMatch(/"loud" is not accepted; use one of trace/);
});

test('no value makes a call throw or lose its report', () => {
  const seen = collect({ format: 'pino' });
  const fail = () => {
    throw new Error('no');
  };
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const odd = [
    proxy,
    new Proxy({}, { get: fail, ownKeys: fail, has: fail, getPrototypeOf: fail }),
    Object.defineProperty({}, 'a', { get: fail, enumerable: true }),
    Object.defineProperty(new Error(), 'message', { get: fail }),
    { toJSON: fail, toString: fail, valueOf: fail },
    { user: 1 },
    Object.create(null),
    JSON.parse('{"__proto__":{"a":1}}'),
    Symbol('s'),
    fail,
    1n,
  ];
  const logger = createLogger({ serializers: { user: fail } });
  const calls = [
    (value: any) => logger.info(value),
    (value: any) => logger.info({ value, err: value, msg: value }),
    (value: any) => logger.info({}, value),
    (value: any) => logger.info('%s %d %i %j', value, value, value, value, value),
    (value: any) => logger.log(value, value),
    (value: any) => logger.child(value).info('m'),
    (value: any) => nestLogger().error(value, value),
  ];
  const counts = calls.map((call) => {
    seen.lines.length = 0;
    odd.forEach((value) => call(value));
    return seen.json.filter(({ name }) => name !== 'reasonlog').length;
  });
  expect(counts).toEqual(calls.map(() => odd.length));
});

test('a method works apart from its logger, and behind a proxy', () => {
  const seen = collect();
  const logger = createLogger({ context: { a: 1 } });
  for (const { warn } of [logger, logger.child({})]) warn('loose');
  new Proxy(logger.child({ b: 2 }), {}).warn('proxied');
  expect(seen.lines).toEqual(['warning: loose a=1\n', 'warning: loose\n', 'warning: proxied a=1 b=2\n']);
});

test("a child's method that is passed on is not held to the root's level, but to its redact", () => {
  const seen = collect();
  const { info } = createLogger({ level: 'error', redact: 'pin' }).child({}, { level: 'info' });
  info({ pin: 1 }, 'm');
  expect(seen.lines).toEqual(['notice: m pin=[REDACTED]\n']);
});

test("the caller's objects stay as they were", () => {
  const seen = collect();
  const err = Object.freeze(new Error('cold'));
  const serializers = { user: String, err: require('pino').stdSerializers.err };
  createLogger({ serializers }).error(Object.freeze({ err, user: 1, run() {} }));
  expect(seen.lines[0]).toMatch(/^error: cold user=1\n {2}Error: cold\n {4}at /);
  expect(seen.entries[0].cause).toBe(err);
});

test('log() prints all its arguments, and keeps an Error as the cause', () => {
  const seen = collect();
  const { log } = createLogger();
  const error = new TypeError('boom');
  log({ a: 1 }, 'and', [1, 2], null, undefined);
  log('%cstyled %s', 'color: red', 'text', 3);
  log('failed:', error);
  log();
  expect(seen.texts).toEqual([
    '{"a":1} and [1,2] null undefined',
    'styled text 3',
    'failed: TypeError: boom',
    '',
  ]);
  expect(seen.entries[2].cause).toBe(error);
});

const secret = { user: 'ann', pin: 'hunter2' };
const logSecrets = (logger: any) => {
  const { died } = report.try(() => report.error('bad {pin}', secret), { hide: 'ALL' });
  logger.info(secret);
  logger.info('%s %j %o', secret, secret, [secret]);
  logger.info('surplus', secret, [secret]);
  logger.log('console', secret);
  logger.child(secret).info('bound');
  logger.error(Object.assign(new Error('own'), secret));
  logger.error(died);
  logger.error('%s', died);
  logger.info(__x('{pin}', secret));
};

test.each([
  ["a dispatcher's", { redact: 'pin' }, {}],
  ["the logger's own", {}, { redact: { paths: ['pin'] } }],
])('%s redact holds for every argument', (_, dispatcher, options) => {
  const [text, json] = [collect(dispatcher), collect({ ...dispatcher, format: 'pino' }, 'json')];
  logSecrets(createLogger(options));
  expect(json.lines.filter((line) => line.includes('[REDACTED]'))).toHaveLength(9);
  expect([...text.lines, ...json.lines].join('')).not.toContain('hunter2');
});

test('a Message is translated, with the values beside it', () => {
  const seen = collect({ locale: 'de', format: 'pino' });
  const shop = textdomain('logged', {
    translator: ({ msgid }) => (msgid === 'saved {id}' ? '{id} gespeichert' : undefined),
  });
  const logger = createLogger();
  logger.info(shop.__x('saved {id}', { id: 7 }));
  logger.child({}, { msgPrefix: '> ' }).info({ n: 1 }, shop.__x('saved {id}', { id: 7 }));
  expect(seen.json).toMatchObject([
    { id: 7, msg: '7 gespeichert' },
    { n: 1, msg: '> 7 gespeichert' },
  ]);
});

test('a request or a response in first place goes under req or res', () => {
  const seen = collect({ format: 'pino' });
  const req = Object.assign(new http.IncomingMessage({} as any), {
    method: 'GET',
    url: '/a',
    httpVersion: '1.1',
  });
  req.headers = { authorization: 'Bearer abc' };
  createLogger().info(req);
  createLogger().info(new http.ServerResponse(req));
  expect(seen.json).toMatchObject([
    { req: { url: '/a', headers: { authorization: '[REDACTED]' } } },
    { res: { status: 200 } },
  ]);
});

test('flush() calls back when the dispatchers have flushed', async () => {
  const steps: string[] = [];
  dispatchers.register('slow', () => ({ write() {}, flush: async () => steps.push('flushed') }));
  dispatchers.open('slow', { type: 'slow' });
  await new Promise((done) => createLogger().flush(done));
  expect(steps).toEqual(['flushed']);
});

test('an option that asks for nothing is accepted', () => {
  const seen = collect();
  createLogger({ base: false, transport: false, timestamp: true, browser: { asObject: true } } as any).info(
    'm',
  );
  expect(seen.lines).toEqual(['notice: m\n']);
});

test('a second argument gets the lines, and one that cannot is announced', () => {
  const seen = collect();
  const write = jest.fn();
  createLogger({ base: null, redact: 'pin' }, { write })
    .child({ job: 1 })
    .info({ a: { pin: 1 } }, 'm');
  createLogger({}, 'app.log' as any);
  expect(write.mock.calls).toEqual([
    [expect.stringMatching(/^{"level":30,"time":\d+,"job":1,"a":{"pin":"\[REDACTED]"},"msg":"m"}\n$/)],
  ]);
  expect(seen.texts).toEqual(['m', expect.stringContaining('the second argument has no write()')]);
});

test('with a second argument, its redact holds for every argument too', () => {
  const lines: string[] = [];
  logSecrets(createLogger({ redact: 'pin' }, { write: (line) => lines.push(line) }));
  expect(lines).toHaveLength(9);
  expect(lines.join('')).not.toContain('hunter2');
});

test("serializers that are inherited members apply, as a Fastify plugin's are", () => {
  const seen = collect();
  const serializers = Object.create({ user: (user: any) => user.id });
  createLogger()
    .child({}, { serializers })
    .info({ user: { id: 7, hash: 'h' } }, 'm');
  expect(seen.lines).toEqual(['notice: m user=7\n']);
});

test.each([
  [{ serializers: { msg: (text: string) => text.replace(/\d+/, '*') } }, 'key *'],
  [{ redact: ['msg'] }, '[REDACTED]'],
])('%j applies to each kind of message', (options, expected) => {
  const seen = collect();
  const logger = createLogger(options);
  logger.info('key %d', 123);
  logger.info({ msg: 'key 123' });
  logger.info(__x('key {id}', { id: 123 }));
  logger.info(new Error('key 123'));
  expect(seen.texts).toEqual(Array(4).fill(expected));
});

test("its redact takes censor and remove, and covers the scope's context", () => {
  const seen = collect();
  const logger = createLogger({ redact: { paths: ['pin'], censor: '#' } });
  const child = logger.child({}, { redact: { paths: ['users[*].hash'], remove: true } });
  report.scope({ context: { pin: 1 } }, () => child.info({ users: [{ id: 7, hash: 'h' }] }, 'm'));
  expect(seen.entries[0].context).toEqual({ pin: '#' });
  expect(seen.entries[0].message.values).toEqual({ users: [{ id: 7 }] });
});

test("a child's custom levels and formatters work, and its level formatter is warned of", () => {
  const seen = collect();
  const formatters = { bindings: () => ({ bound: 1 }), log: () => ({ value: 2 }), level: () => ({}) };
  const child: any = createLogger().child({ a: 0 }, { customLevels: { audit: 42 }, formatters });
  child.audit({ b: 0 }, 'm');
  expect(seen.lines).toEqual([
    expect.stringContaining('formatters.level has no effect'),
    'warning: m bound=1 value=2\n',
  ]);
});

test('a hidden debug() comes out in the replay', () => {
  const seen = collect();
  const logger = createLogger({ level: 'debug' });
  report.try(() => logger.debug('held'), { hide: 'ALL' }).reportAll();
  expect(seen.texts).toEqual(['held']);
});

test('a throttle does not take calls without a message for repeats', () => {
  const seen = collect({ throttle: true });
  for (const id of [1, 2, 3]) createLogger().info({ id });
  expect(seen.lines).toHaveLength(3);
});

test("pretty has the logger's word for a level", () => {
  const seen = collect({ format: 'pretty' });
  createLogger({ level: 'debug' }).debug('m');
  expect(seen.lines[0]).toMatch(/ debug /i);
});

test("what the application puts on a logger is not its children's", () => {
  const seen = collect();
  const onChild = jest.fn();
  Object.assign(createLogger(), { info: jest.fn(), onChild }).child({ a: 1 }).info('m');
  expect(seen.lines).toEqual(['notice: m a=1\n']);
  expect(onChild).not.toHaveBeenCalled();
});

test('the built entry point works by itself', () => {
  const code = `require('reasonlog/logger').createLogger().error({ id: 7 }, 'saved')`;
  const { stderr, status } = node(['-e', code], { cwd: ROOT });
  expect([status, stderr]).toEqual([0, 'error: saved id=7\n']);
});

test.each(['*.msg', /msg$/i])('the rule %s hides values and leaves the message', (redact) => {
  const seen = collect();
  const write = jest.fn();
  createLogger({ redact }, { write }).info('kept');
  createLogger({ redact }).info({ reply: { msg: 'secret' } }, 'kept');
  expect(write).toHaveBeenCalledWith(expect.stringContaining('"msg":"kept"'));
  expect(seen.texts).toEqual(['kept', 'kept']);
  expect(seen.lines[1]).not.toContain('secret');
});

test.each([
  [{ paths: undefined }, ['notice: m pin=1\n']],
  [{ paths: ['pin'], remove: null }, ['notice: m pin=[REDACTED]\n']],
  [
    { paths: ['pin'], strict: false },
    [expect.stringContaining('"strict" has no effect'), 'notice: m pin=[REDACTED]\n'],
  ],
])('redact: %j is accepted, as in 0.2.0', (redact: any, expected) => {
  const seen = collect();
  createLogger({ redact }).info({ pin: 1 }, 'm');
  expect(seen.lines).toEqual(expected);
});

test("a child's formatters.bindings that throws leaves a mark in place of the bindings", () => {
  const seen = collect();
  const formatters = { bindings: (bindings: any) => ({ id: bindings.user.id }) };
  createLogger().child({ pin: 1 }, { formatters }).info('m');
  expect(seen.entries.at(-1)?.context).toEqual({ formatters: expect.stringContaining('[threw') });
});

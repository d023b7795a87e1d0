import fs from 'node:fs';
import realPino from 'pino';
import { __x, capture, dispatchers, report } from '../../src/index';
import pino from '../../src/pino';
import { collect, later, linesOf, read, scratch } from '../support/helpers';

/** A logger whose lines have neither time nor process, and those lines. */
function logging(options: any = {}, create: any = pino) {
  const lines: string[] = [];
  const logger = create(
    { base: {}, timestamp: false, ...options },
    { write: (line: string) => lines.push(line) },
  );
  return { logger, lines, json: () => lines.map((line) => JSON.parse(line)) };
}

const fail = () => {
  throw new Error('no');
};
const boom = new Error('boom');
const looped: any = new Error('first');
looped.cause = new Error('second', { cause: looped });
const ring: any = {
  z: 1,
  list: Array.from({ length: 103 }, (_, n) => n),
  a: { b: { c: { d: { e: { f: 1 } } } } },
};
ring.ring = ring;

/** As Sequelize's and Mongoose's records, it shows its data at another path than it keeps it. */
class Model {
  data = { id: 7, pin: 'hunter2', cards: [{ number: 'hunter2' }] };
  mail = 'hunter2';
  toJSON() {
    return { ...this.data, mail: this.mail, to: `<${this.mail}>` };
  }
}
const IN_MODEL = ['user.data.pin', 'user.data.cards[*].number', '*.mail'];

describe('the same bytes as pino', () => {
  const CALLS: ((log: any) => unknown)[] = [
    (log) => log.info(),
    (log) => log.info(null),
    (log) => log.info(null, 'after null'),
    (log) => log.info(undefined, 'after %s', 'undefined'),
    (log) => log.info(42),
    (log) => log.info({ a: 1 }, ''),
    (log) => log.info({ a: 1 }, { b: 2 }),
    (log) => log.info({ a: 1 }, { b: 2 }, 'passed over', 'kept'),
    (log) => log.info({ msg: 'value' }, 'message'),
    (log) => log.info('surplus', { id: 7 }, boom),
    (log) => log.info('%s %s %s', {}, [1, 2], Symbol('s')),
    (log) => log.info('%d %i %f %d', '1.5', -3.1, 0.25, null),
    (log) => log.info('%j %o %O %j %j', { n: NaN }, 'text', fail, undefined, new Map()),
    (log) => log.info('5% of %s, 100%% %c%', 'a', 'b', 'c'),
    (log) => log.info([1, 2], 'a list'),
    (log) => log.info({ a: 1, toJSON: () => 'unasked' }),
    (log) => log.info({ n: NaN, big: 1n, map: new Map([[1, 2]]), bytes: Buffer.from('a'), re: /a/, f: fail }),
    (log) => log.info({ list: [undefined, fail, Symbol('s')], never: new Date(NaN), boxed: Object(1) }),
    (log) =>
      log.info({ long: Array(20_000).fill(0), deep: JSON.parse(`${'['.repeat(50)}${']'.repeat(50)}`) }),
    (log) => log.info({ ring, beside: { z: 1, a: 2 } }),
    (log) => log.info({ error: Object.assign(new Error('other key'), { code: 1 }) }),
    (log) => log.info({ err: { message: 'only like an error' } }),
    (log) => log.info({ err: 'text' }),
    (log) => log.info(new AggregateError([boom, 1], 'many', { cause: boom })),
    (log) => log.info(Object.assign(new Error('named'), { name: 'Late', type: 't', inner: boom })),
    (log) => log.info(Object.assign(new Error('as VError'), { cause: () => boom })),
    (log) => log.info(looped),
    (log) => log.child({ a: 1, level: 'debug' }).child({ a: 2 }).info({ a: 3 }),
    (log) => log.child({}, { msgPrefix: '> ' }).info({}, 7),
    (log) =>
      log
        .child({}, { redact: ['a'] })
        .child({}, { redact: ['b'] })
        .info({ a: 1, b: 2 }),
    (log) => log.child({}, { redact: ['msg', 'a.*.b'] }).info({ a: [{ b: 1 }], b: 2 }, 'hidden'),
    (log) => log.child({}, { redact: { paths: ['a'], strict: false, remove: 'true' } }).info({ a: 1 }),
    (log) => log.child({}, { redact: IN_MODEL }).info({ user: new Model() }),
    (log) => log.child({}, { redact: { paths: IN_MODEL, remove: true } }).info({ user: new Model() }),
    (log) =>
      log
        .child({}, { redact: { paths: IN_MODEL, censor: (text: string) => `#${text.length}` } })
        .info({ user: new Model() }),
    (log) => log.child({}, { customLevels: { audit: 35 } }).audit('custom'),
    (log) =>
      log
        .child({ a: 1 }, { formatters: { bindings: () => ({ b: 2 }) } })
        .child({ c: 3 })
        .info('m'),
    (log) => {
      const user = { n: 1 };
      const child = log.child({ user });
      user.n++;
      child.info(child.bindings());
    },
  ];

  test.each(CALLS.map((call) => [String(call).replace(/\s+/g, ' ').slice(0, 100), call] as const))(
    '%s',
    (_, call) => {
      const [theirs, ours] = [logging({}, realPino), logging()];
      // From one line, so that the stack traces are the same.
      for (const { logger } of [theirs, ours]) call(logger);
      expect(theirs.lines).toHaveLength(1);
      expect(ours.lines).toEqual(theirs.lines);
    },
  );

  test('a line without a level starts with its time', () => {
    const options = { formatters: { level: () => ({}) }, timestamp: () => '"time":1' };
    const [theirs, ours] = [logging(options, realPino), logging(options)];
    for (const { logger } of [theirs, ours]) logger.info('m');
    expect(ours.lines).toEqual(theirs.lines);
  });

  test('isoTimeNano has nine decimals, and is now', () => {
    const [, time] = /^,"time":"(.*\.\d{9}Z)"$/.exec(pino.stdTimeFunctions.isoTimeNano()) ?? [];
    expect(Math.abs(Date.parse(time) - Date.now())).toBeLessThan(5_000);
  });
});

describe('where it differs from pino', () => {
  test('credentials are hidden without being named', () => {
    const { logger, lines } = logging();
    logger.info({
      headers: { authorization: 'Bearer hunter2' },
      db: { host: 'h', port: 1, password: 'hunter2' },
    });
    logger.error(new Error('cannot reach postgres://ann:hunter2@db/shop'));
    logger.info('%s %j', new URL('https://ann:hunter2@host/'), { headers: { cookie: 'sid=hunter2' } });
    expect(lines).toHaveLength(3);
    expect(lines.join()).not.toContain('hunter2');
  });

  test("neither a value nor a binding nor a scope forges the line's own keys", () => {
    const { logger, json } = logging({ base: { pid: 1 }, timestamp: () => ',"at":2' });
    report.scope({ context: { at: 'forged' } }, () =>
      logger.child({ pid: 'forged' }).info({ level: 60, time: 3 }),
    );
    expect(json()).toEqual([
      { level: 30, at: 2, pid: 1, _pid: 'forged', _at: 'forged', _level: 60, time: 3 },
    ]);
  });

  test('no value and no formatter makes a call throw or lose its line', () => {
    collect();
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const getter = Object.defineProperty({}, 'a', { get: fail, enumerable: true });
    const odd = [
      proxy,
      getter,
      { toJSON: fail },
      Object.create(null),
      Object.freeze(new Error('cold')),
      Symbol('s'),
    ];
    const counts = [{}, { mixin: fail }, { formatters: { log: fail } }, { serializers: { value: fail } }].map(
      (options) => {
        const { logger, json } = logging(options);
        for (const value of odd) {
          logger.info(value);
          logger.info({ value, err: value }, value);
          logger.info('%s %d %j', value, value, value);
          logger.child({ value }).child(value).info('bound');
        }
        return json().length;
      },
    );
    expect(counts).toEqual(Array(4).fill(4 * odd.length));
  });

  test("a stream that throws does not cost a multistream's others their line", () => {
    collect();
    const write = jest.fn();
    pino({}, pino.multistream([{ write }, { write: fail }, { write }])).info('m');
    expect(write).toHaveBeenCalledTimes(2);
  });

  test('a destination that throws is announced, and harms no caller', () => {
    const seen = collect({ level: 'fatal' });
    pino({}, { write: fail }).info('lost');
    expect(seen.texts).toEqual(["writing to a logger's destination threw"]);
  });
});

test.each([
  [() => pino({ levelComparison: 'DESC' } as any), /"levelComparison" is not supported/],
  [() => pino.destination({ fsync: true } as any), /"fsync" is not supported/],
  [() => pino({ level: 'loud' }), /pino.level: "loud" is not accepted; use one of trace/],
  [() => (pino().level = 'loud'), /logger.level: "loud" is not accepted/],
  [() => pino({ mixin: 1 } as any), /pino.mixin: 1 is not accepted; use a function/],
  [() => pino({}, {} as any), /the destination: an object is not accepted/],
  [() => pino({ transport: { target: 'not-installed' } }), /target for "not-installed"/],
  [() => pino().child({}, { customLevels: { other: 30 } }), /customLevels.other: 30 is not accepted/],
  [() => pino.multistream([{ stream: process.stdout, level: 'loud' }]), /level: "loud" is not accepted/],
])('a mistake in the set-up is refused by name: %s', (setUp, message) => {
  expect(setUp).toThrow(message);
});

describe('its calls are reports', () => {
  test('a dispatcher gets them, with the nearest reason and the error as the cause', () => {
    const seen = collect();
    const { logger, lines } = logging({ customLevels: { http: 25, audit: 38, panic: 90 }, level: 'debug' });
    for (const name of ['trace', 'http', 'audit', 'panic']) logger[name](name);
    logger.child({ job: 3 }).warn({ err: boom, id: 7 }, 'saved %s', 'it');
    expect(lines).toHaveLength(4);
    expect(seen.reasons).toEqual(['ASSERT', 'WARNING', 'ALERT', 'WARNING']);
    expect(seen.lines[3]).toBe('warning: saved it; boom job=3 id=7\n');
    expect(seen.entries[3].cause).toBe(boom);
  });

  test('the default console does not repeat them', () => {
    const printed = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    dispatchers.open('default', { type: 'console' });
    const { logger, lines } = logging();
    logger.error('alone');
    collect();
    logger.error('beside another dispatcher');
    expect(lines).toHaveLength(2);
    expect(printed).not.toHaveBeenCalled();
  });

  test("a line has its scope's context, below the bindings and the values", () => {
    const { logger, lines } = logging();
    report.scope({ context: { a: 0, b: 0, c: 0 } }, () => {
      report.assign({ d: 0 });
      logger.child({ a: 1 }).info({ b: 2 });
    });
    expect(lines).toEqual(['{"level":30,"a":1,"c":0,"d":0,"b":2}\n']);
  });

  test('a try block hides a line, and replays it once, as it was at the call', () => {
    const { logger, json } = logging({ level: 'debug' });
    const order = { state: 'open' };
    const result = report.try(() => logger.debug({ order }), { hide: 'ALL' });
    order.state = 'paid';
    expect(json()).toEqual([]);
    result.reportAll();
    result.reportAll();
    expect(json()).toEqual([{ level: 20, order: { state: 'open' } }]);
  });

  test("the logger's redact holds for the dispatchers, and a dispatcher's for the arguments", () => {
    const seen = collect({ redact: 'other' });
    const { logger } = logging({
      redact: { paths: ['pin', 'err.pin', 'user.pin'], censor: (pin: string) => `#${pin.length}` },
    });
    const err = Object.assign(new Error('m'), { pin: 'hunter2' });
    report.scope({ context: { user: { pin: 'hunter2' } } }, () =>
      logger.child({ pin: 'hunter2' }).warn({ err }, '%j', { pin: 'hunter2', other: 'hunter2' }),
    );
    expect(seen.entries[0].context).toEqual({ user: { pin: '#7' }, pin: '#7' });
    expect(seen.entries[0].cause).toMatchObject({ pin: '#7' });
    expect(seen.lines[0]).not.toContain('hunter2');
  });

  test("a path that leads past an object's toJSON() holds for the dispatchers", () => {
    const seen = collect({ format: 'json' });
    const user = new Model();
    logging({ redact: IN_MODEL }).logger.info({ user });
    expect(JSON.parse(seen.lines[0]).values.user).toMatchObject({ id: 7, pin: '[Redacted]' });
    expect(seen.lines[0]).not.toContain('hunter2');
    expect(user).toEqual(new Model());
  });

  test('one line sends report.* to its destination, and nothing comes twice', () => {
    const { logger, json } = logging({ messageKey: 'text' });
    dispatchers.open('default', { type: 'logger', to: logger });
    const other = collect();
    report.scope({ context: { job: 3 } }, () => {
      logger.info('by the logger');
      report.warning('{count} skipped', { count: 2 });
    });
    expect(json()).toEqual([
      { level: 30, job: 3, text: 'by the logger' },
      { level: 40, job: 3, count: 2, reason: 'WARNING', text: '2 skipped' },
    ]);
    expect(other.texts).toEqual(['by the logger', '2 skipped']);
  });

  test('capture() does not report a line on its way to the console', () => {
    const printed = jest.spyOn(console, 'log').mockReturnValue();
    const seen = collect();
    later(capture({ console: true }));
    pino({}, { write: (line) => console.log(line) }).info('m');
    expect(printed).toHaveBeenCalledTimes(1);
    expect(seen.texts).toEqual(['m']);
  });

  test('a Message is filled in, without what redact names', () => {
    const { logger, json } = logging({ redact: ['pin'] });
    logger.info(__x('{id} has {pin}', { id: 7, pin: 1234 }));
    expect(json()).toEqual([{ level: 30, msg: '7 has [Redacted]' }]);
  });
});

describe('a destination', () => {
  const open = (options: object = {}) => {
    const file = `${scratch()}/app.log`;
    const destination = pino.destination({ dest: file, ...options });
    return { file, destination, logger: pino({ base: null, timestamp: false }, destination) };
  };

  test.each([
    ['logger.flush()', (logger: any) => new Promise((done) => logger.flush(done))],
    ['logger.fatal()', (logger: any) => logger.fatal()],
    ['dispatchers.flush()', () => dispatchers.flush()],
  ])('collects lines until %s', async (_, flush) => {
    const { file, destination, logger } = open();
    logger.info('first');
    expect(read(file)).toBe('');
    await flush(logger);
    expect(linesOf(file)[0]).toBe('{"level":30,"msg":"first"}');
    destination.end();
  });

  test('keeps the order of its own lines and those that others write to it', () => {
    const { file, destination, logger } = open();
    logger.info(1);
    destination.write('two\n');
    logger.info(3);
    destination.end();
    expect(linesOf(file)).toEqual(['{"level":30,"msg":1}', 'two', '{"level":30,"msg":3}']);
  });

  test('with sync and without append, it empties the file and writes at once', () => {
    const dest = `${scratch({ 'old.log': 'old\n' })}/old.log`;
    const { destination, logger } = open({ dest, sync: true, append: false });
    logger.info();
    expect(read(dest)).toBe('{"level":30}\n');
    destination.end();
  });

  test('pino/file writes at once if the transport has sync', () => {
    const destination = `${scratch()}/app.log`;
    const transport = pino.transport({ target: 'pino/file', options: { destination }, sync: true });
    pino({}, transport).info('m');
    expect(linesOf(destination)).toHaveLength(1);
    transport.end();
  });

  test('several targets can be unreferenced, as one transport can', () => {
    const targets = ['a', 'b'].map((name) => ({
      target: 'pino/file',
      options: { destination: `${scratch()}/${name}.log` },
    }));
    const transport = pino.transport({ targets });
    expect(() => transport.unref()).not.toThrow();
    transport.end();
  });

  test('tells its listener of a failure', () => {
    const fd = fs.openSync(__filename, 'r');
    const { destination, logger } = open({ dest: fd, sync: true });
    const listener = jest.fn();
    collect();
    destination.on('error', listener);
    logger.info('to a descriptor that is open for reading');
    expect(listener).toHaveBeenCalledWith(expect.objectContaining({ code: 'EBADF' }));
    destination.end();
  });

  test('flushing a multistream waits for the streams that call back, and for no other', async () => {
    const { file, destination } = open();
    const logger = pino({}, pino.multistream([destination, { write() {}, flush() {} } as any]));
    logger.info('m');
    await new Promise((done) => logger.flush(done));
    expect(linesOf(file)).toHaveLength(1);
    destination.end();
  });

  test('a stream that is assigned to streamSym takes its place, for that logger and its children', () => {
    const { file, destination, logger } = open();
    const write = jest.fn();
    const child = logger.child({});
    const grandchild = child.child({});
    Object.assign(child, { [pino.symbols.streamSym]: { write } });
    grandchild.info('moved');
    logger.info('stays');
    destination.end();
    expect(write.mock.calls).toEqual([['{"level":30,"msg":"moved"}\n']]);
    expect(linesOf(file)).toEqual(['{"level":30,"msg":"stays"}']);
  });

  test.each([
    ['WARN', 1],
    [null, 2],
  ])('in a multistream, the level %s takes %d of debug, info and warn', (level: any, count) => {
    const write = jest.fn();
    const logger = pino({ level: 'debug' }, pino.multistream([{ level, stream: { write } }]));
    for (const name of ['debug', 'info', 'warn'] as const) logger[name]('m');
    expect(write).toHaveBeenCalledTimes(count);
  });

  test('a spy on its write() sees the lines', () => {
    const { destination, logger } = open();
    const spy = jest.spyOn(destination, 'write');
    logger.info();
    expect(spy).toHaveBeenCalledWith('{"level":30}\n');
    destination.end();
  });
});

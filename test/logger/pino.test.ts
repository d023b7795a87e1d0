// The same calls go to pino itself and to createLogger().
import pino from 'pino';
import { createLogger } from '../../src/logger';
import { collect, read, ROOT } from '../support/helpers';

type Call = (log: any) => unknown;

class Refused extends Error {}
class Point {
  x = 1;
  get inherited() {
    return 2;
  }
}
const boom = new Error('boom');
const coded = Object.assign(new TypeError('bad type'), { code: 'E_BAD', status: 400, detail: { at: [1] } });
const refused = new Refused('no');
const wrapped = new Error('outer', { cause: boom });
const renamed = Object.assign(new Error('late'), { name: 'Late', type: 't' });
const many = new AggregateError([boom], 'many');
const cyclic: any = { name: 'loop' };
cyclic.self = cyclic;
const upper = { serializers: { user: (user: any) => user.name.toUpperCase() } };

const SAME: Call[] = [
  (log) => log.trace('t'),
  (log) => log.debug('d'),
  (log) => log.info('i'),
  (log) => log.warn('w'),
  (log) => log.error('e'),
  (log) => log.fatal('f'),
  (log) => [log.silent('never'), log.info('after')],
  (log) => log.info(),
  (log) => log.info(''),
  (log) => log.info(undefined, 'after undefined'),
  (log) => log.info(null, 'after null'),
  (log) => log.info('braces {stay} {0}'),
  (log) => log.info({ stay: 1 }, 'braces {stay}'),
  (log) => log.info('"quotes" \\ and\nlines\t\x00\x1b\u2028'),
  (log) => log.info('Zoë 日本語 👩‍🔬 \ud800'),
  (log) => log.info('x'.repeat(50_000)),

  (log) => log.info('%s and %s', 'a', 'b'),
  (log) => log.info('%s %s %s %s', 1, true, null, undefined),
  (log) => log.info('%s', 10n),
  (log) => log.info('%s', [1, 2]),
  (log) => log.info('%s', new URL('https://example.test/a?b=1')),
  (log) => log.info('%s', { toString: () => 'own words' }),
  (log) => log.info('failed: %s', coded),
  (log) => log.info('%d %d %d', 42, '1.5', 'none'),
  (log) => log.info('%i %i', 3.9, -3.1),
  (log) => log.info('%f', 0.25),
  (log) => log.info('%j', { a: [1, { b: null }] }),
  (log) => log.info('%o %O', [1, 'two'], { a: 1 }),
  (log) => log.info('%o %o %o', 'text', 1, null),
  (log) => log.info('%j', new Date(0)),
  (log) => log.info('%s of 100%%', 5),
  (log) => log.info('100%% and %s without arguments'),
  (log) => log.info('%s and %s', 'one only'),
  (log) => log.info('%s then %s', '%s', '$& {x}'),
  (log) => log.info('ends in %s%', 5),
  (log) => log.info({ id: 7 }, 'saved %s in %dms', 'it', 12),
  (log) => log.info({ id: 7 }, 'got %o', { id: 8 }),

  (log) => log.info({}),
  (log) => log.info({}, 'empty'),
  (log) => log.info({ id: 7 }),
  (log) => log.info({ id: 7 }, undefined),
  (log) => log.info({ msg: 'from the object', id: 7 }),
  (log) => log.info({ message: 'not the message' }),
  (log) => log.info({ s: 'a', n: -1.5, big: 1e21, t: true, f: false, none: null, gone: undefined }, 'flat'),
  (log) => log.info({ order: { lines: [{ sku: 'a', n: 2 }, [undefined]], at: new Date(0) } }, 'nested'),
  (log) => log.info({ 'a.b': 1, 'with space': 2, '"': 3, '': 4, ü: 5, 0: 6 }, 'keys'),
  (log) =>
    log.info({ name: 'n', reason: 'r', domain: 'd', tags: ['t'], stack: 's', caller: 'c' }, 'free names'),
  (log) => log.info({ values: 1, context: 2, location: 3, msgid: 4 }, 'names of our json'),
  (log) => log.info({ nested: { level: 1, time: 2, msg: 3 } }, 'own names further down'),
  (log) => log.info({ [Symbol('s')]: 1, a: 1 }, 'symbol key'),
  (log) => log.info({ a: 1, run: () => log.warn('called') }, 'a function is not called'),
  (log) => log.info({ money: { toJSON: () => '1 EUR' } }, 'toJSON'),
  (log) => log.info({ cyclic }, 'cycle'),
  (log) => log.info(new Point(), 'instance'),
  (log) => log.info(Object.assign(Object.create(null), { a: 1 }), 'no prototype'),
  (log) => log.info(Object.freeze({ a: 1 }), 'frozen'),
  (log) => log.info(Object.defineProperty({}, 'a', { get: () => 1, enumerable: true }), 'getter'),

  (log) => log.error(boom),
  (log) => log.error(coded),
  (log) => log.error(refused),
  (log) => log.fatal(boom, 'cannot start'),
  (log) => log.error(boom, 'cannot save %s', 'it'),
  (log) => log.error({ err: boom }),
  (log) => log.error({ err: coded, id: 7 }, 'failed'),
  (log) => log.error({ err: boom, msg: 'from the object' }),
  (log) => log.error({ err: 'only text' }, 'failed'),
  (log) => log.error({ err: { code: 7 } }),
  (log) => log.error({ err: null }, 'fine'),

  (log) => log.child({}).info('empty child'),
  (log) => log.child({ a: 1 }).info('child'),
  (log) =>
    log
      .child({ a: 1 })
      .child({ b: { c: 2 } })
      .warn({ d: 3 }, 'grandchild'),
  (log) => log.child({ a: 1 }).child({ a: 2 }).info('the inner binding wins'),
  (log) => log.child({ a: 1 }).info({ a: 2 }, 'the value wins'),
  (log) => log.child({ a: 1 }).info({ a: undefined }, 'undefined does not win'),
  (log) => [log.child({ a: 1 }), log.info('the parent is as it was')],
  (log) => log.child({ a: 1, run: () => log.warn('called') }).info('a bound function is not called'),
  (log) => log.child({ err: boom }).info('a bound error'),
  (log) => log.info(log.child({ a: 1 }).child({ b: 2 }).bindings()),
  (log) => [log.setBindings({ a: 1 }), log.info('set')],
  (log) => log.child({}, { msgPrefix: '[a] ' }).child({}, { msgPrefix: '[b] ' }).info('%s', 'prefixed'),
  (log) => log.child({}, { msgPrefix: '[a] ' }).error(boom),
  (log) => log.child({}, upper).info({ user: { name: 'ann' }, other: { user: 1 } }, 'serialized'),
  (log) => log.child({}, upper).info({ user: undefined }, 'nothing to serialize'),
  (log) => log.child({ user: { name: 'ann' } }, upper).info('a serialized binding'),
  (log) =>
    log
      .child({}, upper)
      .child({}, { serializers: { n: String } })
      .info({ user: { name: 'a' }, n: 1 }),
  (log) => log.child({}, { serializers: { secret: () => undefined } }).info({ secret: 1 }, 'removed'),
  (log) => log.child({}, { serializers: { err: (err: any) => ({ code: err.code }) } }).error(coded),
  (log) => log.child({}, { serializers: { err: (err: any) => ({ message: err.message }) } }).error(boom),
  (log) => log.child({}, { serializers: pino.stdSerializers }).error({ err: coded }, 'standard'),
  (log) => log.child({}, { serializers: { err: pino.stdSerializers.errWithCause } }).error(wrapped),

  (log) => [(log.level = 'warn'), log.info('no'), log.warn(log.level)],
  (log) => [(log.level = 'silent'), log.fatal('no'), (log.level = 40), log.error({ n: log.levelVal })],
  (log) => [log.child({}, { level: 'error' }).warn('no'), log.warn('yes')],
  (log) => [(log.level = 'error'), log.child({}, { level: 'debug' }).debug('yes')],
  (log) => {
    const grandchild = log.child({}).child({});
    log.level = 'error';
    grandchild.warn('no');
    grandchild.error(grandchild.level);
  },
  (log) => {
    log.level = 'info';
    log.info({ is: ['debug', 'info', 'fatal', 'other'].map((level) => log.isLevelEnabled(level)) });
  },
  (log) => log.info({ levels: log.levels }),
];

const error = ({ message, stack }: Error, type = 'Error') => ({ type, message, stack });

/** By the manual's row: a call, and what we write beside the level, time, pid and hostname. */
const DIFFERENT: [row: string, call: Call, ours: object][] = [
  [
    "your key has the name of one of the line's own, such as `level`",
    (log) => log.info({ level: 1, pid: 2, msg: 3 }, 'm'),
    { _level: 1, _pid: 2, _msg: 3, msg: 'm' },
  ],
  [
    'arguments without a placeholder',
    (log) => log.info('saved', { id: 7 }, 'and', 8),
    { id: 7, msg: 'saved and 8' },
  ],
  ['arguments without a placeholder', (log) => log.info('failed', boom), { err: error(boom), msg: 'failed' }],
  ['a message that is no string', (log) => log.info(42), { msg: '42' }],
  ['a message that is no string', (log) => log.info(null), { msg: 'null' }],
  ['a message that is no string', (log) => log.info({ a: 1 }, boom), { a: 1, err: error(boom), msg: 'boom' }],
  ['a first argument with `toJSON()`', (log) => log.info({ a: 1, toJSON: () => ({ b: 2 }) }), { b: 2 }],
  [
    'an `err` that only has a `message`',
    (log) => log.info({ err: { message: 'm' } }),
    { err: { message: 'm' }, msg: 'm' },
  ],
  [
    "an error's `name` and `type`",
    (log) => log.info(renamed),
    { err: { ...error(renamed, 'Late'), _type: 't' }, msg: 'late' },
  ],
  [
    'requests and responses',
    (log) => log.info({ headers: { cookie: 'a=1' } }),
    { headers: { cookie: '[REDACTED]' } },
  ],
  ['a list, Map or Set as the first argument', (log) => log.info(new Map([['a', 1]])), { a: 1 }],
  ['an empty message after values', (log) => log.info({ a: 1 }, ''), { a: 1 }],
  ['`%s` of a plain object or a Date', (log) => log.info('%s', { a: 1 }), { msg: '{"a":1}' }],
  ['`%d` of `null`', (log) => log.info('5% of %s, %d', 'it', null), { msg: '5% of it, 0' }],
  ['a list, Map or Set as the first argument', (log) => log.info([1], 'm'), { value: [1], msg: 'm' }],
  [
    'what JSON has no form for',
    (log) => log.info({ n: NaN, b: 1n, s: new Set([1]) }),
    { n: 'NaN', b: '1', s: [1] },
  ],
  ['an Error under another key', (log) => log.info({ error: boom }), { error: error(boom) }],
  [
    "an error's causes",
    (log) => log.info(wrapped),
    { err: { ...error(wrapped), cause: error(boom) }, msg: 'outer' },
  ],
  [
    "an error's causes",
    (log) => log.info(many),
    { err: { ...error(many, 'AggregateError'), errors: [error(boom)] }, msg: 'many' },
  ],
  [
    '`redact`',
    (log) => log.child({}, { redact: ['pin'] }).info({ pin: 1, a: { pin: 2 } }),
    { pin: '[REDACTED]', a: { pin: '[REDACTED]' } },
  ],
  [
    'an object among the bindings',
    (log) => {
      const user = { n: 1 };
      const child = log.child({ user });
      user.n++;
      child.info('m');
    },
    { user: { n: 2 }, msg: 'm' },
  ],
];

function both(call: Call) {
  const theirs: any[] = [];
  call(pino({ level: 'trace' }, { write: (line) => theirs.push(JSON.parse(line)) }));
  const seen = collect({ format: 'pino', accept: 'ALL' });
  call(createLogger());
  const timeless = ({ time, ...rest }: any) => ({ ...rest, isNow: Math.abs(time - Date.now()) < 60_000 });
  return { theirs: theirs.map(timeless), ours: seen.json.map(timeless) };
}

const title = (call: Call) => String(call).replace(/\s+/g, ' ').slice(0, 110);

test.each(SAME.map((call) => [title(call), call] as const))('pino writes the same for %s', (_, call) => {
  const { theirs, ours } = both(call);
  expect(theirs).toHaveLength(1);
  expect(ours).toEqual(theirs);
});

test.each(DIFFERENT)('the manual lists the difference for %s', (row, call, expected) => {
  const { theirs, ours } = both(call);
  const { level, pid, hostname, isNow, ...rest } = ours[0];
  expect(rest).toEqual(expected);
  expect(ours).not.toEqual(theirs);
  expect(read(`${ROOT}/docs/logger.md`)).toContain(`\n| ${row} |`);
});

test('the members come in the order that pino has them', () => {
  const call: Call = (log) => log.child({ b: 1 }).error({ a: 2, err: boom }, 'm');
  const { theirs, ours } = both(call);
  expect(Object.keys(ours[0])).toEqual(Object.keys(theirs[0]));
});

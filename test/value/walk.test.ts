// All outputs of the walk agree on what a value shows and what it hides.
import { inspect } from 'node:util';
import fc from 'fast-check';
import { __x, defineErrors, dispatchers, Message, report, ReportError } from '../../src/index';
import { createLogger } from '../../src/logger';
import { toData } from '../../src/value/json';
import { collect, later, run } from '../support/helpers';

// So that the stack can overflow in the middle of a record.
jest.mock('../../src/support/stack-room');

class Model {
  constructor(fields: object) {
    Object.assign(this, fields);
  }
}

/** Each makes a container of `[key, value]` pairs. */
const CONTAINERS: Record<string, (pairs: [string, unknown][]) => object> = {
  object: (pairs) => Object.fromEntries(pairs),
  instance: (pairs) => new Model(Object.fromEntries(pairs)),
  map: (pairs) => new Map(pairs),
  pairs: (pairs) => pairs,
  toJSON: (pairs) => ({ unseen: 'w999', toJSON: () => Object.fromEntries(pairs) }),
  error: (pairs) => Object.assign(new Error('no'), { stack: 'Error: no' }, Object.fromEntries(pairs)),
  cycle(pairs) {
    const loop = Object.fromEntries(pairs);
    return Object.assign(loop, { loop });
  },
};

type Shape = 'word' | 'address' | { container: string; members: [string, Shape][] };

const { shape: shapes } = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.oneof({ maxDepth: 3 }, fc.constantFrom('word', 'address'), {
    weight: 3,
    arbitrary: fc.record({
      container: fc.constantFrom(...Object.keys(CONTAINERS)),
      members: fc.uniqueArray(fc.tuple(fc.constantFrom('a', 'b', 'pin'), tie('shape')), {
        selector: ([key]) => key,
      }),
    }),
  }),
}));

/** Each text in the value has a word of its own. `shown` has those that neither the rule nor the mask hides. */
function build(root: Shape) {
  const shown: string[] = [];
  let count = 0;
  function make(shape: Shape, isHidden: boolean): unknown {
    const word = `w${count++}`;
    if (shape === 'address') return `${word}@example.org`;
    if (shape === 'word' && !isHidden) shown.push(word);
    if (shape === 'word') return word;
    return CONTAINERS[shape.container](
      shape.members.map(([key, inner]) => [key, make(inner, isHidden || key === 'pin')]),
    );
  }
  return { value: { inside: make(root, false) }, shown: shown.sort() };
}

const wordsIn = (text: string) => [...new Set(text.match(/\bw\d+\b/g))].sort();
const SECRETS = { redact: 'pin', mask: 'email' };

test('all outputs of one random value agree on what is shown and what is hidden', () => {
  const formats = ['text', 'json', 'logfmt', 'pino', 'pretty'];
  const all = formats.map((format) => collect({ ...SECRETS, format }, format));
  const masking = collect({ mask: 'email', format: 'json' }, 'masking');
  const holding = collect({ ...SECRETS, format: 'json', backlog: true }, 'holding');
  const json = all[1];
  const logger = createLogger({ redact: ['pin'] });
  Message.addModifier('DUMP', (value) => inspect(value, { depth: null }).replaceAll('w999', ''));
  let hidden = 0;

  const property = fc.property(shapes, (shape) => {
    const { value, shown } = build(shape);
    const outputs: Record<string, string> = {};
    report.notice('x', { value });
    formats.forEach((format, index) => (outputs[format] = all[index].lines.at(-1)!));
    const data = JSON.parse(json.lines.at(-1)!).values;
    const { message } = json.entries.at(-1)!;
    outputs.copy = inspect(message.values, { depth: null });
    outputs.stored = JSON.stringify(message);
    expect(toData(message.values)).toEqual(data);

    const last = (seen: typeof json) => JSON.parse(seen.lines.at(-1)!);
    report.notice('{value}', { value });
    outputs.placeholder = last(json).msg;
    report.notice('{value DUMP}', { value });
    outputs.modifier = last(json).msg;
    report.notice('x', {}, { context: { value } });
    expect(last(json).context).toEqual(data);
    report.notice('x', {}, { cause: value });
    expect(last(json).err).toEqual(data.value);
    outputs.cause = all[0].lines.at(-1)!;
    logger.info({ value }, 'x');
    expect(last(masking).values).toEqual(data);
    report.trace('x', { value });
    report.alert('the failure');
    expect(JSON.parse(holding.lines.at(-2)!).values).toEqual(data);

    for (const [name, text] of Object.entries(outputs)) expect([name, wordsIn(text)]).toEqual([name, shown]);
    if (outputs.json.includes('[REDACTED]')) hidden++;
  });
  fc.assert(property, { seed: 21, numRuns: 150 });
  expect(hidden).toBeGreaterThan(50);
});

describe('a hidden value stays hidden when a placeholder leads into its container:', () => {
  const error = new Error('no answer from ftp://ada:HIDDEN@host/');
  test.each<[string, string, unknown]>([
    ['{v.0}', 'pin', [['pin', 'HIDDEN']]],
    ['{v.0.1}', 'pin', [['pin', 'HIDDEN']]],
    ['{v.0.1.a}', 'pin', [['pin', { a: 'HIDDEN' }]]],
    ['{v.1.a}', 'v[1]', [0, { a: 'HIDDEN' }]],
    ['{v.pin.length}', 'pin', { pin: 'HIDDEN' }],
    ['{v.search}', 'pin', new URL('http://host/?pin=HIDDEN')],
    ['{v.message}', 'other', error],
    ['{v.stack}', 'other', error],
    ['{v.stack}', 'v.message', new Error('HIDDEN')],
  ])('%s, with the rule %s', (template, redact, v) => {
    const seen = collect({ redact });
    report.notice(template, { v });
    expect(seen.lines[0]).toContain('[REDACTED]');
    expect(seen.lines[0] + seen.texts[0]).not.toContain('HIDDEN');
  });
});

describe("a secret in an error's message leaves its stack too", () => {
  const thrown = () => report.try(() => report.error('bad {pin}', { pin: 'HIDDEN' }), { hide: 'ALL' }).died!;
  const changed = (error: Error, message: (old: string) => string) =>
    Object.assign(error, { stack: error.stack, message: message(error.message) });

  test.each<[string, object, () => Error]>([
    [
      'a password, when the message was replaced',
      {},
      () => changed(new Error('ftp://a:HIDDEN@b/'), () => 'no'),
    ],
    [
      'a value, when the message got a prefix',
      { redact: 'pin' },
      () => changed(thrown(), (old) => `job: ${old}`),
    ],
    ['a value, when the message was replaced', { redact: 'pin' }, () => changed(thrown(), () => 'no')],
    ['a message that ends like a frame', { redact: 'err.message' }, () => new Error('no\n    at HIDDEN')],
    [
      'a message that was shortened',
      { redact: 'err.message' },
      () => changed(new Error('no: HIDDEN'), () => 'no'),
    ],
    ['a match of the whole message', { mask: /^HIDDEN$/ }, () => new Error('HIDDEN')],
  ])('%s', (_, options, make) => {
    const cause = make();
    const seen = collect({ format: 'json', ...options });
    report.alert('x', {}, { cause });
    expect(seen.lines[0]).not.toContain('HIDDEN');
    expect(seen.json[0].err.stack).toMatch(/\n {4}at .*walk\.test/);
  });

  test('and the rest of a changed message stays', () => {
    const cause = changed(thrown(), (old) => `job: ${old}`);
    const seen = collect({ format: 'json', redact: 'pin' });
    report.alert('x', {}, { cause });
    expect(seen.json[0].err.message).toBe('job: bad [REDACTED]');
  });
});

test("an error's message that a rule removes reads as hidden in a text", () => {
  const seen = collect({ redact: { paths: 'message', remove: true } });
  report.notice('{error}', { error: new Error('HIDDEN') });
  report.notice('x', {}, new Error('HIDDEN'));
  expect(seen.lines).toEqual(['notice: [REDACTED]\n', 'notice: x; [REDACTED]\n']);
});

describe('a rule finds its key in what an error quotes:', () => {
  const issue = (path: string, value: string, message = `Path ${path} (${value}) is too short`) =>
    Object.assign(new Error(message), { path, value });
  const reworded = (error: Error, message: string) => Object.assign(error, { stack: error.stack, message });
  const failure = (errors: Record<string, Error> | Error[]) => {
    const messages = Object.values(errors).map((error) => error.message);
    return Object.assign(new Error(`invalid: ${messages.join(', ')}`), { errors });
  };

  test.each([
    ['a query', new Error('GET http://h/?pin=HIDDEN&a=1 failed'), 'GET http://h/?pin=[REDACTED]&a=1 failed'],
    ['an input', issue('user.pin', 'HIDDEN'), '[REDACTED]'],
    [
      'issues by name',
      failure({ pin: issue('pin', 'HIDDEN'), name: issue('name', 'a') }),
      'invalid: [REDACTED], Path name (a) is too short',
    ],
    [
      'an input in a second field',
      Object.assign(issue('pin', 'HIDDEN'), { stringValue: '"HIDDEN"' }),
      '[REDACTED]',
    ],
    ['an input that only the stack still has', reworded(issue('pin', 'HIDDEN'), 'too short'), 'too short'],
    ['a list of issues', failure([issue('pin', 'HIDDEN', 'too short')]), 'invalid: too short'],
  ])('%s', (_, error, shown) => {
    const all = ['json', 'text', 'pretty'].map((format) =>
      collect({ format, redact: 'pin', mode: 'DEBUG' }, format),
    );
    report.notice('{error}', { error }, error);
    expect(all[0].json[0].msg).toBe(shown);
    expect(all[0].json[0].err.message).toBe(shown);
    expect(all.flatMap(({ lines }) => lines).join()).not.toContain('HIDDEN');
  });
});

test('keys that a mask makes equal stay separate members', () => {
  const [text, json] = [collect({ mask: 'email' }), collect({ mask: 'email', format: 'json' }, 'json')];
  report.notice('x', { 'a@example.org': 1, '[REDACTED] (2)': 2, 'b@example.org': 3 });
  const values = { '[REDACTED]': 1, '[REDACTED] (2)': 2, '[REDACTED] (3)': 3 };
  expect(json.json[0].values).toEqual(values);
  expect(json.entries[0].message.values).toEqual(values);
  expect(text.lines).toEqual(['notice: x "[REDACTED]"=1 "[REDACTED] (2)"=2 "[REDACTED] (3)"=3\n']);
});

test.each([
  ['pino', '"[REDACTED] (context)":1,"[REDACTED]":2'],
  ['logfmt', '[REDACTED]_(context)=1 [REDACTED]=2'],
])('so do those of the context and of the values, which %s puts side by side', (format, members) => {
  const seen = collect({ mask: 'email', format });
  report.child({ 'a@example.org': 1 }).notice('x', { 'b@example.org': 2 });
  expect(seen.lines[0]).toContain(members);
});

describe("a URL's password stays out", () => {
  const TEXT = 'cannot reach db://u:HIDDEN@host/';
  const fail = () => {
    throw new Error(TEXT);
  };
  const error = Object.assign(new Error('no'), { detail: TEXT, list: [TEXT] });

  test.each<[string, () => void]>([
    ['of any field of an error', () => report.notice('x', { error })],
    ['of a placeholder that leads to such a field', () => report.notice('{error.detail}', { error })],
    ['of a list in an error', () => report.notice('{error.list}', { error })],
    ['of the mark for a lazy value that throws', () => report.notice('{n}', { n: fail })],
    [
      "of a logger's message that comes from an error's record",
      () => createLogger().warn({ err: { message: TEXT, stack: TEXT } }),
    ],
  ])('%s', (_, log) => {
    const seen = collect({ format: 'json', accept: 'NOTICE-WARNING' });
    log();
    expect(seen.lines[0]).toContain('db://u:[REDACTED]@host/');
    expect(seen.lines[0]).not.toContain('HIDDEN');
  });

  test('but not of the values that come after an error', () => {
    const seen = collect({ format: 'json' });
    report.notice('{error.message} {text}', { error, text: TEXT });
    expect(seen.json[0]).toMatchObject({ msg: `no ${TEXT}`, values: { text: TEXT } });
  });
});

describe('a rule reaches', () => {
  const QUERY = 'GET http://h/?pin=HIDDEN';
  const errors = defineErrors({ BAD: { message: 'bad', hint: 'not {pin}' } });

  test.each<[string, (stream: { write(line: string): unknown }) => void]>([
    [
      "an error's second message",
      () => report.notice('x', {}, Object.assign(new Error('no'), { shortMessage: QUERY })),
    ],
    [
      "a ReportError's hint in a placeholder",
      () => report.notice('{e.hint}', { e: new ReportError(errors.BAD({ pin: 'HIDDEN' })) }),
    ],
    [
      "the message that a logger's stream takes from an error",
      (stream) => createLogger({ redact: ['pin'] }, stream).warn(new Error(QUERY)),
    ],
    [
      "a Message in a %s for a logger's stream",
      (stream) => createLogger({ redact: ['pin'] }, stream).warn('%s', __x('{pin}', { pin: 'HIDDEN' })),
    ],
  ])('%s', (_, log) => {
    const { lines } = collect({ format: 'json', redact: 'pin' });
    log({ write: (line) => lines.push(line) });
    expect(lines[0]).toContain('[REDACTED]');
    expect(lines.join()).not.toContain('HIDDEN');
  });
});

test.each<[string, (client: object) => void]>([
  ['the values', (client) => report.notice('x', client)],
  ['a context', (client) => report.child(client).notice('x')],
  ["a logger's values", (client) => createLogger().info(client, 'x')],
])("a client's password is hidden when the client itself is given as %s", (_, log) => {
  const seen = collect();
  log(
    new (class {
      password = 'HIDDEN';
      connect() {}
    })(),
  );
  expect(seen.lines).toEqual(['notice: x password=[REDACTED]\n']);
});

test('in text, a number that JSON lacks has quotes', () => {
  const seen = collect();
  report.notice('x', { a: NaN, b: -Infinity });
  expect(seen.lines).toEqual(['notice: x a="NaN" b="-Infinity"\n']);
});

test('a copy that was cut keeps the count of its mark', () => {
  const seen = collect({ redact: 'pin', format: 'json' });
  const list = Array(10_007).fill(0);
  report.notice('x', { list, record: { ...list } });
  const { values } = seen.json[0];
  expect([values.list.at(-1), values.record['…']]).toEqual(['…[7 more items]', '[7 more keys]']);
  expect(toData(seen.entries[0].message.values)).toEqual(values);
});

describe('a report that is written later', () => {
  function held(options: object, log: () => void, change: () => void) {
    const seen = collect({ backlog: true, ...options });
    log();
    change();
    report.alert('the failure');
    return seen.lines[0];
  }

  test('shows values, context and cause as they were', () => {
    const order = { state: 'new', at: new Date(0), items: new Set([1]) };
    const cause = Object.assign(new Error('first'), { order });
    const line = held(
      { format: 'json' },
      () => report.trace('{order.state}', { order }, { context: { order }, cause }),
      () => [(order.state = 'paid'), order.at.setTime(5), order.items.add(2), (cause.message = 'second')],
    );
    const then = { state: 'new', at: '1970-01-01T00:00:00.000Z', items: [1] };
    expect(JSON.parse(line)).toMatchObject({
      msg: 'new',
      values: { order: then },
      context: { order: then },
      err: { message: 'first', order: then },
    });
  });

  test('has the text that an object and a modifier gave then', () => {
    class Purse {
      #cents = 150;
      spend = (cents: number) => (this.#cents -= cents);
      toString() {
        return `${this.#cents} cents`;
      }
    }
    Message.addModifier('LOUD', (value) => String(value).toUpperCase());
    const purse = new Purse();
    const line = held(
      {},
      () => report.trace(__x('{purse}, {purse LOUD}', { purse })),
      () => purse.spend(50),
    );
    expect(line).toBe('trace: 150 cents, 150 CENTS\n');
  });

  test('still loses the secrets of a URL and of a ReportError', () => {
    const cause = report.try(() => report.error('bad {pin}', { pin: 'HIDDEN' }), { hide: 'ALL' }).died;
    const values = { link: new URL('http://host/?pin=HIDDEN') };
    const line = held(
      { redact: 'pin', format: 'json' },
      () => report.trace('x', values, { cause }),
      () => {},
    );
    expect(JSON.parse(line)).toMatchObject({
      values: { link: 'http://host/?pin=[REDACTED]' },
      err: { message: 'bad [REDACTED]' },
    });
  });

  test('has the message of a ReportError as it was, also if that is among its own values', () => {
    const order: Record<string, unknown> = { state: 'new' };
    order.error = report.try(() => report.error('is {order.state}', { order }), { hide: 'ALL' }).died;
    const line = held(
      { redact: 'pin' },
      () => report.trace('x', {}, { cause: order.error }),
      () => (order.state = 'paid'),
    );
    expect(line).toBe('trace: x; is new\n');
  });

  test("has a logger's arguments as they were, also for a back-end that reads the entry", () => {
    const seen = collect({ backlog: true, redact: 'pin' });
    const order = { state: 'new', pin: 1 };
    createLogger().debug('is %o', order);
    order.state = 'paid';
    report.alert('the failure');
    expect(seen.texts[0]).toBe('is {"state":"new","pin":"[REDACTED]"}');
  });

  test('has no credential that only the class of its object tells of', () => {
    const mailer = new (class {
      password = 'HIDDEN';
      connect() {}
    })();
    const values = { mailer, link: new URL('ftp://a:HIDDEN@host/?pin=HIDDEN') };
    const line = held(
      { redact: 'pin' },
      () => report.trace('x', values),
      () => {},
    );
    expect(line.match(/HIDDEN|REDACTED/g)).toEqual(Array(3).fill('REDACTED'));
  });

  test.each([
    ['report', (values: object) => report.trace('x', values)],
    ['a logger with redact', (values: object) => createLogger({ redact: ['pin'] }).trace(values, 'x')],
  ])('has been through a serializer once, from %s', (_, log) => {
    later(
      dispatchers.addSerializer(
        (value) => 'cents' in value,
        ({ cents }) => ({ cents: cents / 100 }),
      ),
    );
    const line = held(
      {},
      () => log({ price: { cents: 500 } }),
      () => {},
    );
    expect(line).toBe('trace: x price={"cents":5}\n');
  });
});

test.each(['text', 'json'])(
  'after a stack overflow at any point of a record, the next is right in %s',
  (format) => {
    const seen = collect({ format, redact: 'pin' });
    const settings = { db: { pool: { size: 1, pin: 2 } }, list: [[1]] };
    const child = report.child({ settings });
    const log = () => child.notice('{settings.db} of {n}', { settings, n: 1, more: settings });
    const withoutTime = (line: string) => line.replace(/"time":".*?"/, '');
    log();
    const right = withoutTime(seen.lines[0]);
    let left = 300;
    function overflow() {
      try {
        overflow();
      } finally {
        if (left-- > 0) log();
      }
    }
    expect(overflow).toThrow('Maximum call stack');
    log();
    expect(withoutTime(seen.lines.at(-1)!)).toBe(right);
  },
);

test.each(['reasonlog/logger', 'reasonlog/pino'])(
  'logging from the catch of an endless recursion does not abort the process, with %s',
  (name) => {
    const { status } = run(`
    dispatchers.open('default', { type: 'file', to: require('os').devNull, format: 'json' });
    const library = require('module').createRequire(${JSON.stringify(__filename)})('${name}');
    const logger = library.createLogger?.() ?? library({}, { write() {} });
    const log = () => logger.warn({ job: new (class { close() {} })() }, 'failed');
    log();
    for (const end = Date.now() + 2; Date.now() < end; );
    let left = 1000;
    const visit = () => { try { visit(); } finally { if (left-- > 0) log(); } };
    try { visit(); } catch {}`);
    expect(status).toBe(0);
  },
);

test.each(['text', 'json'])(
  'a context that is written again shows each change inside it, in %s',
  (format) => {
    const seen = collect({ format });
    const user: any = { roles: ['a'], name: 'ada' };
    const child = report.child({ user });
    const changes = [
      () => user.roles.push('b'),
      () => (user.roles = { 0: 'a', 1: 'b' }),
      () => delete user.name,
      () => (user.at = new Date(0)),
      () => user.at.setTime(1),
    ];
    for (const change of changes) {
      for (let time = 0; time < 4; time++) child.notice('x');
      change();
      child.notice('x');
      expect(seen.lines.at(-1)).toContain(JSON.stringify(user));
    }
  },
);

test('a message that is among its own values ends', () => {
  const seen = collect();
  const list: unknown[] = [];
  const message = __x('<{list}>', { list });
  list.push(message, message);
  report.notice(message);
  expect(seen.lines).toEqual(['notice: <<[Circular]>, <[Circular]>>\n']);
  expect(String(Message.fromJSON(JSON.stringify(message)))).toBe('<<[Circular]>, <[Circular]>>');
});

import path from 'node:path';
import fc from 'fast-check';
import { defineErrors, dispatchers, report, textdomain } from '../../src/index';
import { createLogger } from '../../src/logger';
import { caught, later } from '../support/helpers';
import { inNamedFunction } from './named';

/** Opens a dispatcher whose back-end declares `traits`, and gives its lines. */
function open(options: object, traits: object = {}) {
  const lines: string[] = [];
  dispatchers.register('declaring', (_options, _dispatcher, host) => {
    host.declare(traits);
    return { write: (_, line) => void lines.push(line) };
  });
  dispatchers.open('seen', { type: 'declaring', format: 'pretty', ...options } as never);
  return lines;
}

const untimed = (options: object = {}, traits = {}) => open({ time: false, ...options }, traits);
/** The lines of a record without the level's column. */
const rows = (record: string) =>
  record
    .trimEnd()
    .split('\n')
    .map((line) => line.slice(8));
const inProject = (file: string) => path.join(process.cwd(), file);

function thrownAt<E extends Error>(error: E, ...frames: string[]) {
  return Object.assign(error, { stack: [`${error.name}: ${error.message}`, ...frames].join('\n    at ') });
}

describe('the first line', () => {
  const NOON = Date.UTC(2026, 6, 1, 12, 3, 7, 45);

  test('has the local time, the level, the domain, the message, the values and the context', () => {
    jest.spyOn(Date, 'now').mockReturnValue(NOON);
    jest.spyOn(Date.prototype, 'getTimezoneOffset').mockReturnValue(-120);
    const lines = open({ fields: { app: 'x' } });
    textdomain('shop').report.child({ job: 1 }).notice('sold {id}', { id: 7, to: 'Ada L' });
    expect(lines).toEqual(['14:03:07.045 notice  [shop] sold 7  to="Ada L" job=1 app=x\n']);
  });

  test.each([
    [{ utc: true }, '12:03:07.045 warning x\n'],
    [{ time: true }, '2026-07-01T12:03:07.045Z warning x\n'],
    [{ time: 'yyyy', formatReason: 'uppercase' }, '2026 WARNING x\n'],
    [{ time: false, formatReason: 'ignore' }, 'x\n'],
  ])('follows %p', (options, line) => {
    jest.spyOn(Date, 'now').mockReturnValue(NOON);
    const lines = open(options);
    report.warning('x');
    expect(lines).toEqual([line]);
  });

  test("has the logger's word for a logger's call, and the reason for a report", () => {
    const lines = untimed({ accept: 'ALL' });
    const log = createLogger();
    log.debug('a');
    log.info('b');
    report.assert('c');
    expect(lines).toEqual(['debug   a\n', 'info    b\n', 'assert  c\n']);
  });

  test("is all of a user's mistake", () => {
    const lines = untimed();
    caught(() => report.error('no such file'));
    expect(lines).toEqual(['error   no such file\n']);
  });

  test('has the code, and the hint follows', () => {
    const lines = untimed();
    report.mistake(defineErrors({ NO_CD: { message: 'no CD {id}', hint: 'try {id}0' } }).NO_CD({ id: 7 }));
    expect(rows(lines[0])).toEqual(['no CD 7  code=NO_CD', 'hint: try 70']);
  });
});

describe('values', () => {
  test('that nest are laid out below the message', () => {
    const lines = untimed();
    const order = { by: { name: 'Ada' }, lines: [{ sku: 'A' }, { sku: 'B' }], ids: [1, 2], none: {} };
    report.notice('placed', { order, note: 'two\nlines', paid: true, zip: '10115' });
    expect(rows(lines[0])).toEqual([
      'placed  paid=true zip="10115"',
      'order: {',
      '  by: { name: "Ada" }',
      '  lines: [',
      '    { sku: "A" }',
      '    { sku: "B" }',
      '  ]',
      '  ids: [1, 2]',
      '  none: {}',
      '}',
      'note:',
      '  two',
      '  lines',
    ]);
  });

  test('wrap where a line is full, and none is lost', () => {
    const lines = untimed();
    const numbers = Array.from({ length: 60 }, (_, index) => 1000 + index);
    report.notice('many', { ...Object.fromEntries(numbers.map((n) => [`k${n}`, true])), numbers });
    expect(Math.max(...rows(lines[0]).map((row) => row.length))).toBeLessThanOrEqual(78);
    expect(lines[0].match(/\d{4}/g)?.map(Number)).toEqual([...numbers, ...numbers]);
  });

  test('can neither forge a record nor drive the terminal', () => {
    const lines = untimed({ formatReason: 'ignore' });
    const string = fc.string({ unit: fc.constantFrom('a', '\n', '\r', '\x1b', '\x9b', '\u2028', '\u202e') });
    const anything = fc.anything({ key: string, values: [string, fc.integer()] });
    const property = fc.property(string, fc.dictionary(string, anything), (words, values) => {
      const cause = thrownAt(Object.assign(new Error(words), { name: words }, values), `${words} (a.js:1:1)`);
      report.warning(`x${words}`, values, { context: values, cause });
      expect(lines.at(-1)).toMatch(/^x[^\n]*(\n {2}[^\n]*)*\n$/);
      expect(lines.at(-1)).not.toMatch(/[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u202e]/);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('an error', () => {
  const SAVE = `save (${inProject('src/a.js')}:3:4)`;
  const RUN = `run (${inProject('node_modules/db/i.js')}:1:2)`;
  const NODE = ['load (node:internal/a:1:1)', 'main (node:internal/b:1:1)'];

  test('has its class, fields, stack and causes, with paths relative to the project', () => {
    const lines = untimed();
    const cause = thrownAt(
      Object.assign(new Error('gone'), { code: 'E1' }),
      'read (/else/b.js:5:6)',
      SAVE,
      RUN,
      ...NODE,
    );
    report.warning('failed', thrownAt(new TypeError('bad', { cause }), SAVE, RUN, ...NODE));
    expect(rows(lines[0])).toEqual([
      'failed',
      'TypeError: bad',
      '  at save (src/a.js:3:4)',
      '  at run (node_modules/db/i.js:1:2)',
      '  at load (node:internal/a:1:1)',
      'caused by Error: gone',
      '  code=E1',
      '  at read (/else/b.js:5:6)',
      '  … 3 more, as above',
    ]);
  });

  test('that is the message is shown once', () => {
    const lines = untimed();
    createLogger().error(thrownAt(new TypeError('bad'), SAVE));
    expect(rows(lines[0])).toEqual(['TypeError: bad', '  at save (src/a.js:3:4)']);
  });

  test('shows each error that it aggregates, and a cause that is no Error', () => {
    const lines = untimed();
    report.warning(
      thrownAt(new AggregateError([thrownAt(new Error('one'), SAVE), 'two'], 'both', { cause: 3 })),
    );
    expect(rows(lines[0])).toEqual([
      'AggregateError: both',
      '  [1] Error: one',
      '      at save (src/a.js:3:4)',
      '  [2] "two"',
      'caused by 3',
    ]);
  });

  test('among the values is shown as one', () => {
    const lines = untimed();
    report.warning('retrying', { last: thrownAt(new Error('busy'), SAVE) });
    expect(rows(lines[0])).toEqual(['retrying', 'last: Error: busy', '  at save (src/a.js:3:4)']);
  });

  test('has the frames of packages and of Node dimmed, and those of the application not', () => {
    const lines = untimed({}, { color: true });
    report.warning(thrownAt(new Error('bad'), SAVE, RUN, ...NODE));
    expect(lines[0].split('\n').map((line) => line.trim())).toEqual([
      '\x1b[1;33mwarning\x1b[0m \x1b[1;31mError:\x1b[0m \x1b[31mbad\x1b[0m',
      '\x1b[2mat\x1b[0m save (src/a.js:3:4)',
      '\x1b[2mat run (node_modules/db/i.js:1:2)\x1b[0m',
      '\x1b[2mat load (node:internal/a:1:1)\x1b[0m',
      '',
    ]);
  });
});

test("a panic has the call's stack, and an alert its location", () => {
  const lines = untimed();
  caught(() => inNamedFunction("report.panic('bug')", inProject('a.js')));
  report.alert('down');
  expect(rows(lines[0])[1]).toMatch(/^ {2}at buggy \(a\.js:1:\d+\)$/);
  expect(rows(lines[1])[1]).toMatch(/^logged at test.format.pretty\.test\.ts:\d+:\d+$/);
});

describe('auto', () => {
  function setEnv(name: string) {
    process.env[name] = 'shop';
    later(() => delete process.env[name]);
  }

  test('is pretty on a terminal, also where a platform is emulated', () => {
    setEnv('K_SERVICE');
    const lines = untimed({ format: 'auto' }, { isTerminal: true });
    report.warning('x');
    expect(lines).toEqual(['warning x\n']);
  });

  test.each([
    ['K_SERVICE', { severity: 'WARNING', message: 'x' }],
    ['CLOUD_RUN_JOB', { severity: 'WARNING', message: 'x' }],
    ['CLOUD_RUN_WORKER_POOL', { severity: 'WARNING', message: 'x' }],
    ['AWS_LAMBDA_FUNCTION_NAME', { level: 'WARN', message: 'x', timestamp: expect.any(String) }],
    ['UNKNOWN_PLATFORM', { level: 'warn', msg: 'x' }],
  ])('elsewhere is the JSON for %s, also with colours on', (name, record) => {
    setEnv(name);
    const lines = open({ format: 'auto' }, { color: true });
    report.warning('x');
    expect(JSON.parse(lines[0])).toMatchObject(record);
  });
});

describe('in the systemd journal', () => {
  test('each reason has its priority, and none is emerg', () => {
    const lines = open({ format: 'text', accept: 'ALL' }, { isJournal: true });
    const reasons = 'TRACE ASSERT INFO NOTICE WARNING MISTAKE ERROR FAULT ALERT FAILURE PANIC'.split(' ');
    for (const reason of reasons) report.log(reason as never, 'x', undefined, { isFatal: false });
    expect(lines.map((line) => line.slice(0, 3)).join('')).toBe('<7><7><6><5><4><4><3><3><1><1><2>');
  });

  test.each(['text', 'long', 'pretty', '{msg}'])(
    'each line of %s is marked, whatever the message says',
    (format) => {
      const lines = open({ format }, { isJournal: true });
      report.warning('<0>one\n<0>two');
      expect(lines[0]).toMatch(/^<4>.*one\n<4> +<0>two\n$/);
    },
  );

  test.each(['json', 'logfmt', 'auto', (text: string) => text])(
    'the format %p is left as it is',
    (format) => {
      const lines = open({ format }, { isJournal: true });
      report.warning('x');
      expect(lines[0]).toMatch(/^[{a-z]/);
    },
  );
});

import { defineErrors, report, textdomain } from '../../src/index';
import { createLogger } from '../../src/logger';
import { caught, collect } from '../support/helpers';
import { inNamedFunction } from './named';

function thrownAt<E extends Error>(error: E, frame: string) {
  return Object.assign(error, { stack: `${error.name}: ${error.message}\n    at ${frame}` });
}

const inner = thrownAt(new Error('closed'), '/app/db.js:1:2');
const error = thrownAt(new TypeError('no row', { cause: inner }), 'lookUp (/app/a.js:3:4)');
const STACKS =
  'TypeError: no row\n    at lookUp (/app/a.js:3:4)\n  caused by Error: closed\n    at /app/db.js:1:2\n';

describe('text shows the class and the stack of an Error', () => {
  test('that the logger logs at ERROR', () => {
    const seen = collect();
    createLogger().error({ err: error }, 'failed');
    expect(seen.lines).toEqual([`error: failed; no row; closed\n  caused by ${STACKS}`]);
  });

  test('that is the message itself, and not as its own cause', () => {
    const seen = collect();
    createLogger().error(error);
    expect(seen.lines).toEqual([`error: no row; closed\n  ${STACKS}`]);
  });

  test('with its code', () => {
    const seen = collect();
    createLogger().error(Object.assign(thrownAt(new Error('duplicate'), '/app/a.js:3:4'), { code: '23505' }));
    expect(seen.lines).toEqual(['error: duplicate\n  Error [23505]: duplicate\n    at /app/a.js:3:4\n']);
  });

  test('at any reason in mode DEBUG', () => {
    const seen = collect({ mode: 'DEBUG' });
    report.trace('failed', error);
    expect(seen.lines).toEqual([`trace: failed; no row; closed\n  caused by ${STACKS}`]);
  });

  test('whose stack has text behind its frames', () => {
    const seen = collect();
    createLogger().error(thrownAt(new Error('bad'), '/app/a.js:3:4\nRequest id: 7\n'));
    expect(seen.lines).toEqual(['error: bad\n  Error: bad\n    at /app/a.js:3:4\n']);
  });

  test('with its own frames, if another stack is appended to them', () => {
    const seen = collect();
    createLogger().error(thrownAt(new Error('bad'), `/app/a.js:3:4\nCaused by: ${inner.stack}`));
    expect(seen.lines[0]).toMatch(/Error: bad\n +at \/app\/a\.js:3:4\n/);
  });

  test('without its secrets', () => {
    const seen = collect({ mask: /sk_\w+/ });
    createLogger().error(thrownAt(new Error('key sk_1'), 'sk_2 (/app/a.js:3:4)'));
    expect(seen.lines[0]).toMatch(
      /^error: key \[REDACTED]\n {2}Error: key \[REDACTED]\n {4}at \[REDACTED] \(/,
    );
  });
});

test.each([
  ['logger.warn()', () => createLogger().warn({ err: error }, 'failed'), 'warning'],
  ['report.fault()', () => caught(() => report.fault('failed', error)), 'fault'],
])('%s with an Error stays one line', (_, call, label) => {
  const seen = collect();
  call();
  expect(seen.lines).toEqual([`${label}: failed; no row; closed\n`]);
});

test('a cause that the template shows is not repeated', () => {
  const seen = collect();
  report.warning('failed: {cause}!', { cause: error }, { cause: error });
  expect(seen.lines).toEqual(['warning: failed: no row!; closed\n']);
});

test("the frames of a call's stack name their function", () => {
  const seen = collect();
  caught(() => inNamedFunction("report.panic('bug')"));
  expect(seen.lines[0]).toMatch(/^panic: bug\n {2}at buggy \(\/app\/a\.js:1:\d+\)\n/);
});

describe('an error with a code', () => {
  const errors = defineErrors({ NO_CD: { message: 'no CD {id}', hint: 'ask for {id}' } });

  test('has its code in text, and its hint on the next line when it is fatal', () => {
    const seen = collect();
    report.mistake(errors.NO_CD({ id: 7 }));
    caught(() => report.error(errors.NO_CD({ id: 7 })));
    expect(seen.lines).toEqual([
      'mistake: no CD 7 code=NO_CD\n',
      'error: no CD 7 code=NO_CD\n  hint: ask for 7\n',
    ]);
  });

  test.each([
    ['ecs', { error: { code: 'NO_CD', message: 'no CD 7' } }],
    ['datadog', { error: { code: 'NO_CD', kind: 'NO_CD', message: 'no CD 7' } }],
    ['gcp', { code: 'NO_CD' }],
    ['lambda', { code: 'NO_CD' }],
  ])('has its code and hint in %s', (format, record) => {
    const seen = collect({ format });
    report.mistake(errors.NO_CD({ id: 7 }));
    expect(seen.json).toMatchObject([{ ...record, hint: 'ask for 7' }]);
  });

  test("has its own code in ecs, and its cause's under err", () => {
    const seen = collect({ format: 'ecs' });
    report.mistake(errors.NO_CD({ id: 7 }), {}, Object.assign(new Error('gone'), { code: 'ENOENT' }));
    expect(seen.json).toMatchObject([{ error: { code: 'NO_CD' }, err: { code: 'ENOENT' } }]);
  });

  test('leaves the name `code` to a field that has it', () => {
    const seen = collect({ format: 'gcp', fields: { code: 'mine' } });
    report.mistake(errors.NO_CD({ id: 7 }));
    expect(seen.json).toMatchObject([{ code: 'mine', _code: 'NO_CD' }]);
  });

  test('has its code and hint in a pattern', () => {
    const seen = collect({ format: '{code}|{hint}' });
    report.mistake(errors.NO_CD({ id: 7 }));
    expect(seen.lines).toEqual(['NO_CD|ask for 7\n']);
  });

  test.each(['text', 'pretty', 'gcp', '{hint}'])('keeps a secret out of its hint in %s', (format) => {
    const seen = collect({ format, redact: 'id' });
    caught(() => report.error(errors.NO_CD({ id: 7 })));
    expect(seen.lines[0]).toContain('ask for [REDACTED]');
  });

  test("has its hint in the dispatcher's language", () => {
    const translator = ({ msgid }: { msgid: string }) => ({ no: 'nein', ask: 'fragen' })[msgid];
    const shop = textdomain('hinting', { translator });
    const seen = collect({ locale: 'de' });
    caught(() => shop.report.error(shop.defineErrors({ NO: { message: 'no', hint: 'ask' } }).NO()));
    expect(seen.lines[0]).toMatch(/^Fehler: nein code=NO\n {2}(?!hint)\w+: fragen\n$/);
  });
});

test.each([
  ['text', /field=lines\.1/],
  ['pretty', /field=lines\.1/],
  ['ecs', /"field":"lines\.1"/],
  ['{field}', /^lines\.1\n/],
])('a mistake from validate() has its field in %s', (format, expected) => {
  const seen = collect({ format });
  const validate = () => ({ issues: [{ message: 'too short', path: ['lines', 1] }] });
  caught(() => report.validate({ '~standard': { version: 1, vendor: 'test', validate } }, {}));
  expect(seen.lines[0]).toMatch(expected);
});

test('pretty does not show an error as its own cause', () => {
  const seen = collect({ format: 'pretty' });
  const own = new Error('again');
  createLogger().error(Object.assign(own, { cause: own }));
  expect(seen.lines[0]).not.toContain('caused by');
});

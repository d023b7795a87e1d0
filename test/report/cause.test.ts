import { __x, report } from '../../src/index';
import { caught, collect } from '../support/helpers';

const PRIMITIVES = ['timeout', '', 0, false, 10n, Symbol('s'), () => 1];
const OBJECTS = [
  { code: 'E1', status: 500 },
  { code: 'E1', errno: -2 },
  { message: 'no', to: 'you' },
  [1],
  new Map(),
  Object.assign(new Error('x'), { isFatal: true }),
];

test.each(PRIMITIVES)('%p in place of the values is the cause', (cause: any) => {
  const seen = collect();
  report.warning('cannot {save}', cause);
  expect([seen.entries[0].cause, seen.texts]).toEqual([cause, ['cannot {save}']]);
});

test.each([...PRIMITIVES, ...OBJECTS].map((cause) => [cause]))(
  '%p in place of the options is the cause',
  (cause: any) => {
    const seen = collect();
    report.warning('cannot read {file}', { file: 'a' }, cause);
    expect(seen.entries[0].cause).toBe(cause);
    expect(caught(() => report.log('FAULT', 'x', {}, cause)).entry.cause).toBe(cause);
  },
);

test('of two causes, neither is lost', () => {
  const seen = collect();
  report.warning('x', 'first' as any, new Error('second'));
  expect(seen.lines).toEqual(['warning: x; second value=first\n']);
});

describe('{ cause } in place of the values', () => {
  const cause = new Error('disk is full');

  test.each(['cannot save', __x('cannot save')])('is the cause, and is shown once: %s', (message) => {
    const seen = collect();
    const values = { cause, file: 'a' };
    expect(caught(() => report.fault(message, values)).cause).toBe(cause);
    expect(seen.lines).toEqual(['fault: cannot save; disk is full file=a\n']);
    expect(values).toEqual({ cause, file: 'a' });
  });

  test('stays a value too if the template names it', () => {
    expect(caught(() => report.fault('no: {cause}', { cause }))).toMatchObject({
      cause,
      message: 'no: disk is full',
    });
  });

  describe('under a redaction rule', () => {
    const cause = Object.assign(new Error('disk is full'), { sql: 'secret' });

    test.each(['cause', 'values.cause', 'values.*'])('is hidden by %s', (redact) => {
      const seen = collect({ redact });
      report.warning('x', { cause });
      expect(seen.lines).toEqual(['warning: x; [REDACTED]\n']);
    });

    test.each(['sql', 'cause.sql', 'values.cause.sql', 'err.sql'])('is censored once by %s', (paths) => {
      const seen = collect({
        format: 'json',
        redact: { paths, censor: (text: string) => `${text.length} letters` },
      });
      report.warning('x', { cause });
      expect(JSON.parse(seen.lines[0]).err).toMatchObject({ message: 'disk is full', sql: '6 letters' });
    });

    test('differs from a cause that is given as such', () => {
      const seen = collect({ redact: 'cause' });
      report.warning('x', cause);
      expect(seen.lines).toEqual(['warning: x; disk is full\n']);
    });
  });

  test('does not make the report throw if it cannot be read', () => {
    const seen = collect();
    report.warning('x', Object.defineProperty({}, 'cause', { enumerable: true, get: () => JSON.parse('{') }));
    expect(seen.texts).toContain('x');
  });

  test('is only a value if it is no Error, or another cause is given', () => {
    const other = new Error('other');
    expect(caught(() => report.fault('x', { cause: 'age' })).entry.cause).toBeUndefined();
    expect(caught(() => report.fault('x', { cause }, other))).toMatchObject({
      cause: other,
      values: { cause },
    });
  });
});

describe('options in place of the values', () => {
  test.each<[string, () => unknown]>([
    ['httpStatus', () => report.error(__x('no CD {id}', { id: 9 }), { httpStatus: 404 })],
    ['httpStatus', () => report.error(__x('no LP'), { httpStatus: 404, id: 9 })],
    ['httpStatus', () => report.error('no CD', { httpStatus: 404 })],
    ['tags, to', () => report.notice(__x('saved'), { tags: 'audit', to: 'file' })],
  ])('get one warning, and steer nothing: %s', (names, use) => {
    const seen = collect();
    caught(use);
    caught(use);
    expect(seen.entries.map((entry) => entry.domain)).toEqual(['reasonlog', 'default', 'default']);
    expect(seen.lines[0]).toMatch(new RegExp(`^warning: ${names} was given as a value.*third argument`));
    expect(seen.entries[1].httpStatus).toBeUndefined();
  });

  test.each<() => unknown>([
    () => report.notice(__x('sent to {to}', { to: 'ann' }), { to: 'bob' }),
    () => report.notice(__x('sent'), { to: 'ann', size: 1 }),
    () => report.notice(__x('sent'), { to: 'ann' }, {}),
    () => report.notice('fetched', { httpStatus: 200 }),
    () => report.error('upstream failed', { httpStatus: 502, url: '/' }),
  ])('values that only have such a name get none: %#', (use) => {
    const seen = collect();
    caught(use);
    expect(seen.entries).toHaveLength(1);
  });
});

describe('an error that leaves a scope', () => {
  const fail = () => {
    report.trace('step');
    throw new RangeError('no');
  };
  const inScopes = (fn: () => unknown) =>
    report.scope({ context: { job: 1 } }, () => report.scope({ context: { row: 2 } }, fn));

  test.each([fail, async () => fail(), () => Promise.resolve().then(fail)])(
    'keeps its context and backlog: %#',
    async (fn) => {
      const seen = collect({ backlog: true });
      (await report.try(() => inScopes(fn))).reportFatal({ reason: 'ERROR', isFatal: false });
      await Promise.resolve()
        .then(() => inScopes(fn))
        .catch((error) => report.alert('caught', error));
      expect(seen.lines.map((line) => line.split('\n')[0].replace(' job=1 row=2', '!'))).toEqual([
        'trace: step!',
        'error: no!',
        'trace: step!',
        'alert: caught; no!',
      ]);
    },
  );

  test('does not carry them into another scope', () => {
    const seen = collect();
    const error = caught(() => inScopes(fail));
    report.scope({ context: { job: 9 } }, () => report.warning('later', error));
    expect(seen.entries[0].context).toEqual({ job: 9 });
  });

  test('leaves a promise that others may hold as it is, unless a block or a backlog has a use for it', () => {
    const promise = Promise.resolve();
    expect(report.scope({ context: { a: 1 } }, () => promise)).toBe(promise);
  });
});

describe('rethrow', () => {
  class Redirect extends Error {}
  const again = (error: unknown) => {
    throw error;
  };

  test.each([Redirect, (thrown: unknown) => thrown instanceof Redirect, again])(
    'lets it pass, with what was hidden: %#',
    async (rethrow) => {
      const seen = collect();
      const redirect = new Redirect();
      const work = () => {
        report.notice('before');
        throw redirect;
      };
      expect(caught(() => report.try(work, { rethrow, hide: 'ALL' }))).toBe(redirect);
      await expect(report.try(async () => work(), { rethrow })).rejects.toBe(redirect);
      expect(seen.texts).toEqual(['before', 'before']);
    },
  );

  test('catches the rest, and a fatal report that passes is dispatched', () => {
    const seen = collect();
    expect(report.try(() => JSON.parse('{'), { rethrow: Redirect }).failed).toBe(true);
    expect(caught(() => report.try(() => report.error('no'), { rethrow: () => true })).reason).toBe('ERROR');
    expect(seen.lines).toEqual(['error: no\n']);
  });
});

test("a string of tags is split, and a report's tags are on its message", () => {
  const seen = collect();
  const message = __x('x', {}, { tags: 'a,b' });
  report.notice(message, undefined, { tags: 'c d, e' });
  const [entry] = seen.entries;
  expect([entry.tags.join(''), entry.message.tags.join(''), message.tags.join('')]).toEqual([
    'abcde',
    'abcde',
    'ab',
  ]);
  expect(['c d, e', 'd', 'd z', ' '].map((tag) => entry.taggedWith(tag))).toEqual([true, true, false, false]);
  expect(entry.with({ tags: ['two words'] }).message.tags).toEqual(['two words']);
});

test('an entry and a try result have a text form', () => {
  const result = report.try(() => report.error('no {a}', { a: 1 }));
  expect([`${result.wasFatal()}`, `${result}`, `${report.try(() => 1)}`]).toEqual([
    'error: no 1',
    'try block stopped with error: no 1',
    '',
  ]);
});

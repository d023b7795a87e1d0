import { inspect } from 'node:util';
import { __x, defineErrors, dispatchers, report, ReportError, textdomain } from '../../src/index';
import { caught, collect, later } from '../support/helpers';

const LINK = 'https://shop.example/errors/sold-out';
const DEFINITIONS = {
  NO_CD: { message: 'there is no CD {id}', hint: 'list them with "shop list"', httpStatus: 404 },
  SOLD_OUT: { message: '{title} is sold out', hint: 'ask {shop.owner}', link: LINK },
  CLOSED: { message: 'the shop is closed', httpStatus: 503 },
} as const;
const GERMAN: Record<string, string> = {
  'there is no CD {id}': 'es gibt keine CD {id}',
  'ask {shop.owner}': 'fragen Sie {shop.owner}',
};
const shop = textdomain('shop', {
  translator: ({ msgid }, locale) => (locale === 'de' ? GERMAN[msgid] : undefined),
});
const errors = shop.defineErrors(DEFINITIONS);
const noCd = () => errors.NO_CD({ id: 9 });
const soldOut = () => errors.SOLD_OUT({ title: 'Blue', shop: { owner: 'Ann' } });
const fail = (error: unknown) => () => {
  throw error;
};

describe('a defined error', () => {
  test('that is thrown by itself is a bug, whose report says how to throw it', () => {
    expect(String(report.try(fail(noCd())).wasFatal())).toMatch(/^panic: .*NO_CD.*new ReportError/);
  });

  test('that is reported without being called shows its code', () => {
    const seen = collect();
    report.warning(errors.CLOSED as any);
    expect(seen.texts).toEqual(['[Function CLOSED]']);
  });

  test('is a Message that any reason takes', () => {
    const seen = collect();
    report.mistake(noCd());
    expect(seen.entries).toMatchObject([
      { reason: 'MISTAKE', code: 'NO_CD', httpStatus: 404, domain: 'shop' },
    ]);
    expect(seen.texts).toEqual(['there is no CD 9']);
  });

  test('has its message and hint translated for each reader', () => {
    const seen = collect();
    report.warning(noCd());
    report.warning(soldOut());
    expect(seen.entries[0].message.toString('de')).toBe('es gibt keine CD 9');
    expect(seen.entries[1].hint?.toString('de')).toBe('fragen Sie Ann');
    expect(seen.entries[1].hint?.toString('en')).toBe('ask Ann');
    expect(seen.entries[1].link).toBe(LINK);
  });

  test("has a hint that reads a class's getters, and shares a lazy value with the message", () => {
    const { X } = defineErrors({ X: { message: 'no {a}', hint: 'try {a} or {b}' } });
    class Choice {
      a = 1;
      get b() {
        return 2;
      }
    }
    const a = jest.fn(() => 1);
    expect(new ReportError(X(new Choice())).hint).toBe('try 1 or 2');
    expect(new ReportError(X({ a, b: 2 })).hint).toBe('try 1 or 2');
    expect(a).toHaveBeenCalledTimes(1);
  });

  test("keeps a dispatcher's secrets out of its hint", () => {
    const seen = collect({ redact: ['owner'] });
    report.warning(soldOut());
    expect(String(seen.entries[0].hint)).toBe('ask [REDACTED]');
  });

  test('takes the options of a message, and a report overrules its status', () => {
    const error = caught(() => report.error(errors.CLOSED({}, { tags: 'shop' }), {}, { httpStatus: 410 }));
    expect(error.entry.tags).toEqual(['shop']);
    expect(error.status).toBe(410);
  });

  test('keeps its code when it is replayed, reported anew, or reworded by a filter', () => {
    const seen = collect();
    report.try(() => report.error(noCd())).reportFatal({ reason: 'WARNING' });
    report.warning(new ReportError(noCd()));
    later(dispatchers.filter((entry) => entry.with({ message: 'reworded' })));
    report.warning(noCd());
    expect(seen.entries.map((entry) => entry.code)).toEqual(['NO_CD', 'NO_CD', 'NO_CD']);
  });

  test.each([
    [undefined, /defineErrors: a value is required/],
    [{ A: 'text' }, /defineErrors: A: "text" is not accepted; use an object/],
    [{ A: {} }, /A\.message: a value is required/],
    [{ A: { message: 'x', status: 404 } }, /unknown option "status"; use message, hint, link, httpStatus/],
    [{ A: { message: 'x', httpStatus: 200 } }, /A\.httpStatus: 200 .*400 to 599/],
    [{ is: { message: 'x' } }, /"is" is not accepted/],
  ])('a wrong definition is refused by name: %j', (definitions: any, message) => {
    expect(() => defineErrors(definitions)).toThrow(message);
  });

  test('the keys of a set are its codes', () => {
    expect(Object.keys(errors)).toEqual(['NO_CD', 'SOLD_OUT', 'CLOSED']);
  });
});

describe('is()', () => {
  const error = new ReportError(noCd());

  test('knows an error by its set and by its code', () => {
    expect(errors.is(error)).toBe(true);
    expect(errors.NO_CD.is(caught(() => report.error(noCd())))).toBe(true);
    expect(errors.SOLD_OUT.is(error)).toBe(false);
  });

  test.each([undefined, 'NO_CD', Object.assign(new Error('x'), { code: 'NO_CD' }), new ReportError('x')])(
    'is false for %p',
    (other) => expect(errors.is(other)).toBe(false),
  );

  test('tells apart equal codes of different packages', () => {
    const [one, other] = ['one', 'other'].map((message) => defineErrors({ GONE: { message } }));
    expect(textdomain('other').defineErrors(DEFINITIONS).is(error)).toBe(false);
    expect(one.is(new ReportError(other.GONE()))).toBe(false);
  });

  test('knows the errors of another installed copy', () => {
    jest.isolateModules(() => {
      const copy = require('../../src/index');
      const theirs = copy.textdomain('shop').defineErrors(DEFINITIONS);
      expect(copy.ReportError).not.toBe(ReportError);
      expect(theirs.NO_CD.is(error)).toBe(true);
      expect(errors.is(new copy.ReportError(theirs.CLOSED()))).toBe(true);
    });
  });
});

describe('a ReportError', () => {
  class NotFound extends ReportError {}
  class Conflict extends ReportError {}

  test.each([() => new ReportError(noCd()), () => caught(() => report.error(noCd()))])(
    'has what callers and frameworks look for: %#',
    (make) => {
      const error = make();
      expect({ ...error }).toEqual({
        reason: 'ERROR',
        code: 'NO_CD',
        status: 404,
        statusCode: 404,
        expose: true,
      });
      expect(error.message).toBe('there is no CD 9');
      expect(error.hint).toBe('list them with "shop list"');
      expect(error.values).toEqual({ id: 9 });
    },
  );

  test('has no status without an httpStatus, and does not expose a server error', () => {
    expect('status' in new ReportError('x')).toBe(false);
    expect(new ReportError(errors.CLOSED()).expose).toBe(false);
  });

  test("does not show its values to other people's loggers", () => {
    const error = new ReportError(__x('no entry', { pin: 'p-1234' }));
    expect(inspect(error) + JSON.stringify(error)).not.toContain('p-1234');
  });

  test.each(['code', 'values', 'hint', 'status', 'statusCode', 'expose', 'name'])(
    'lets a program assign %s, as to any error',
    (name) => {
      for (const error of [caught(() => report.error('x')), new ReportError(noCd())]) {
        error[name] = 'mine';
        expect({ ...error }[name]).toBe('mine');
      }
    },
  );

  test.each(['code', 'status', 'statusCode', 'expose'])(
    "leaves a program's own getter %s as it is",
    (name) => {
      class Mine extends ReportError {}
      Object.defineProperty(Mine.prototype, name, { get: () => 'mine' });
      expect(new Mine(noCd())[name]).toBe('mine');
    },
  );

  test('takes a reason, a cause and the other options of a report', () => {
    const cause = new Error('why');
    const error = new ReportError('no {x}', { reason: 'fault', cause, tags: 'a', context: { b: 1 } });
    expect(error).toMatchObject({ reason: 'FAULT', message: 'no {x}', cause });
    expect(error.entry).toMatchObject({ isFatal: true, tags: ['a'], context: { b: 1 } });
    expect(new ReportError('x', cause).cause).toBe(cause);
  });

  test.each([
    [[], /new ReportError: a value is required; use a string or a Message/],
    [['no {id}', { id: 1 }], /unknown option "id"/],
    [['x', { isFatal: false }], /unknown option "isFatal"/],
  ])('refuses %j', (args, message) => {
    expect(() => Reflect.construct(ReportError, args)).toThrow(message);
  });

  test('logs nothing when its caller catches it, in a try block or outside one', () => {
    const seen = collect();
    caught(fail(new ReportError(noCd())));
    report.try(fail(new ReportError(noCd())));
    report.try(() => caught(fail(new ReportError(noCd())))).reportAll();
    expect(seen.lines).toEqual([]);
  });

  test('is logged once by a replay, with the context in which it was made, and thrown as it is', () => {
    const seen = collect();
    const error = report.scope({ context: { job: 7 } }, () => new NotFound(noCd()));
    const result = report.try(fail(error));
    expect(caught(() => result.reportAll())).toBe(error);
    expect(caught(() => result.reportFatal())).toBe(error);
    expect(seen.entries).toMatchObject([{ code: 'NO_CD', context: { job: 7 } }]);
  });

  test('can be subclassed', () => {
    const error = new NotFound(noCd());
    expect(error).toBeInstanceOf(ReportError);
    expect(error).toBeInstanceOf(NotFound);
    expect(error).not.toBeInstanceOf(Conflict);
    expect(new ReportError('x')).not.toBeInstanceOf(NotFound);
    expect(error.stack).toMatch(/^NotFound: there is no CD 9\n/);
  });

  const failed = () => report.try(() => report.error('x'));
  test.each<[string, () => unknown]>([
    ['report.error()', () => report.error('x')],
    ['report.log()', () => report.log('FAULT', 'x')],
    ['a try block', () => fail(failed().died)()],
    ['reportAll()', () => failed().reportAll()],
    ['reportFatal()', () => failed().reportFatal()],
    ['entry.throw()', () => failed().entries[0].throw()],
    ['new', () => fail(new ReportError('x'))()],
    ['a subclass', () => fail(new NotFound('x'))()],
  ])('has a stack that starts at the caller: %s', (_, use) => {
    const { stackTraceLimit } = Error;
    expect(caught(use).stack.split('\n')[1]).toContain(__filename);
    expect(Error.stackTraceLimit).toBe(stackTraceLimit);
  });

  test('has its location where it was made, for a dispatcher that shows one', () => {
    collect({ mode: 'DEBUG' });
    expect(new NotFound('x').entry.location?.file).toBe(__filename);
  });
});

describe('the try option only', () => {
  class Timeout extends Error {
    static is = () => true;
  }

  test.each<[string, any, Error]>([
    ['a set', errors, new ReportError(soldOut())],
    ['one error', errors.NO_CD, new ReportError(noCd())],
    ['a class', Timeout, new Timeout()],
    ['a list', [errors.CLOSED, SyntaxError], new SyntaxError()],
  ])('catches %s, and lets anything else pass', async (_, only, error) => {
    const bug = new TypeError('bug');
    expect(report.try(fail(error), { only }).died).toBe(error);
    expect(caught(() => report.try(fail(bug), { only }))).toBe(bug);
    await expect(report.try(() => Promise.reject(bug), { only })).rejects.toBe(bug);
  });

  test('what passes is logged as it would be without the block', () => {
    const seen = collect();
    const options = { only: errors.CLOSED, hide: 'ALL' };
    caught(() => report.try(() => [report.notice('hidden'), report.error(noCd())], options));
    caught(() => report.try(fail(new ReportError(soldOut())), options));
    expect(seen.texts).toEqual(['hidden', 'there is no CD 9']);
  });

  test('what passes can be caught by the next block, and is not logged', () => {
    const seen = collect();
    const outer = report.try(() => report.try(() => report.error(noCd()), { only: errors.CLOSED }));
    expect(outer.entries).toMatchObject([{ code: 'NO_CD', isFatal: true }]);
    expect(seen.lines).toEqual([]);
  });

  test.each(['NO_CD', null, () => true, [{}]].map((only) => [only]))('refuses %p', (only: any) => {
    expect(() => report.try(() => 1, { only })).toThrow(/report\.try\.only: .*defineErrors/);
  });
});

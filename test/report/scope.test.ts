import { __x, report } from '../../src/index';
import { caught, collect } from '../support/helpers';

test('when each scope with a listener starts the next, the outermost listener still sees every report', () => {
  let [seen, left] = [0, 200];
  const poll = (): unknown =>
    left-- > 0 && report.scope({ onReport() {} }, () => [report.notice('x'), poll()]);
  report.scope({ onReport: () => seen++ }, poll);
  expect(seen).toBe(200);
});

describe('assign()', () => {
  const tick = () => new Promise(setImmediate);

  test("adds to the scope's later reports, from async work and from a try block", async () => {
    const seen = collect();
    await report.scope({ context: { job: 1, user: 'nobody' } }, async () => {
      report.notice('before');
      await report.try(() => tick().then(() => report.assign({ user: 'ann' })));
      report.child({ db: 'main' }).notice('after');
      expect(String(__x('{_context.user}'))).toBe('ann');
    });
    report.notice('outside');
    expect(seen.lines).toEqual([
      'notice: before job=1 user=nobody\n',
      'notice: after job=1 user=ann db=main\n',
      'notice: outside\n',
    ]);
  });

  test('changes only the innermost scope, and no other that has the same options', async () => {
    const seen = collect();
    const options = { context: { app: 1 } };
    const job = (user: string) =>
      report.scope(options, async () => {
        report.assign({ user });
        await tick();
        report.notice(user);
      });
    await report.scope({}, () => Promise.all([job('a'), job('b')]).then(() => report.notice('done')));
    expect(seen.entries.map((entry) => entry.context.user)).toEqual(['a', 'b', undefined]);
    expect(options.context).toEqual({ app: 1 });
  });

  test('reaches an inner scope that is open already, whose own context still wins', async () => {
    const seen = collect();
    await report.scope({}, () => {
      const inner = report.scope({ context: { step: 'inner' } }, () => tick().then(() => report.notice('x')));
      report.assign({ user: 'ann', step: 'outer' });
      return inner;
    });
    expect(seen.entries[0].context).toEqual({ user: 'ann', step: 'inner' });
  });

  test('holds for an error that leaves the scope', () => {
    const result = report.try(() =>
      report.scope({}, () => [report.assign({ user: 'ann' }), JSON.parse('{')]),
    );
    expect(result.wasFatal()?.context).toEqual({ user: 'ann' });
  });

  test('warns once outside any scope', () => {
    const seen = collect();
    report.assign({ user: 'ann' });
    report.assign({ user: 'bob' });
    report.notice('x');
    expect(seen.lines).toEqual([expect.stringMatching(/^warning: .*outside report\.scope/), 'notice: x\n']);
  });

  test('refuses what is no object', () => {
    expect(() => report.assign('user=ann' as any)).toThrow(/report\.assign: .*use an object/);
  });
});

describe('jobs that await one rejected promise', () => {
  /** Runs two jobs, and gives the `user` in the context of each one's report. */
  async function usersOf(job: (work: () => Promise<unknown>, name: string) => Promise<unknown>) {
    const seen = collect();
    const shared = new Promise((_, reject) => setImmediate(reject, new Error('no database')));
    const work = (user: string) => () => report.scope({ context: { user } }, async () => void (await shared));
    await Promise.all(['a', 'b'].map((name) => job(work(name), name)));
    return seen.entries.map((entry) => entry.context.user);
  }
  const warn = (error: unknown) => report.warning('failed', error);
  const indirectly = async (work: () => Promise<unknown>) => {
    await work().finally(() => new Promise(setImmediate));
  };

  test('each keep their context where the scope is awaited', async () => {
    expect(await usersOf((work) => work().catch(warn))).toEqual(['a', 'b']);
  });

  test('each keep it in their own try block', async () => {
    const job = async (work: any) =>
      (await report.try(() => indirectly(work))).reportFatal({ isFatal: false });
    expect(await usersOf(job)).toEqual(['a', 'b']);
  });

  test('each keep it in their own outer scope', async () => {
    expect(await usersOf((work) => report.scope({}, () => indirectly(work).catch(warn)))).toEqual(['a', 'b']);
  });

  test("get no context, rather than the other's, where nothing tells them apart", async () => {
    expect(await usersOf((work) => indirectly(work).catch(warn))).toEqual([undefined, undefined]);
  });

  test('one after the other, each keep it', () => {
    const seen = collect();
    const error = new Error('no database');
    const fail = () => {
      throw error;
    };
    for (const user of ['a', 'b']) warn(caught(() => report.scope({ context: { user } }, fail)));
    expect(seen.entries.map((entry) => entry.context.user)).toEqual(['a', 'b']);
  });
});

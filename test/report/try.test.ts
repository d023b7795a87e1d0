import fs from 'node:fs';
import { type Entry, report, ReportError } from '../../src/index';
import { createLogger } from '../../src/logger';
import { caught, collect, sleep } from '../support/helpers';

const summary = (entries: readonly Entry[]) =>
  entries.map((e) => `${e.reason}${e.isFatal ? '!' : ''} ${e.message}`);

test('a fatal report ends the block and reaches no dispatcher until it is replayed', () => {
  const seen = collect();
  const result = report.try(() => {
    report.notice('a');
    report.error('b', {}, { tags: 'parse' });
  });
  expect(result).toMatchObject({ success: false, failed: true, died: expect.any(ReportError) });
  expect([summary(result.entries), seen.texts]).toEqual([['NOTICE a', 'ERROR! b'], ['a']]);
  expect([result.wasFatal('parse'), result.wasFatal('other')]).toEqual([result.entries[1], undefined]);
  expect(() => result.reportAll()).toThrow('b');
  expect(() => result.reportFatal()).toThrow('b');
  expect(seen.texts).toEqual(['a', 'b']);
});

test('a replay keeps time, location and context, and a new reason brings its own fatality', async () => {
  const seen = collect({ accept: 'ALL' });
  const result = report.scope({ context: { id: 1 } }, () => report.try(() => report.failure('x')));
  await sleep(3);
  report.scope({ context: { id: 2 } }, () => result.reportAll({ reason: 'TRACE' }));
  const { time, location } = result.entries[0];
  expect(location).toBeDefined();
  expect(seen.entries).toMatchObject([
    { reason: 'TRACE', isFatal: false, time, location, context: { id: 1 } },
  ]);
  expect(caught(() => report.try(() => report.notice('n')).reportAll({ reason: 'ERROR' })).reason).toBe(
    'ERROR',
  );
});

test('`to` survives a hiding block and its replay', () => {
  const [audit, other] = [collect({}, 'audit'), collect({}, 'other')];
  const result = report.try(() => report.notice('x', {}, { to: 'audit' }), { hide: 'ALL' });
  expect(audit.texts).toEqual([]);
  result.reportAll();
  expect([audit.texts, other.texts]).toEqual([['x'], []]);
});

test('a fatal report is kept whatever accept says', () => {
  const body = () => [report.notice('n'), report.warning('w'), report.error('e')];
  expect(summary(report.try(body, { accept: 'WARNING' }).entries)).toEqual(['WARNING w', 'ERROR! e']);
});

test('a block collects NOTICE and up, what a dispatcher needs, or what its mode shows', () => {
  const body = () => [report.trace('t'), report.info('i'), report.warning('w')];
  expect(report.try(body).entries).toHaveLength(1);
  collect({ mode: 'VERBOSE' });
  expect(report.try(body).entries).toHaveLength(2);
  const { entries } = report.try(body, { mode: 'DEBUG' });
  expect([entries.length, entries[2].location?.file]).toEqual([3, __filename]);
});

test('a fatal report that the code catches stays as non-fatal', () => {
  const result = report.try(() => caught(() => report.error('x')) && 7);
  expect([result.value, summary(result.entries)]).toEqual([7, ['ERROR x']]);
});

test('a replay goes on past a fatal entry, and throws at its end', () => {
  const seen = collect();
  const body = () => {
    try {
      report.error('x');
    } finally {
      report.notice('cleaned up');
    }
  };
  expect(() => report.try(body, { hide: 'ALL' }).reportAll()).toThrow('x');
  expect(seen.texts).toEqual(['x', 'cleaned up']);
});

test('reports travel through enclosing blocks, once', () => {
  const seen = collect();
  const outer = report.try(() => report.try(() => [report.notice('a'), report.error('b')]).reportAll(), {
    hide: 'NOTICE',
  });
  expect([summary(outer.entries), seen.texts]).toEqual([['NOTICE a', 'ERROR! b'], []]);
});

test('what else is thrown is a FAULT for a system error and otherwise a PANIC', () => {
  const reasonOf = (fn: () => unknown, onDie?: any) => (report.try(fn, { onDie }) as any).wasFatal().reason;
  expect(reasonOf(() => fs.readFileSync('/no/such/file'))).toBe('FAULT');
  expect(reasonOf(() => fs.readFileSync(null as any))).toBe('PANIC');
  expect(reasonOf(() => JSON.parse('{'), 'error')).toBe('ERROR');
  expect(
    reasonOf(
      () => JSON.parse('{'),
      () => 'FAULT',
    ),
  ).toBe('FAULT');
  const nothing = report.try(() => {
    throw undefined;
  });
  expect([nothing.failed, summary(nothing.entries)]).toEqual([true, ['PANIC! undefined']]);
});

test('1,000 interleaved async blocks each hold exactly their own reports', async () => {
  const block = (id: number) =>
    report.try(async () => {
      for (let step = 0; step < 3; step++) {
        await (step === 1 ? new Promise(setImmediate) : sleep((id * 7 + step) % 13));
        report.notice('{id}.{step}', { id, step });
      }
      if (id % 3 === 0) report.error('{id} failed', { id });
      return id;
    });
  const results = await Promise.all(Array.from({ length: 1000 }, (_, id) => block(id)));
  results.forEach((result, id) => {
    const own = [0, 1, 2].map((step) => `NOTICE ${id}.${step}`);
    expect(summary(result.entries)).toEqual(id % 3 ? own : [...own, `ERROR! ${id} failed`]);
    expect(result.value).toBe(id % 3 ? id : undefined);
  });
});

test('work that outlives its block reports to what is still open around it', async () => {
  const outer = await report.try(async () => {
    const inner = report.try(() => void setTimeout(() => report.notice('late'), 1), { hide: 'ALL' });
    await sleep(20);
    return inner.entries.length;
  });
  expect([outer.value, summary(outer.entries)]).toEqual([0, ['NOTICE late']]);
});

test('past the limit, reports pass on unhidden and none is lost', () => {
  const seen = collect();
  const body = () => {
    for (const text of ['a', 'b', 'c']) report.notice(text);
    caught(() => report.error('d'));
    report.error('e');
  };
  const result = report.try(body, { hide: 'ALL', limit: 2 });
  expect([summary(result.entries), seen.texts]).toEqual([
    ['NOTICE a', 'NOTICE b', 'ERROR! e'],
    ['c', 'd'],
  ]);
});

test('a result counts the reports that the limit kept out', () => {
  const body = () => {
    for (const text of ['a', 'b', 'c']) report.notice(text);
    report.trace('not collected anyway');
    caught(() => report.error('d'));
    report.error('e');
  };
  expect(report.try(body, { limit: 2 }).overflow).toBe(2);
  expect(report.try(body, { limit: 5 }).overflow).toBe(0);
});

test.each([{ hide: 'ALL' }, { hide: 'ALL', accept: 'ALL' }])(
  "what a logger's own level asks for comes out in the replay: %j",
  (options) => {
    const seen = collect();
    const result = report.try(() => createLogger({ level: 'debug' }).debug('hidden'), options);
    expect(seen.texts).toEqual([]);
    result.reportAll();
    expect(seen.texts).toEqual(['hidden']);
  },
);

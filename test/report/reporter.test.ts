import path from 'node:path';
import { buildSync } from 'esbuild';
import { __x, dispatchers, report, textdomain } from '../../src/index';
import { caught, collect, node, ROOT, run, scratch, sleep } from '../support/helpers';

test('a string without values is literal text', () => {
  const seen = collect();
  report.notice('bad {"n":1} %c {_context.a//b}');
  expect(seen.lines).toEqual(['notice: bad {"n":1} %c {_context.a//b}\n']);
});

test('values never steer a report or shadow a field', () => {
  const seen = collect({ format: 'json' });
  report.child({ id: 1 }).child({ id: 2 }).notice('x', { level: 'x', msg: 'y', to: 'nowhere' });
  expect(seen.json[0]).toMatchObject({
    level: 'info',
    msg: 'x',
    values: { to: 'nowhere' },
    context: { id: 2 },
  });
  expect(seen.lines[0].match(/"id"/g)).toHaveLength(1);
});

test('narrower context wins: domain, scope, child, call', async () => {
  const seen = collect();
  const domain = textdomain('layers');
  domain.setContext({ a: 'domain', b: 'domain', gone: 1 });
  domain.updateContext({ gone: undefined, c: 'domain' });
  await report.scope({ context: { b: 'scope', c: 'scope', d: 'scope' } }, async () => {
    await sleep(1);
    domain.report.child({ c: 'child', d: 'child' }).notice('x', {}, { context: { d: 'call' } });
  });
  expect(seen.entries[0].context).toEqual({ a: 'domain', b: 'scope', c: 'child', d: 'call' });
});

test('methods work detached, and success is a tagged NOTICE', () => {
  const seen = collect();
  const { success } = report;
  success('done', {}, { tags: 'mine' });
  expect(seen.entries[0]).toMatchObject({ reason: 'NOTICE', tags: ['success', 'mine'] });
  expect(seen.entries[0].taggedWith(/^succ/g)).toBe(true);
});

test('a fatal report throws though nothing takes it, and an Error in any place is the cause', () => {
  const cause = new Error('why');
  expect(caught(() => report.fault('no {file}', { file: 'a' }, cause))).toMatchObject({
    reason: 'FAULT',
    message: 'no a',
    cause,
  });
  expect(caught(() => report.error('no {file}', cause))).toMatchObject({ message: 'no {file}', cause });
  expect(caught(() => report.panic(cause)).entry).toMatchObject({ cause, isFatal: true });
  expect(caught(() => report.log('warning', 'x', {}, { isFatal: true })).reason).toBe('WARNING');
});

test('an entry is read-only, keeps its values as reported, and leaves the objects of the caller alone', () => {
  const seen = collect();
  const values = { n: 1 };
  const context = { c: 1 };
  report.notice('n is {n}', values, { context });
  values.n = context.c = 2;
  expect([seen.texts, seen.entries[0].context]).toEqual([['n is 1'], { c: 1 }]);
  expect(() => Object.assign(seen.entries[0], { reason: 'PANIC' })).toThrow(/read only/);
});

test('values beside a Message add to its own', () => {
  const seen = collect();
  report.notice(__x('{a} {b//none}', { a: 1 }), { b: 2, c: 3 });
  expect(seen.lines).toEqual(['notice: 1 2 c=3\n']);
});

test('a lazy value is called once for all dispatchers, and never when nothing shows it', () => {
  const seen = [
    collect({ format: 'json', redact: 'x' }, 'a'),
    collect({}, 'b'),
    collect({ redact: 'x' }, 'c'),
  ];
  const dump = jest.fn(() => 'big');
  report.trace('{dump}', { dump });
  expect(dump).not.toHaveBeenCalled();
  report.child({ id: 1 }).notice('{dump} {dump}', { dump });
  expect(seen.flatMap((one) => one.texts)).toEqual(['big big', 'big big', 'big big']);
  expect(dump).toHaveBeenCalledTimes(1);
});

test('a Map, a list or a class among or as the values loses nothing', () => {
  const seen = collect();
  report.notice('{a}', new Map([['a', 1]]) as any);
  report.notice('list', [1, 2]);
  report.notice('{kind}', { kind: class Cart {} });
  expect(seen.lines).toEqual(['notice: 1\n', 'notice: list value=[1,2]\n', 'notice: [Function Cart]\n']);
});

test('a lazy value that rejects is announced, and does not end the program', () => {
  expect(run(`report.notice('{a}', { a: async () => null.x })`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^notice: \[Promise\]\nalert: the lazy value "a" threw/),
  });
});

test('addContext is the widest context, until undone', () => {
  const seen = collect();
  const undo = dispatchers.addContext(() => ({ a: 'wide', b: 'wide' }));
  report.child({ b: 'child' }).notice('x');
  undo();
  report.notice('y');
  expect(seen.lines).toEqual(['notice: x a=wide b=child\n', 'notice: y\n']);
});

test('a scope listener sees each report once, also with no dispatcher, but not what a block hides', () => {
  const heard: string[] = [];
  report.scope({ onReport: (entry) => heard.push(String(entry.message)) }, () => {
    expect([report.needs('NOTICE'), report.needs('INFO')]).toEqual([true, false]);
    report.try(() => report.notice('open')).reportAll();
    report.try(() => report.notice('hidden'), { hide: 'ALL' });
  });
  expect([heard, report.needs('NOTICE')]).toEqual([['open'], false]);
});

test('addSkipStack moves the location to the caller of a wrapper', () => {
  const code = `function wrapper() { report.alert('x'); }
    const undo = dispatchers.addSkipStack((frame) => frame.name === 'wrapper');
    report.try(wrapper);
    undo(); wrapper();`;
  expect(run(code).stderr).toMatch(
    /^alert: x\n {2}at .*main\.js:4:\d+\nalert: x\n {2}at .*main\.js:2:\d+\n$/,
  );
});

test('locations follow source maps when Node does', () => {
  const folder = scratch({
    'app.ts': `type A = 1;\n\n\nrequire(${JSON.stringify(ROOT)}).report.alert('x' as string);\n`,
  });
  buildSync({ entryPoints: [path.join(folder, 'app.ts')], outdir: folder, sourcemap: true });
  expect(node([path.join(folder, 'app.js')], { flags: ['--enable-source-maps'] }).stderr).toMatch(
    /app\.ts:4:/,
  );
});

test.each([
  [() => report.log('LOUD' as any, 'x'), /"LOUD".*TRACE, ASSERT/],
  [() => report.notice('x', {}, { too: 'a', tags: 't' } as any), /unknown option "too"; use to, tags/],
  [() => report.notice('x', {}, { isFatal: true } as any), /report\.log\(\)/],
  [() => report.try(() => 1, { hide: 'SOME' }), /hide: "SOME"/],
  [() => report.scope({ contxt: {} } as any, () => 1), /unknown option "contxt"/],
  [() => dispatchers.mode('LOUD' as any), /NORMAL, VERBOSE/],
  [() => dispatchers.disable('nobody'), /"nobody".*an open dispatcher \(seen\)/],
  [() => dispatchers.open('x', { type: 'pigeon' }), /"pigeon".*console, file/],
  [() => dispatchers.open('x', { type: 'console', colour: true } as any), /unknown option "colour".*color/],
  [() => dispatchers.open('x', { type: 'file' } as any), /to: a value is required/],
  [() => dispatchers.open('x', { type: 'file', to: __dirname }), /cannot open .*EISDIR/],
])('bad use says what was wrong and what is accepted: %#', (use, message) => {
  collect();
  expect(use).toThrow(message);
});

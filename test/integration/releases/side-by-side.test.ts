// A release beside this code. Applications get both when one of their libraries has not upgraded.
import fs from 'node:fs';
import { launch, linesOf, node, ROOT, scratch, until } from '../../support/helpers';
import { application, sh, write } from '../package/support';
import { checkOut, RELEASES } from './support';

jest.setTimeout(300_000);

const VERSIONS = Object.keys(RELEASES);

let app = '';
beforeAll(() => {
  app = application();
  for (const [version, commit] of Object.entries(RELEASES)) {
    const release = checkOut(commit);
    sh(release, process.execPath, 'build.mjs');
    fs.symlinkSync(release, `${app}/node_modules/v${version}`);
    fs.cpSync(`${release}/examples`, `${app}/examples-${version}`, { recursive: true });
  }
  for (const name of ['csv-parse', 'iconv-lite', 'nunjucks'])
    fs.symlinkSync(`${ROOT}/node_modules/${name}`, `${app}/node_modules/${name}`);
});

describe.each(
  VERSIONS.flatMap((version) => [
    [`v${version}`, 'reasonlog'],
    ['reasonlog', `v${version}`],
    ['reasonlog/core', `v${version}`],
  ]),
)('with %s loaded before %s', (first, second) => {
  const release = first.startsWith('v') ? first : second;

  /** Runs `code` with the release as `old` and this code as `now`, and each in turn as `a` with the other as `b`. */
  function both(code: string) {
    const program = `require('${first}'); require('${second}');
      const old = require('${release}'), now = require('reasonlog');
      (async () => { for (const [a, b] of [[old, now], [now, old]]) { ${code} } })();`;
    const { status, stdout, stderr } = node([write(app, 'both.js', program)], { cwd: app });
    const half = stdout.slice(0, stdout.length / 2);
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: half + half, stderr: '' });
    return half.split('\n').slice(0, -1);
  }

  test("each one's reports reach the other's dispatchers, without their secrets", () => {
    const lines = both(`
      a.dispatchers.open('default', { type: 'console', to: 'stdout', redact: 'pin' });
      a.dispatchers.open('log', { type: 'file', to: 'both.log', replace: true, format: 'json', redact: 'pin' });
      b.report.warning(b.__x('{n%.1f} and {pin}', { n: 1, pin: 1234 }), undefined, new Error('why'));
      await b.dispatchers.close('log');
      const { msg, values, err } = JSON.parse(require('fs').readFileSync('both.log', 'utf8'));
      console.log(msg, values.pin, err.message, a.dispatchers.list().length);`);
    expect(lines).toEqual(['warning: 1.0 and [REDACTED]; why', '1.0 and [REDACTED] [REDACTED] why 1']);
  });

  test('a type that one registers, the other opens', () => {
    const lines = both(`
      a.dispatchers.register('mine', ({ mark }) => ({ write: (entry, line) => console.log(mark, line.trim()) }));
      b.dispatchers.open('default', { type: 'mine', mark: '>' });
      a.report.notice('a'); b.report.notice('b');`);
    expect(lines).toEqual(['> notice: a', '> notice: b']);
  });

  test("one's scope holds for the other, across a pause in which nothing needs async storage", () => {
    const lines = both(`
      a.dispatchers.open('default', { type: 'console', to: 'stdout' });
      now.report.try(() => 1);
      await a.report.scope({ context: { id: 1 }, onReport: (entry) => console.log('heard', entry.reason) }, async () => {
        await new Promise((resolve) => setTimeout(resolve, 300));
        b.report.scope({ context: { step: 2 } }, () => b.report.notice('in'));
      });
      b.report.notice('out');`);
    expect(lines).toEqual(['heard NOTICE', 'notice: in id=1 step=2', 'notice: out']);
  });

  // 0.1.0 does not follow an error out of a scope.
  if (release !== 'v0.1.0')
    test("an error that leaves one's scope has that context in the other's report", () => {
      const lines = both(`
        a.dispatchers.open('default', { type: 'console', to: 'stdout' });
        await a.report
          .scope({ context: { job: 7 } }, async () => { throw new Error('why'); })
          .catch((error) => b.report.warning('failed', error));`);
      expect(lines).toEqual(['warning: failed; why job=7']);
    });

  test("one's try block collects, hides and replays the other's reports", () => {
    const lines = both(`
      a.dispatchers.open('default', { type: 'console', to: 'stdout' });
      const result = await a.report.try(async () => {
        await new Promise(setImmediate);
        b.report.warning('first');
        b.report.try(() => a.report.error('inner')).reportFatal();
      }, { hide: 'ALL' });
      console.log(result.died instanceof a.ReportError, result.died instanceof b.ReportError, result.entries[0].message instanceof a.Message);
      result.reportAll({ isFatal: false });`);
    expect(lines).toEqual(['true true true', 'warning: first', 'error: inner']);
  });

  test('a domain that one configures translates for the other', () => {
    const lines = both(`
      a.textdomain('shop', { lexicon: 'messages' });
      console.log(b.textdomain('shop').__p('door', 'open').toString('pl'));`);
    expect(lines).toEqual(['otwarte']);
  });

  test("one's context and configuration of the default domain are seen and changed by the other", () => {
    const lines = both(`
      a.dispatchers.open('default', { type: 'console', to: 'stdout', locale: 'pl' });
      a.textdomain().setContext({ a: 1 });
      b.textdomain().updateContext({ b: 2 });
      a.textdomain().configure({ translator: () => 'by a' });
      b.textdomain().configure({});
      for (const one of [a, b]) one.report.notice(one.__('text'));
      b.textdomain().configure({ translator: () => 'by b' });
      a.report.notice(a.__('text'));`);
    expect(lines).toEqual(['notice: by a a=1 b=2', 'notice: by a a=1 b=2', 'notice: by b a=1 b=2']);
  });

  test('this code keeps the options that 0.1.0 lacks', () => {
    const lines = both(`
      for (const { report } of [now, now.textdomain('shop'), (old.textdomain('lib'), now.textdomain('lib'))]) {
        const status = a.report.try(() => report.error('gone', {}, { httpStatus: 410 })).wasFatal().httpStatus;
        try { report.try(() => { throw 'through'; }, { rethrow: () => true }); } catch (thrown) { console.log(status, thrown); }
      }`);
    expect(lines).toEqual(Array(3).fill('410 through'));
  });
});

describe.each(VERSIONS)('the examples of %s, unchanged', (version) => {
  test('the importer speaks German and logs English', () => {
    const cwd = scratch();
    const env = { LC_MESSAGES: 'de_DE.utf8' };
    expect(node([`${app}/examples-${version}/import/main.mjs`], { cwd, env })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        /^Irrtum: der Titel fehlt line=4\n[^]*Hinweis: 4 Alben im Wert von 42.50/,
      ),
    });
    expect(linesOf(`${cwd}/logs/import.jsonl`).map((line) => JSON.parse(line).msg)).toContain(
      'the title is missing',
    );
    expect(node([`${app}/examples-${version}/import/main.mjs`, 'none'], { cwd }).status).toBe(2);
  });

  test('the catalogue answers its API, and shows a message after a redirect', async () => {
    const { output } = launch(process.execPath, [`${app}/examples-${version}/web/main.mjs`], {
      env: { PORT: '0' },
    });
    await until(() => output.stderr.includes('listening'));
    const url = /http:\S+/.exec(output.stderr)![0];
    expect(JSON.parse(await (await fetch(`${url}api/cds/2`)).text()).title).toBe('Tapestry');

    const headers = { accept: 'text/html' };
    const body = new URLSearchParams({ title: 'Blue', artist: 'Joni Mitchell' });
    const posted = await fetch(url, { method: 'POST', body, headers, redirect: 'manual' });
    const cookie = posted.headers
      .getSetCookie()
      .map((one) => one.split(';')[0])
      .join('; ');
    const page = await fetch(new URL(posted.headers.get('location')!, url), {
      headers: { ...headers, cookie },
    });
    expect(await page.text()).toContain('Blue was added');
  });
});

test('for any data, the JSON and the text are those of 0.1.0', () => {
  const program = (
    name: string,
  ) => `const { report, dispatchers } = require('${name}'), fc = require('${ROOT}/node_modules/fast-check');
    for (const format of ['json', 'text']) dispatchers.open(format, { type: 'file', to: '${name}.' + format, format, time: false, buffer: true });
    dispatchers.close('default');
    const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true, withBoxedValues: true, withSparseArray: true, withNullPrototype: true };
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ minLength: 60, maxLength: 200 }));
    const any = fc.anything({ ...kinds, stringUnit: 'binary', key: fc.string({ unit: 'binary' }) });
    for (const [words, a, more] of fc.sample(fc.tuple(text, fc.oneof(any, text), fc.dictionary(text, any)), { seed: 16, numRuns: 2000 })) {
      report.child(more).notice(words + ' {a}', { ...more, a }, { cause: a });
    }`;
  const [old, now] = ['v0.1.0', 'reasonlog'].map((name) => {
    expect(node([write(app, 'data.js', program(name))], { cwd: app })).toMatchObject({
      status: 0,
      stderr: '',
    });
    const json = linesOf(`${app}/${name}.json`).map(
      (line) => (JSON.parse(line), line.replace(/^.*?"hostname"/, '')),
    );
    return [...json, ...linesOf(`${app}/${name}.text`)];
  });
  expect([now.length >= 4000, now.length]).toEqual([true, old.length]);
  expect(now.flatMap((line, index) => (line === old[index] ? [] : [[line, old[index]]])).slice(0, 2)).toEqual(
    [],
  );
});

import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { dispatchers, report } from '../../src/index';
import { entry, po } from '../support/catalogs';
import { cli, collect, launch, node, read, ROOT, scratch, sleep, until } from '../support/helpers';

const FIXTURE = `${ROOT}/test/fixtures/log-v1.jsonl`;
const TEXT = `[2026-12-17T08:00:00.000Z] notice: started {not a template}
[2026-12-17T09:00:00.000Z] mistake: Ada lost 2 keys gender=female more={"a":[1]}
[2026-12-18T10:00:00.000Z] panic: no a!; why; 42
  at /app/a.js:1:2
  caused by TypeError: why
    at /app/b.js:3:4
`;

test('a log of the first release is read whole: from a file, gzipped, as UTF-16 and from stdin', () => {
  const cwd = scratch({
    zipped: gzipSync(read(FIXTURE)),
    wide: Buffer.from(`\ufeff${read(FIXTURE)}`, 'utf16le'),
  });
  expect(cli(['view', FIXTURE, 'zipped', 'wide', '-'], { cwd, input: read(FIXTURE) })).toMatchObject({
    status: 0,
    stdout: TEXT.repeat(4),
  });
});

test('it prints what the console would have', () => {
  const [json, text] = [
    collect({ format: 'json', mode: 'DEBUG' }),
    collect({ time: true, mode: 'DEBUG' }, 'text'),
  ];
  report
    .child({ id: 'a b' })
    .alert('{n%.1f}\nmore', { n: 1, set: new Set([1]) }, new Error('why', { cause: new RangeError('deep') }));
  expect(cli(['view'], { input: json.lines[0] }).stdout).toBe(text.lines[0]);
});

test.each([
  ['--accept=warning-', 'mistake,panic'],
  ['--domain=shop', 'mistake'],
  ['--tag=x,row', 'mistake'],
  ['--since=2026-12-18', 'panic'],
  ['--where=name=Ada', 'mistake'],
  ['--where=err.code=X', 'panic'],
  ['--where=pid=7', 'notice,mistake,panic'],
])('%s selects %s', (option, reasons) => {
  expect(
    cli(['view', option, FIXTURE])
      .stdout.match(/(?<=Z\] )\w+/g)
      ?.join(),
  ).toBe(reasons);
});

test('--locale translates from the stored msgid, count, values and context', () => {
  const forms =
    'msgctxt "door gender=female"\nmsgid "{name} lost a key"\nmsgid_plural "x"\nmsgstr[0] "-"\nmsgstr[1] "Frau {name} verlor {_count}"';
  const cwd = scratch({ 'shop.db/de.po': po(forms), 'default/de.po': po(entry('no {file}', 'kein {file}')) });
  expect(cli(['view', '--locale', 'de', '--lexicon', '.', FIXTURE], { cwd }).stdout).toMatch(
    /notice: started .*\n.* Irrtum: Frau Ada verlor 2 gender=female more=.*\n.* Panik: kein a!; why/,
  );
});

test('--summary counts by template, worst first', () => {
  expect(
    cli(['view', '--summary', FIXTURE, FIXTURE, '-'], { input: 'other\n' }).stdout.replace(/ +/g, ' '),
  ).toBe(
    ' 2 panic no {file}\n 2 mistake shop.db: {name} lost a key\n 2 notice started {not a template}\n 1 - (lines that are no reports)\n',
  );
});

test('foreign and cut lines pass through without control codes, and a bad file is named', () => {
  expect(cli(['view'], { input: '\x1b[2Jhello\n{"level":30}\n{"time":"2026' }).stdout).toBe(
    '\\x1b[2Jhello\n{"level":30}\n{"time":"2026\n',
  );
  const cwd = scratch({ 'cut.gz': gzipSync(read(FIXTURE)).subarray(0, -8) });
  expect(cli(['view', 'cut.gz', 'none'], { cwd })).toMatchObject({
    status: 1,
    stdout: TEXT,
    stderr: expect.stringMatching(/cut\.gz: unexpected end[^]*none: ENOENT/),
  });
});

test('a log much larger than the heap streams through', () => {
  const cwd = scratch({ 'big.gz': gzipSync(read(FIXTURE).repeat(80_000)) });
  expect(cli(['view', '--summary', 'big.gz'], { cwd, flags: ['--max-old-space-size=24'] }).stdout).toMatch(
    /80000 +panic/,
  );
});

test('--follow misses nothing through quick rotations and truncation', async () => {
  const to = `${scratch()}/app.log`;
  dispatchers.open('log', { type: 'file', to, format: 'json', rotate: { size: 1000 } });
  report.notice('0');
  const { output } = launch(process.execPath, [`${ROOT}/dist/cli.js`, 'view', '--follow', to]);
  await until(() => output.stdout);
  for (let n = 1; n < 100; n++) report.notice(String(n));
  await until(() => output.stdout.includes(': 99\n'));
  expect(output.stdout.match(/(?<=: )\d+/g)?.map(Number)).toEqual([...Array(100).keys()]);
  fs.truncateSync(to);
  await sleep(400);
  report.notice('again');
  await until(() => output.stdout.endsWith('again\n'));
});

test('pino-pretty reads our JSON', () => {
  const seen = collect({ format: 'json' });
  report.warning('slow {what}', { what: 'query' }, new Error('why'));
  const { stdout } = node([`${ROOT}/node_modules/pino-pretty/bin.js`, '--no-colorize'], {
    input: seen.lines[0],
  });
  expect(stdout).toMatch(/^\[\d\d:\d\d:\d\d\.\d+\] WARN \(\d+\): slow query\n[^]*Error: why\n/);
});

test('a report with a comma after it is read', () => {
  const input = read(FIXTURE).replaceAll('\n', ',\n');
  expect(cli(['view'], { input })).toMatchObject({ stdout: TEXT, stderr: '' });
});

test('a file that is not UTF-8, or has no report, is not misread in silence', () => {
  const cwd = scratch({
    latin: Buffer.from(read(FIXTURE).replaceAll('Ada', 'Zoë'), 'latin1'),
    list: JSON.stringify([JSON.parse(read(FIXTURE).split('\n')[0])], null, 2),
  });
  const { stderr } = cli(['view', 'latin', 'list', '--accept=ALL'], { cwd });
  expect(stderr).toMatch(/^.*latin:2: .* not UTF-8.*\n.*list: no line is a report.*\n$/);
});

import { stripVTControlCharacters } from 'node:util';
import { gzipSync } from 'node:zlib';
import { z } from 'zod';
import { report, textdomain } from '../../src/index';
import { entry, po } from '../support/catalogs';
import { caught, collect, later, read, ROOT, scratch } from '../support/helpers';
import { command } from './support';

const FIXTURE = `${ROOT}/test/fixtures/log-v1.jsonl`;
const TEXT = `[2026-12-17T08:00:00.000Z] notice: started {not a template}
[2026-12-17T09:00:00.000Z] mistake: Ada lost 2 keys gender=female more={"a":[1]} domain=shop.db tags=row
[2026-12-18T10:00:00.000Z] panic: no a!; why; 42 err.code=X
  at f (/app/a.js:1:2)
  caused by TypeError [X]: why
    at g (/app/b.js:3:4)
`;

test('a log of version 0.1.0 is read whole: from a file, gzipped, as UTF-16 and from stdin', async () => {
  const cwd = scratch({
    zipped: gzipSync(read(FIXTURE)),
    wide: Buffer.from(`\ufeff${read(FIXTURE)}`, 'utf16le'),
  });
  expect(
    await command(['view', FIXTURE, 'zipped', 'wide', '-'], { cwd, input: read(FIXTURE) }),
  ).toMatchObject({
    status: 0,
    stdout: TEXT.repeat(4),
  });
});

test('it prints what the console would have', async () => {
  const [json, text] = [
    collect({ format: 'json', mode: 'DEBUG' }),
    collect({ time: true, mode: 'DEBUG' }, 'text'),
  ];
  report
    .child({ id: 'a b' })
    .alert('{n%.1f}\nmore', { n: 1, set: new Set([1]) }, new Error('why', { cause: new RangeError('deep') }));
  expect((await command(['view'], { input: json.lines[0] })).stdout).toBe(text.lines[0]);
});

test.each([
  ['--accept=warning-', 'mistake,panic'],
  ['--domain=shop', 'mistake'],
  ['--tag=x,row', 'mistake'],
  ['--since=2026-12-18', 'panic'],
  ['--since=1797588000', 'panic'],
  ['--since=@1797498000', 'mistake,panic'],
  ['--until=1797498000', 'notice,mistake'],
  ['--until=2026-12-17T09:30+01:00', 'notice'],
  ['--until=2026-12-17 09:30:00 +01', 'notice'],
  ['--code=X,Y', 'panic'],
  ['--where=name=Ada', 'mistake'],
  ['--where=err.code=X', 'panic'],
  ['--where=pid=7', 'notice,mistake,panic'],
])('%s selects %s', async (option, reasons) => {
  expect((await command(['view', option, FIXTURE])).stdout.match(/(?<=Z\] )\w+/g)?.join()).toBe(reasons);
});

test.each([{ cause: { cause: { code: 'DEEP' } } }, { errors: [{ code: 1 }, { code: 'DEEP' }] }])(
  '--code finds the code of an error further behind: %j',
  async (behind) => {
    const line = {
      time: '2026-12-18T10:00:00Z',
      reason: 'FAULT',
      msg: 'no',
      err: { message: 'why', ...behind },
    };
    const { stdout } = await command(['view', '--code=DEEP'], { input: JSON.stringify(line) });
    expect(stdout).toContain('fault: no');
  },
);

test('--locale translates from the stored msgid, count, values and context', async () => {
  const forms =
    'msgctxt "door gender=female"\nmsgid "{name} lost a key"\nmsgid_plural "x"\nmsgstr[0] "-"\nmsgstr[1] "Frau {name} verlor {_count}"';
  const cwd = scratch({ 'shop.db/de.po': po(forms), 'default/de.po': po(entry('no {file}', 'kein {file}')) });
  expect((await command(['view', '--locale', 'de', '--lexicon', '.', FIXTURE], { cwd })).stdout).toMatch(
    /notice: started .*\n.* Irrtum: Frau Ada verlor 2 gender=female more=.*\n.* Panik: kein a!; why/,
  );
});

test.each([
  '--since=yesterday',
  '--since=3600',
  '--since=15',
  '--since=2 fortnights',
  '--until=2026-02-30T00:00Z',
  '--until=2026-12-18T09:75',
  '--until=2026-12-18T09:00:75',
  '--until=2026-12-18 09:00 soon',
  '--until=2026-12-18 9',
  '--until=',
])('%s is refused', async (option) => {
  expect(await command(['view', option, FIXTURE])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Unix seconds'),
  });
});

test('an unknown option is named, with where to find the right ones', async () => {
  const { stderr } = await command(['view', '--level', 'warn', FIXTURE]);
  expect(stderr).toBe(`reasonlog view: Unknown option '--level'\nSee "reasonlog view --help".\n`);
});

test('an age counts back from now', async () => {
  jest.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-12-18T10:30Z'));
  const { stdout } = await command(['view', '--since=2d', '--until=25h', FIXTURE]);
  expect(stdout.match(/(?<=Z\] )\w+/g)).toEqual(['notice', 'mistake']);
});

test('a selection says how many lines it could not read', async () => {
  const input = `other\n\n${read(FIXTURE)}{"time":"2026`;
  expect((await command(['view', '--tag=row'], { input })).stderr).toMatch(
    /^.*: 2 lines could not be read.*\n$/,
  );
});

describe('--locale shows as the program would have', () => {
  const words = { '{a} failed: {b}': '{a} misslang: {b}', Payment: 'Zahlung', 'step {n}': 'Schritt {n}' };
  const body = Object.entries(words).map(([msgid, msgstr]) => entry(msgid, msgstr));
  const lexicon = scratch({ 'de.po': po(body.join('')) });
  const [{ __, __x }, other] = [textdomain('shop', { lexicon }), textdomain('other', { lexicon })];

  test.each([
    ['an Error', __x('{a} failed: {b}', { a: 1, b: new Error('timeout') })],
    ['a Message', __x('{a} failed: {b}', { a: __('Payment'), b: other.__x('step {n}', { n: 2 }) })],
    [
      'a joined list',
      __x('{a} failed: {b}', { a: [1, 2], b: [__('Payment'), new Error('x')] }, { join: ' / ' }),
    ],
    ['a Message in a text without a translation', __x('{a}!', { a: __('Payment') })],
    [
      'an Error in a part',
      __('Payment').concat(' ', __x('{a} failed: {b}', { a: 1, b: new Error('timeout') })),
    ],
  ])('%s', async (_, message) => {
    const seen = collect({ format: 'json', locale: 'en' });
    report.warning(message);
    const expected = message.toString('de');
    const { stdout } = await command(['view', '--locale=de', '--lexicon', lexicon], { input: seen.lines[0] });
    expect(stdout).toContain(`: ${expected} domain=shop\n`);
  });
});

test("--locale leaves a text as it was logged if it needs the application's own modifier", async () => {
  const cwd = scratch({ 'de.po': po(entry('{n MONEY} due', '{n MONEY} fällig')) });
  const line = {
    time: '2026-12-18',
    reason: 'INFO',
    msg: '5 € due',
    msgid: '{n MONEY} due',
    values: { n: 5 },
  };
  const { stdout } = await command(['view', '--locale=de', '--lexicon=.'], {
    cwd,
    input: JSON.stringify(line),
  });
  expect(stdout).toMatch(/info: 5 € due\n$/);
});

test("--locale translates the library's own texts", async () => {
  const seen = collect({ format: 'json' });
  caught(() => report.validate(z.string(), 1));
  expect((await command(['view', '--locale=de'], { input: seen.lines[1] })).stdout).toContain('einen Fehler');
});

test('a terminal gets the format pretty', async () => {
  const { isTTY } = process.stdout;
  process.stdout.isTTY = true;
  later(() => (process.stdout.isTTY = isTTY));
  const shown = stripVTControlCharacters((await command(['view', FIXTURE])).stdout);
  expect(shown).toMatch(/^2026-12-17 09:00:00\.000 mistake \[shop\.db\] Ada lost 2 keys/m);
  expect(shown.match(/\bX\b/g)).toHaveLength(1);
});

test('--summary counts by template, worst first', async () => {
  expect(
    (await command(['view', '--summary', FIXTURE, FIXTURE, '-'], { input: 'other\n' })).stdout.replace(
      / +/g,
      ' ',
    ),
  ).toBe(
    ' 2 panic no {file}\n 2 mistake shop.db: {name} lost a key\n 2 notice started {not a template}\n 1 - (lines that are no reports)\n',
  );
});

test('foreign and cut lines pass through without control codes, and a bad file is named', async () => {
  expect((await command(['view'], { input: '\x1b[2Jhello\n{"level":30}\n{"time":"2026' })).stdout).toBe(
    '\\x1b[2Jhello\n{"level":30}\n{"time":"2026\n',
  );
  const cwd = scratch({ 'cut.gz': gzipSync(read(FIXTURE)).subarray(0, -8) });
  expect(await command(['view', 'cut.gz', 'none'], { cwd })).toMatchObject({
    status: 1,
    stdout: TEXT,
    stderr: expect.stringMatching(/cut\.gz: unexpected end[^]*none: ENOENT/),
  });
});

test('a report with a comma after it is read', async () => {
  const input = read(FIXTURE).replaceAll('\n', ',\n');
  expect(await command(['view'], { input })).toMatchObject({ stdout: TEXT, stderr: '' });
});

test('a file that is not UTF-8, or has no report, is not misread in silence', async () => {
  const cwd = scratch({
    latin: Buffer.from(read(FIXTURE).replaceAll('Ada', 'Zoë'), 'latin1'),
    list: JSON.stringify([JSON.parse(read(FIXTURE).split('\n')[0])], null, 2),
  });
  const { stderr } = await command(['view', 'latin', 'list', '--accept=ALL'], { cwd });
  expect(stderr).toMatch(/^.*latin:2: .* not UTF-8.*\n.*list: no line is a report.*\n$/);
});

import fs from 'node:fs';
import { transformSync } from 'esbuild';
import { blocksOf } from '../support/docs';
import { launch, linesOf, node, read, ROOT, scratch, until } from '../support/helpers';
import { freePort, smtpSink } from '../support/servers';

/** A project of a user's, with the code as its main file. */
function project(code: string) {
  const cwd = scratch({
    'package.json': '{}',
    'main.mjs': transformSync(code, { loader: 'ts' }).code,
    'node_modules/.keep': '',
  });
  fs.symlinkSync(ROOT, `${cwd}/node_modules/reasonlog`);
  for (const name of ['sql.js', 'nodemailer'])
    fs.symlinkSync(`${ROOT}/node_modules/${name}`, `${cwd}/node_modules/${name}`);
  return cwd;
}

const run = (cwd: string, env = {}) => node(['main.mjs'], { cwd, env });
const start = (cwd: string, env = {}) => launch(process.execPath, ['main.mjs'], { cwd, env });
const prints =
  (text: string | RegExp, env = {}) =>
  (cwd: string) =>
    expect(run(cwd, env).stderr).toEqual(typeof text === 'string' ? text : expect.stringMatching(text));

const CHECKS: Record<string, (cwd: string) => unknown> = {
  'One file for each reason'(cwd) {
    run(cwd);
    expect(fs.readdirSync(`${cwd}/logs`)).toEqual(['notice.log', 'warning.log']);
  },
  'Everything off': prints('notice: seen\n'),
  async "The client's address on every line"(cwd) {
    const PORT = await freePort();
    const { output } = start(cwd, { PORT });
    await until(() => fetch(`http://127.0.0.1:${PORT}/a`).catch(() => false));
    await until(() => output.stderr);
    expect(output.stderr).toBe('notice: serving /a client=127.0.0.1\n');
  },
  'Suppressing by content': prints('notice: GET /shop\n'),
  'Dumping a structure lazily': prints("trace: the cart is Map(1) { 'cd' => 2 }\n", {
    REASONLOG_MODE: 'debug',
  }),
  async 'An external rotator'(cwd) {
    const { child } = start(cwd);
    const hasLines = () => fs.existsSync(`${cwd}/app.log`) && read(`${cwd}/app.log`);
    await until(hasLines);
    fs.renameSync(`${cwd}/app.log`, `${cwd}/app.log.1`);
    child.kill('SIGHUP');
    await until(hasLines);
    expect(child.signalCode).toBeNull();
  },
  'Cluster workers on one file'(cwd) {
    run(cwd);
    expect(
      linesOf(`${cwd}/app.log`)
        .map((line) => /worker (\d) is done$/.exec(line)?.[1])
        .sort(),
    ).toEqual(['1', '2', '3', '4']);
  },
  UTC: prints(/ \+00:00\] notice: now\n$/, { TZ: 'Asia/Tokyo' }),
  'Multi-line reports': prints('notice: first | second\n'),
  'A stream that logs what is written to it': prints('notice: one\nnotice: two\n'),
  'A back-end of your own'(cwd) {
    run(cwd);
    expect(read(`${cwd}/digest.jsonl`)).toBe('{"NOTICE":2}\n');
  },
  'SQL queries with their timing and errors': prints(
    /^trace: [\d.]+ ms: SELECT 1\nfault: the query failed: .*; no such table: nowhere\n/,
    { REASONLOG_DEBUG: 'shop.db' },
  ),
  async 'Mail on PANIC'(cwd) {
    const { got, port } = await smtpSink();
    expect((await start(cwd, { SMTP_URL: `smtp://127.0.0.1:${port}` }).ended).status).toBe(1);
    expect(got.text).toContain('panic: the books do not balance');
  },
};

// The rsyslog rule and Sentry have integration tests.
test.each(
  blocksOf('docs/recipes.md').filter(
    ({ language, heading }) => language !== 'rsyslog' && heading !== 'Sentry',
  ),
)('$heading', async ({ heading, code }) => {
  await CHECKS[heading](project(code));
});

test("the service guide's log file starts anew on a new day", () => {
  const cwd = project(blocksOf('docs/guides/service.md').find(({ file }) => file === 'to-file.ts')!.code);
  const noon = new Date('2024-03-01T12:00Z');
  fs.mkdirSync(`${cwd}/logs`);
  fs.writeFileSync(`${cwd}/logs/shop.log`, 'old\n');
  fs.utimesSync(`${cwd}/logs/shop.log`, noon, noon);
  run(cwd);
  expect(fs.readdirSync(`${cwd}/logs`)).toEqual(['shop.log', 'shop.log.2024-03-01.0001.gz']);
});

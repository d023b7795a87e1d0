import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { node, read, ROOT, scratch } from '../../support/helpers';
import { LEXICONS, TRANSLATED } from './lexicons';
import { application, bundle, sh, TOOLS, viteBundle, write } from './support';

jest.setTimeout(300_000);

let app = '';
beforeAll(() => void (app = application()));

function webpack(entry: string, config: object) {
  const options = {
    mode: 'production',
    entry,
    output: { path: `${app}/out`, filename: 'main.js' },
    performance: false,
    ...config,
  };
  const code = `require(${JSON.stringify(`${TOOLS}/webpack`)})(${JSON.stringify(options)}, (error, stats) =>
    console.log(JSON.stringify(error ? [error.message] : [...stats.compilation.errors, ...stats.compilation.warnings].map((one) => [one.module?.resource, one.message].join()))))`;
  // log4js loads appenders by name, and its `debug` tries for a package that it can do without.
  const complaints: string[] = JSON.parse(sh(app, process.execPath, '-e', code).stdout);
  expect(complaints.filter((one) => !/log4js.*Critical dependency|debug.*supports-color/.test(one))).toEqual(
    [],
  );
  return read(`${app}/out/main.js`);
}

/** Runs a bundle where there is no package to fall back on. */
function alone(name: string, code: string) {
  const cwd = scratch({ [name]: code });
  fs.cpSync(`${app}/messages`, `${cwd}/messages`, { recursive: true });
  return { cwd, ...node([name], { cwd }) };
}

describe('sizes', () => {
  test('installed with all its dependencies it takes at most 5 MB, of bytes and of the disk', () => {
    const files = fs.readdirSync(`${app}/node_modules`, { recursive: true, encoding: 'utf8' });
    // As du counts on a file system with blocks of 4 kB, where even a small file or a folder takes one.
    const blocks = files.map((file) => Math.ceil(fs.lstatSync(`${app}/node_modules/${file}`).size / 4096));
    expect(files).toContain('log4js/package.json');
    expect(4096 * blocks.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(5_000_000);
  });

  const BUNDLERS = [
    ['esbuild', (entry: string) => bundle(entry, { minify: true })],
    ['Vite', viteBundle],
  ] as const;
  const PAGE = `import { report, __x } from 'reasonlog';
    const result = report.try(() => report.error(__x('{n%.2f} on {d DATE}', { n: 1, d: '2020-02-03' })));
    result.reportFatal({ reason: 'WARNING' });`;

  test.each(BUNDLERS)(
    'a try block, a printf and a date modifier are at most 50 kB gzipped, by %s',
    (_, build) => {
      const script = build(write(app, 'main.mjs', PAGE));
      expect(gzipSync(script).length).toBeLessThanOrEqual(50_000);
      // Vite's first lines look for links to preload.
      const page = `const document = { createElement: () => ({ relList: { supports: () => true } }) };`;
      expect(alone('main.mjs', page + script).stderr).toBe('warning: 1.00 on 2020-02-03\n');
    },
  );

  test.each(BUNDLERS)('with dispatchers they are at most 70 kB, by %s', (_, build) => {
    const code = `import { dispatchers } from 'reasonlog'; dispatchers.mode('DEBUG'); ${PAGE}`;
    expect(gzipSync(build(write(app, 'main.mjs', code))).length).toBeLessThanOrEqual(70_000);
  });
});

describe("a browser's bundle has all that its imports can reach", () => {
  const OPEN = `const lines = []; const log = (line) => lines.push(line);
    for (const format of ['json', 'pino', 'ecs', 'gcp', 'datadog', 'logfmt', 'text'])
      dispatchers.open(format, { type: 'console', format, time: 'HH', utc: true, redact: 'a', mask: true, backlog: true, throttle: true });
    dispatchers.open('default', { type: 'logger', to: { debug: log, info: log, warn: log, error: log } });
    console.info = log; report.notice('a'); console.log(lines.length);`;
  const STORED = `console.log(String(Message.fromJSON({ kind: 'mf', msgid: '{$n}', domain: 'default', values: { n: 1 } })))`;

  test.each([
    [`import { __mf } from 'reasonlog'; console.log(String(__mf('{$n}', { n: 1 })));`, '1'],
    [`const { __mf } = require('reasonlog'); console.log(String(__mf('{$n}', { n: 1 })));`, '1'],
    [
      `import { textdomain } from 'reasonlog/core'; console.log(textdomain('a', { translator: () => '{$n}!' }).__mf('{$n}', { n: 1 }).toString('de'));`,
      '1!',
    ],
    [`console.info = (line) => console.log(line.msg); require('reasonlog/pino')().info('a');`, 'a'],
    [
      `import pino from 'reasonlog/pino'; console.info = (line) => console.log(line.msg); pino().info('a');`,
      'a',
    ],
    [`import { Message } from 'reasonlog'; ${STORED}`, '1'],
    [`import { dispatchers, report } from 'reasonlog'; ${OPEN}`, '8'],
    [
      `import { createLogger } from 'reasonlog/logger'; createLogger().child({ a: 1 }).info('b %d', 2);`,
      'notice: b 2 a=1',
    ],
  ])('%#', (code, shown) => {
    const entry = write(app, code.startsWith('import') ? 'main.mjs' : 'main.js', code);
    for (const script of [bundle(entry), webpack(entry, { optimization: { minimize: false } })])
      expect(alone('main.mjs', script)).toMatchObject({ stdout: `${shown}\n`, stderr: '' });
  });

  test("require() works under a bundler's own conditions, which lack `module`", () => {
    const entry = write(app, 'main.js', `console.log(String(require('reasonlog').__x('{n}', { n: 1 })));`);
    expect(alone('main.mjs', bundle(entry, { conditions: ['worker'] })).stdout).toBe('1\n');
  });

  test('an adapter is refused by name', () => {
    const entry = write(app, 'main.mjs', `import { createApp } from 'reasonlog/web'; createApp();`);
    expect(alone('main.mjs', bundle(entry)).stderr).toContain('TypeError: "reasonlog/web" needs Node');
  });
});

describe('a bundle for Node', () => {
  test('as an ES module needs no banner', () => {
    const { cwd, ...ended } = alone('main.mjs', bundle(`${app}/on-node.mjs`, { platform: 'node' }));
    expect(ended).toMatchObject({ status: 0, stdout: 'title: Blue\n', stderr: '' });
    expect(new TextDecoder('iso-8859-2').decode(fs.readFileSync(`${cwd}/a.log`))).toBe(
      'notice: 5 plików\nnotice: 1,000 2020-02-03    ż 1\nnotice: from pino\nwarning: captured\n',
    );
  });

  test('opens log4js with the banner that the manual gives', () => {
    const js = /--banner:js="(.*?)"/.exec(read(`${ROOT}/docs/runtimes.md`))![1];
    const code = `import { dispatchers, report } from 'reasonlog';
      const config = { appenders: { out: { type: 'stdout', layout: { type: 'messagePassThrough' } } }, categories: { default: { appenders: ['out'], level: 'all' } } };
      dispatchers.open('default', { type: 'log4js', config }); report.notice('through');`;
    const script = bundle(write(app, 'main.mjs', code), { platform: 'node', banner: { js } });
    expect(alone('main.mjs', script)).toMatchObject({ stdout: 'notice: through\n', stderr: '' });
  });

  test('by webpack finds its catalogs in each way that the manual shows', () => {
    const entry = write(app, 'main.mjs', `${LEXICONS} console.log(JSON.stringify(translations()));`);
    const script = webpack(entry, { target: 'node', optimization: { minimize: false } });
    expect(Object.keys(TRANSLATED)).not.toEqual([]);
    expect(JSON.parse(alone('main.js', script).stdout)).toEqual(TRANSLATED);
  });
});

test("under jest's jsdom environment, which asks for the browser's package, a program still opens files", () => {
  const code = `const core = require('reasonlog/core'), { capture, dispatchers, report } = require('reasonlog');
    test('writes', async () => {
      dispatchers.open('default', { type: 'file', to: 'jsdom.log', time: false });
      await core.report.scope({ context: { id: 1 } }, async () => { await null; report.notice(typeof document); });
      capture()();
      await dispatchers.close();
    });`;
  write(app, 'page.test.js', code);
  sh(app, process.execPath, `${ROOT}/node_modules/jest/bin/jest.js`, `--env=${TOOLS}/jest-environment-jsdom`);
  expect(read(`${app}/jsdom.log`)).toBe('notice: object id=1\n');
});

import fs from 'node:fs';
import { conforming } from './conformance';
import { application, bundle, inChromium, sh, TOOLS, viteBundle, write } from './support';

jest.setTimeout(300_000);

const ENDED = 'warning: conformance has ended';
const CONFORM = `import { conform } from './conformance.mjs';`;

/** The binary in the package for this machine, of those that npm has put under `scope`. */
function binary(scope: string, path: string) {
  const folders = fs.readdirSync(`${TOOLS}/${scope}`).sort();
  return `${TOOLS}/${scope}/${folders[0]}/${path}`;
}

let app = '';
beforeAll(() => void (app = application()));

describe.each([
  ['Node 20', () => [`${TOOLS}/node20-${process.arch}/bin/node`]],
  ['Node 22', () => [`${TOOLS}/node22-${process.arch}/bin/node`]],
  ['Node 24', () => [`${TOOLS}/node24-${process.arch}/bin/node`]],
  ['Bun', () => [binary('@oven', 'bin/bun'), '--no-install']],
  ['Deno', () => [binary('@deno', 'deno'), 'run', '--allow-all', '--cached-only']],
])('%s', (_, command) => {
  const run = (code: string) => sh(app, ...([...command(), write(app, 'main.mjs', code)] as [string]));

  test('conforms', () => {
    const { stdout, stderr } = run(`${CONFORM} console.log(JSON.stringify(await conform()));`);
    expect(JSON.parse(stdout)).toEqual(conforming({ hasNode: true, followsAsync: true }));
    expect(stderr).toBe(`${ENDED}\n`);
  });

  test("reads a catalog and writes a file, with the caller's place and none of our frames", () => {
    run(`import { dispatchers, textdomain } from 'reasonlog';
      const { report, __p } = textdomain('shop', { lexicon: 'messages' });
      dispatchers.open('default', { type: 'file', to: 'a.log', replace: true, format: 'json', locale: 'pl', mode: 'DEBUG' });
      report.scope({}, () => { report.alert(__p('door', 'open')); });`);
    const { msg, location, stack } = JSON.parse(fs.readFileSync(`${app}/a.log`, 'utf8'));
    expect([msg, location.file, location.line]).toEqual(['otwarte', `${app}/main.mjs`, 4]);
    expect(new Set(stack.map((frame: any) => frame.file))).toEqual(new Set([location.file]));
  });

  test('has the parts that load on first use', () => {
    fs.rmSync(`${app}/a.log`, { force: true });
    expect(run(`import './on-node.mjs';`)).toEqual({ stdout: 'title: Blue\n', stderr: '' });
    expect(fs.readFileSync(`${app}/a.log`, 'latin1')).toMatch(/^notice: 5 plików\n[^]*warning: captured\n$/);
  });
});

test('Deno needs no permission for the console', () => {
  const code = `import { dispatchers, report } from 'reasonlog';
    dispatchers.open('default', { type: 'console', format: 'json' });
    report.notice('allowed');`;
  const flags = ['run', '--no-prompt', '--cached-only'];
  const { stderr } = sh(app, binary('@deno', 'deno'), ...flags, write(app, 'main.mjs', code));
  expect(JSON.parse(stderr)).toMatchObject({ msg: 'allowed', hostname: '' });
});

test.each([
  ['2025-01-01', []],
  ['2025-01-01', ['nodejs_compat']],
  ['2026-01-01', ['nodejs_compat']],
])('workerd as of %s conforms, with the flags %j', (date, flags) => {
  const worker = `${CONFORM} export default { test: async () => console.log('seen', JSON.stringify(await conform())) };`;
  const conditions = ['workerd', 'worker'];
  write(
    app,
    'worker.js',
    bundle(write(app, 'main.mjs', worker), { platform: 'neutral', mainFields: ['main'], conditions }),
  );
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")],
      compatibilityDate = "${date}", compatibilityFlags = ${JSON.stringify(flags)}))]);`;
  const { stdout, stderr } = sh(
    app,
    binary('@cloudflare', 'bin/workerd'),
    'test',
    write(app, 'w.capnp', config),
  );
  expect(JSON.parse(/^seen (.*)/m.exec(stdout)![1])).toEqual(
    conforming({ hasNode: false, followsAsync: flags.length > 0 }),
  );
  expect(stdout + stderr).toContain(`${ENDED}\n`);
});

test.each([
  ['esbuild', bundle],
  ['Vite', viteBundle],
])('Chromium conforms, bundled by %s', (_, build) => {
  const script = build(
    write(app, 'main.mjs', `${CONFORM} conform().then((seen) => (globalThis.result = seen));`),
  );
  expect(inChromium({ script })).toEqual({
    result: conforming({ hasNode: false, followsAsync: false }),
    calls: [['warning', ENDED]],
  });
});

test("a browser's console gets each report at its own level, and the cause as an object", () => {
  const code = `import { dispatchers, report } from 'reasonlog';
    dispatchers.open('default', { type: 'console', accept: 'ALL' });
    for (const reason of ['trace', 'info', 'notice', 'mistake', 'error']) report.log(reason, 'a', undefined, { isFatal: false });
    report.warning('100%c', new Error('why'));
    globalThis.result = true;`;
  expect(inChromium({ script: bundle(write(app, 'main.mjs', code)) }).calls).toEqual([
    ['debug', 'trace: a'],
    ['info', 'info: a'],
    ['info', 'notice: a'],
    ['warning', 'mistake: a'],
    ['error', 'error: a'],
    ['warning', '%s', 'warning: 100%c; why', { error: 'why' }],
  ]);
});

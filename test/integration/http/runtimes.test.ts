import fs from 'node:fs';
import { launch, ROOT, scratch, until } from '../../support/helpers';
import { freePort } from '../../support/servers';
import { sh, TOOLS } from '../package/support';
import { bundled, collector } from './support';

jest.setTimeout(120_000);

describe('in Chromium', () => {
  /** Runs `work` in a page, leaves it in that way, and waits for this many records. */
  async function visit(work: string, how: string, count: number, statuses: number[] = []) {
    const code = `import { dispatchers, report } from 'reasonlog';
      dispatchers.open('default', { type: 'http', url: '/logs' });
      globalThis.work = () => { ${work} };`;
    // Where the page is left, only that can have sent anything.
    const noBatchTimer = `const { setTimeout: set } = globalThis;
      globalThis.setTimeout = (task, ms) => set(task, ms === 500 ? 600000 : ms);`;
    const server = await collector(statuses, (how === 'stay' ? '' : noBatchTimer) + bundled(code, 'browser'));
    const chromium = sh(ROOT, 'sh', '-c', 'command -v chromium').stdout.trim();
    const { child, ended } = launch(process.execPath, [`${__dirname}/leave.mjs`, chromium, server.url, how]);
    await until(() => server.messages().length >= count, 60_000).finally(() => child.stdin.end());
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
    return server;
  }

  test('a report leaves by itself, compressed, and through a retry', async () => {
    const { posts, messages } = await visit(`report.alert('één')`, 'stay', 1, [503]);
    expect(messages()).toEqual(['één']);
    expect(posts[0].encoding).toBe('gzip');
  });

  test.each(['navigate', 'close'])(
    'what waits is sent on %s, and what the last listener reports',
    async (how) => {
      const work = `for (let n = 0; n < 100; n++) report.notice('{n}', { n });
      addEventListener('pagehide', () => report.notice('bye'));`;
      const { messages } = await visit(work, how, 101);
      expect(messages().sort()).toEqual([...Array(100).keys(), 'bye'].map(String).sort());
    },
  );
});

test('in workerd, waitUntil delivers the reports of each request, and of those that forgot it', async () => {
  const { url, port: collectorPort, messages } = await collector([503]);
  const port = await freePort();
  const worker = `import { dispatchers, report } from 'reasonlog';
    dispatchers.open('default', { type: 'http', url: '${url}' });
    report.notice('loaded');
    export default {
      fetch(request, env, context) {
        const { pathname } = new URL(request.url);
        report.notice('{pathname}', { pathname });
        if (pathname !== '/forgets') context.waitUntil(dispatchers.flush());
        return new Response();
      },
    };`;
  const folder = scratch({
    'worker.js': bundled(worker, 'workerd'),
    'w.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (modules = [(name = "worker.js", esModule = embed "worker.js")],
            compatibilityDate = "2025-01-01", globalOutbound = "collector")),
          (name = "collector", external = (address = "127.0.0.1:${collectorPort}", http = ())),
        ],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
  });
  const [name] = fs.readdirSync(`${TOOLS}/@cloudflare`);
  const { output } = launch(`${TOOLS}/@cloudflare/${name}/bin/workerd`, ['serve', `${folder}/w.capnp`]);
  const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`);

  await until(() => get('/first').catch(() => undefined));
  await until(() => messages().length === 2);
  await get('/forgets');
  const together = Array.from({ length: 20 }, (_, n) => `/${n}`);
  await Promise.all(together.map(get));
  await until(() => messages().length >= 23);
  expect(messages().sort()).toEqual(['loaded', '/first', '/forgets', ...together].sort());
  expect(output.stdout + output.stderr).not.toMatch(/warning|error|exception/i);
});

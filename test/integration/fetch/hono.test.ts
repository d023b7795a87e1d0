// The manual's application for Hono, in each runtime.
import fs from 'node:fs';
import { launch, until } from '../../support/helpers';
import { freePort } from '../../support/servers';
import { HTML, visitor } from '../../support/web';
import { blockOf } from '../../support/web-recipes';
import { application, bundle, QUIET, TOOLS, write } from '../package/support';

const ROUTES = `
  import { HTTPException } from 'hono/http-exception';
  import { defineErrors, report } from 'reasonlog';
  const errors = defineErrors({ NO_CD: { message: 'no CD {id}', httpStatus: 404 } });
  const later = (handler) => async (c) => new Promise((resolve) => setTimeout(resolve, 1)).then(() => handler(c));
  app.post('/save', later((c) => [report.success('Saved'), Response.redirect(new URL('/', c.req.url), 303)][1]));
  app.get('/cd/:id', later((c) => report.error(errors.NO_CD({ id: c.req.param('id') }))));
  app.get('/bug', later(() => { throw new Error('hunter2'); }));
  app.get('/file', (c) => [c.header('content-length', '5'), c.header('content-encoding', 'gzip'), report.error('no file')]);
  app.get('/tea', () => { throw new HTTPException(418, { message: 'tea' }); });`;

/** The binary in the package for this machine, of those that npm has put under `scope`. */
function binary(scope: string, path: string) {
  return `${TOOLS}/${scope}/${fs.readdirSync(`${TOOLS}/${scope}`).sort()[0]}/${path}`;
}

let folder = '';
beforeAll(() => {
  folder = application();
  for (const name of ['hono', '@hono'])
    fs.cpSync(`${__dirname}/node_modules/${name}`, `${folder}/node_modules/${name}`, { recursive: true });
  write(folder, 'app.mjs', blockOf('docs/web-frameworks.md', 'Hono') + ROUTES);
});

const program = (code: string) => write(folder, 'main.mjs', `import app from './app.mjs';\n${code}`);

const RUNTIMES: Record<string, (port: number) => string[]> = {
  Node: (port) => [
    process.execPath,
    program(
      `import { serve } from '@hono/node-server'; serve({ ...app, port: ${port}, hostname: '127.0.0.1' });`,
    ),
  ],
  Bun: (port) => [
    binary('@oven', 'bin/bun'),
    '--no-install',
    program(`Bun.serve({ ...app, port: ${port}, hostname: '127.0.0.1' });`),
  ],
  Deno: (port) => [
    binary('@deno', 'deno'),
    ...['run', '--allow-all', '--cached-only'],
    program(`Deno.serve({ port: ${port}, hostname: '127.0.0.1' }, app.fetch);`),
  ],
  workerd(port) {
    const main = program('export default app;');
    write(
      folder,
      'worker.js',
      bundle(main, { platform: 'neutral', mainFields: ['main'], conditions: ['workerd', 'worker'] }),
    );
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "2025-01-01", compatibilityFlags = ["nodejs_compat"]))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`;
    return [binary('@cloudflare', 'bin/workerd'), 'serve', write(folder, 'w.capnp', config)];
  },
};

test.each(Object.keys(RUNTIMES))('Hono on %s has messages, languages and error answers', async (runtime) => {
  const port = await freePort();
  const [command, ...args] = RUNTIMES[runtime](port);
  const { child, output } = launch(command, args, { cwd: folder, env: QUIET });
  const ask = visitor(port, { 'accept-language': 'de' });
  const texts = async () => (await ask('/')).json.map(({ text }: any) => text);
  await until(() => child.exitCode !== null || ask('/').then(Boolean, () => false));
  expect(child.exitCode === null ? '' : output.stderr).toBe('');

  expect((await ask('/save', { method: 'POST' })).status).toBe(303);
  expect((await ask('/bug', { headers: HTML })).headers.location).toBe('/');
  expect(await texts()).toEqual(['Saved', 'Ein unerwarteter Fehler ist aufgetreten']);
  expect(await texts()).toEqual([]);
  expect(await ask('/cd/7')).toMatchObject({ status: 404, json: { code: 'NO_CD', detail: 'no CD 7' } });
  const file = await ask('/file');
  expect(file.json.detail).toBe('no file');
  expect(file.headers['content-encoding']).toBeUndefined();
  expect(await ask('/tea')).toMatchObject({ status: 418, text: 'tea' });
  await until(() => (output.stdout + output.stderr).includes('no CD 7'));
  expect((output.stdout + output.stderr).match(/^panic: .*/gm)).toEqual([
    expect.stringMatching(/hunter2.*requestId=/),
  ]);
});

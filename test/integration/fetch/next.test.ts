import fs from 'node:fs';
import { launch, until } from '../../support/helpers';
import { visitor } from '../../support/web';
import { blockOf } from '../../support/web-recipes';
import { application, QUIET, sh, TOOLS, write } from '../package/support';

jest.setTimeout(300_000);

const NEXT = `${TOOLS}/next/dist/bin/next`;
// Beside Next's own folder, since Turbopack follows no link that leads out of its root.
const app = `${TOOLS}/../tmp-fetch`;
const remove = () => fs.rmSync(app, { recursive: true, force: true });
afterAll(remove);

const IMPORTS = `import { cookies } from 'next/headers';
  import { notFound, redirect } from 'next/navigation';
  import { report } from 'reasonlog';
  import { current, wrap } from '../wrapper.js';`;
const ROUTES = {
  read: `export const GET = wrap(async () => Response.json((await current().messages()).map(({ text }) => text)));`,
  login: `export const GET = wrap(async () => {
    (await cookies()).set('user', 'ada');
    report.success('Welcome');
    redirect('/read');
  });`,
  none: `export const GET = wrap(async () => notFound());`,
  '[id]': `export const GET = wrap(async (request, { params }) => report.error('no CD {id}', await params));`,
  edge: `export const runtime = 'edge';
    export const GET = wrap(async (request) => {
      await null;
      if (!request.nextUrl.search) return Response.json((await current().messages()).map(({ text }) => text));
      report.success('At the edge');
      return Response.redirect(new URL('/edge', request.url));
    });`,
};

test("Next's route handlers have messages and error answers, and can still redirect", async () => {
  remove();
  application(app);
  fs.copyFileSync(`${__dirname}/../package/next/next.config.mjs`, `${app}/next.config.mjs`);
  write(app, 'app/wrapper.js', blockOf('docs/web-frameworks.md', 'Next'));
  write(app, 'app/save/route.js', blockOf('docs/web-frameworks.md', 'A route handler'));
  for (const [path, code] of Object.entries(ROUTES))
    write(app, `app/${path}/route.js`, `${IMPORTS}\n${code}`);
  sh(app, process.execPath, NEXT, 'build');
  const { output } = launch(process.execPath, [NEXT, 'start', '-H', '127.0.0.1', '-p', '0'], {
    cwd: app,
    env: QUIET,
  });
  await until(() => output.stdout.includes('Ready'), 60_000);
  const jar = new Map<string, string>();
  const ask = visitor(Number(/127\.0\.0\.1:(\d+)/.exec(output.stdout)![1]), {}, jar);

  // The first redirect has to carry our cookie. The second is thrown on to Next.
  expect(await ask('/login')).toMatchObject({ status: 307, headers: { location: '/read' } });
  expect(jar.get('user')).toBe('user=ada');
  expect(await ask('/save', { method: 'POST' })).toMatchObject({ status: 307, headers: { location: '/' } });
  expect((await ask('/read')).json).toEqual(['Welcome', 'Saved']);
  expect((await ask('/read')).json).toEqual([]);
  expect((await ask('/none')).status).toBe(404);
  expect(await ask('/7')).toMatchObject({ status: 400, json: { detail: 'no CD 7' } });
  expect((await ask('/edge?save')).status).toBe(302);
  expect((await ask('/edge')).json).toEqual(['At the edge']);
  expect(output.stderr).not.toMatch(/panic|Node\.js API/i);
});

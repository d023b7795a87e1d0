import fs from 'node:fs';
import { launch, until } from '../../support/helpers';
import { conforming } from './conformance';
import { LEXICONS, TRANSLATED } from './lexicons';
import { application, inChromium, QUIET, sh, TOOLS, write } from './support';

jest.setTimeout(900_000);

const NEXT = `${TOOLS}/next/dist/bin/next`;
// Not among the temporary files, since Turbopack follows no link that leads out of its root.
const app = `${__dirname}/tmp`;
const remove = () => fs.rmSync(app, { recursive: true, force: true });

beforeAll(() => {
  remove();
  fs.cpSync(`${__dirname}/next`, application(app), { recursive: true });
  write(app, 'lexicons.mjs', LEXICONS);
});
afterAll(remove);

test.each(['--turbopack', '--webpack'])(
  'next build %s gives a server route, an edge route and a client component that conform',
  async (bundler) => {
    const { stdout, stderr } = sh(app, process.execPath, NEXT, 'build', bundler);
    // A complaint starts with its file. webpack has one of log4js, which the manual mentions.
    const complaints = (stdout + stderr).match(/(?<=^|\n\n)\.\S*node_modules\S*/g) ?? [];
    expect(complaints.filter((file) => !/\/(log4js|debug)\//.test(file))).toEqual([]);

    const { output } = launch(process.execPath, [NEXT, 'start', '-H', '127.0.0.1', '-p', '0'], {
      cwd: app,
      env: QUIET,
    });
    await until(() => output.stdout.includes('Ready'), 60_000);
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(output.stdout)![0];
    const get = (path: string) => fetch(url + path, { redirect: 'manual' });
    const json = async (path: string) => JSON.parse(await (await get(path)).text());

    expect(await json('/server')).toEqual(conforming({ hasNode: true, followsAsync: true }));
    expect(await json('/edge')).toEqual(conforming({ hasNode: false, followsAsync: true }));
    expect(await json('/catalog')).toEqual(TRANSLATED);
    expect(await (await get('/')).text()).toContain('<p>1.0 is too few</p>');

    const moved = await get('/moved');
    expect([moved.status, moved.headers.get('location')]).toEqual([307, '/there']);
    await until(() => output.stderr.split('conformance has ended').length === 3);
    expect(output.stderr).not.toMatch(/panic|Node\.js API/i);

    expect(inChromium({ url }).result).toEqual(conforming({ hasNode: false, followsAsync: false }));
  },
);

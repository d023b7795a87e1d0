import http from 'node:http';
import { report } from '../../../src/index';
import { collect, later, scratch, sleep } from '../../support/helpers';
import { listen } from '../../support/servers';
import { HTML, visitor } from '../../support/web';
import { blockOf, runRecipe } from '../../support/web-recipes';

const PAGE = 'docs/web-frameworks.md';
const browse = async (listener: http.RequestListener) =>
  visitor((await listen(http.createServer(listener))).port);
const texts = ({ json }: any) => json.map(({ text }: any) => text);

describe.each(['express4', 'express'])('in %s', (express) => {
  const appOf = (heading: string) =>
    runRecipe(PAGE, heading, (name) => require(name === 'express' ? express : name)).app;

  test('views show the messages of an earlier request and of their own', async () => {
    const views = scratch({ 'form.ejs': blockOf(PAGE, 'Express views', 'html') });
    const ask = await browse(appOf('Express views').set('views', views));
    const post = (body: string) =>
      ask('/', { body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });
    expect((await post('title=')).text).toContain('alert-danger">Please enter a title<');
    await post('title=<b>');
    const { text, headers } = await ask('/', { headers: { 'accept-language': 'de' } });
    expect(text).toMatch(/lang="de">New CD<[^]*alert-success">&lt;b&gt; was saved</);
    expect(headers).toMatchObject({ vary: 'Accept-Language', 'cache-control': 'no-store' });
    expect((await ask('/')).text).not.toContain('alert');
  });

  test('a view that is rendered second has the messages too', async () => {
    const views = scratch({ 'form.ejs': blockOf(PAGE, 'Express views', 'html'), 'mail.ejs': '' });
    const app = appOf('Express views').set('views', views);
    app.get('/two', (_: unknown, res: any) => {
      report.success('Sent');
      res.render('mail', () => res.render('form'));
    });
    expect((await (await browse(app))('/two')).text.match(/Sent/g)).toEqual(['Sent']);
  });

  test('with express-session, messages outlast the login and the logout', async () => {
    process.env.SESSION_SECRET = 'a secret';
    later(() => delete process.env.SESSION_SECRET);
    const ask = await browse(appOf('express-session with a logout'));
    const post = (path: string) => ask(path, { method: 'POST' });
    await post('/login');
    expect(texts(await ask('/'))).toEqual(['Welcome']);
    await post('/login');
    await post('/logout');
    expect(texts(await ask('/'))).toEqual(['Welcome', 'Logged out']);
    expect(texts(await ask('/'))).toEqual([]);
  });
});

describe('in Koa', () => {
  const ROUTES: Record<string, (ctx: any) => unknown> = {
    '/': async (ctx) => (ctx.body = await ctx.req.reasonlog.messages()),
    '/save': (ctx) => [report.success('Saved'), ctx.redirect('/')],
    '/user': () => report.error('no title'),
    '/bug': () => JSON.parse('{'),
    '/denied': (ctx) => ctx.throw(403, 'members only'),
  };

  function serve() {
    const { app } = runRecipe(PAGE, 'Koa', require);
    return browse(app.use((ctx: any) => sleep(1).then(() => ROUTES[ctx.path]?.(ctx))).callback());
  }

  test.each([
    ['/user', 400, 'no title'],
    ['/bug', 500, 'An unexpected error has occurred'],
    ['/denied', 403, 'members only'],
  ])('%s is answered with %d, and logged once', async (path, status, detail) => {
    const seen = collect({ accept: 'ALL' });
    expect(await (await serve())(path)).toMatchObject({ status, json: { detail } });
    expect(seen.entries).toHaveLength(1);
  });

  test("a path without a route keeps Koa's 404", async () => {
    expect(await (await serve())('/none')).toMatchObject({ status: 404, text: 'Not Found' });
  });

  test('a browser sees messages and errors on the next page', async () => {
    const ask = await serve();
    await ask('/save');
    expect((await ask('/user', { headers: HTML })).headers.location).toBe('/');
    expect(texts(await ask('/'))).toEqual(['Saved', 'no title']);
  });
});

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createMiddleware } from '../../../adapters/express/index';
import { createApp } from '../../../adapters/web/index';
import { report } from '../../../src/index';
import { collect, later, read, scratch, until } from '../../support/helpers';
import { listen } from '../../support/servers';
import { HTML, visitor } from '../../support/web';

function application() {
  const app = createApp();
  app.get('/', async (c) => (await c.messages()).map((message) => message.text));
  app.post('/say', { params: { year: 'Int' }, limits: { body: 50 } }, (c) => {
    report.notice('saved {year}', c.params);
    return c.redirect('/');
  });
  app.get('/empty', () => report.notice('empty')).get('/blob', () => new Blob(['bytes']));
  app.get('/bug', () => JSON.parse('{'));
  app.get('/broken', (c) => [c.res.write('start'), JSON.parse('{')]);
  app.get('/endless', (c) =>
    pipeline(new PassThrough().end('start').pipe(new PassThrough(), { end: false }), c.res),
  );
  return app;
}

test('on node:https the cookie is Secure', async () => {
  const folder = scratch();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=localhost';
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  const [key, cert] = [read(`${folder}/key`), read(`${folder}/cert`)];
  const { port } = await listen(https.createServer({ key, cert }, application().handler));
  const options = {
    host: '127.0.0.1',
    servername: 'localhost',
    port,
    path: '/empty',
    ca: cert,
    agent: false,
  };
  const [response] = await once(https.get(options), 'response');
  expect(response.resume().headers['set-cookie']).toEqual([expect.stringContaining('; Secure')]);
});

describe('on node:http2', () => {
  async function connect() {
    const session = http2.connect((await listen(http2.createServer(application().handler))).url);
    later(() => session.destroy());
    const open = (path: string, method = 'GET', headers = {}) =>
      session.request({ ':path': path, ':method': method, ...headers });
    async function ask(path: string, method = 'GET', headers = {}, body?: string) {
      const stream = open(path, method, headers);
      if (body) stream.end(body);
      const [answer] = await once(stream, 'response');
      return {
        status: answer[':status'],
        cookie: answer['set-cookie']?.[0].split(';')[0],
        text: await text(stream),
      };
    }
    return { open, ask };
  }

  test('a body without a length is read, and messages reach the next page', async () => {
    const { ask } = await connect();
    const { status, cookie } = await ask('/say', 'POST', {}, '{"year":1959}');
    expect([status, (await ask('/', 'GET', { cookie })).text]).toEqual([303, '["saved 1959"]']);
    expect(await ask('/empty')).toMatchObject({ status: 204, cookie: expect.stringMatching(/^reasonlog/) });
  });

  test('streams, HEAD and errors are answered, without a warning', async () => {
    const warn = jest.spyOn(process, 'emitWarning');
    const { ask } = await connect();
    const answers = [
      await ask('/blob'),
      await ask('/blob', 'HEAD'),
      await ask('/bug'),
      await ask('/say', 'POST', {}, 'x'.repeat(99)),
    ];
    expect([answers.map(({ status }) => status), answers[0].text, warn.mock.calls]).toEqual([
      [200, 200, 500, 413],
      'bytes',
      [],
    ]);
    await expect(ask('/broken')).rejects.toThrow();
  });

  test('a client that leaves is no error, and half a body is no body', async () => {
    const seen = collect({ accept: 'INFO-' });
    const { open, ask } = await connect();
    const download = open('/endless');
    await once(download, 'response');
    download.close(http2.constants.NGHTTP2_CANCEL);
    const upload = open('/say', 'POST').on('error', () => {});
    upload.write('{"year":1}');
    await ask('/');
    upload.destroy(new Error('gone'));
    await until(() => seen.reasons.length === 2);
    expect(seen.reasons).toEqual(['INFO', 'INFO']);
  });
});

describe.each(['express4', 'express'])('mounted in %s', (name) => {
  test('it takes the body that was parsed, reads one that was not, and passes on the rest', async () => {
    const express = require(name);
    const host = express().use(express.json(), express.urlencoded({ extended: false }));
    host.use('/shop', application().handler).use((_: any, res: any) => res.send('host'));
    const ask = visitor((await listen(http.createServer(host))).port);
    const post = (type: string, body: string) =>
      ask('/shop/say', { body, headers: { 'content-type': type } });
    await post('application/json', '{"year":1}');
    await post('application/x-www-form-urlencoded', 'year=2&year=9');
    await post('application/yaml', 'year: 3');
    expect((await post('application/json', `{"year":4${' '.repeat(50)}}`)).status).toBe(413);
    expect([(await ask('/shop/')).json, (await ask('/shop/none')).text]).toEqual([
      ['saved 1', 'saved 2', 'saved 3'],
      'host',
    ]);
  });

  test('it knows its own page under the mount path, and keeps the context of the middleware before it', async () => {
    const seen = collect();
    const app = createApp({ forwardUrl: '/shop/' });
    app.get('/', () => JSON.parse('{'));
    const user = (_: any, __: any, next: any) => report.scope({ context: { user: 'ada' } }, next);
    const host = require(name)().use(createMiddleware().scope, user).use('/shop', app.handler);
    const { status } = await visitor((await listen(http.createServer(host))).port, HTML)('/shop/');
    expect([status, seen.entries[0].context.user]).toEqual([500, 'ada']);
  });
});

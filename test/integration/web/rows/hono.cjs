const { AsyncLocalStorage } = require('node:async_hooks');
const { basicAuth } = require('hono/basic-auth');
const { bodyLimit } = require('hono/body-limit');
const { compress } = require('hono/compress');
const { deleteCookie, setCookie } = require('hono/cookie');
const { cors } = require('hono/cors');
const { etag } = require('hono/etag');
const { HTTPException } = require('hono/http-exception');
const { secureHeaders } = require('hono/secure-headers');
const { stream, streamSSE } = require('hono/streaming');

const ORIGIN = { origin: 'http://shop.example' };
const CONSTANT = new Response(null, { status: 204, headers: { 'set-cookie': 'a=1' } });
const storage = new AsyncLocalStorage();

const page = (c) => c.html('word '.repeat(1000));
const crash = () => JSON.parse('hunter2');
const secret = (ran) => (c) => [ran('secret'), c.text('secret')][1];
const answers = (name, status, handler, more) => ({
  name,
  hono: (app, ran) => app.all('/', (c) => handler(c, ran)),
  status: [status],
  ...more,
});
const behind = (name, middleware, more) => ({
  name,
  hono: (app) => app.use(middleware).get('/', page).get('/crash', crash),
  ask: [{}, { path: '/crash' }],
  status: [200, 500],
  fails: true,
  ...more,
});

module.exports = [
  answers('JSON, to GET and to HEAD', 200, (c) => c.json({ title: 'Süß' }), {
    ask: [{}, { method: 'HEAD' }],
    status: [200, 200],
  }),
  answers('one Response for all requests', 204, () => CONSTANT, { ask: [{}, {}], status: [204, 204] }),
  answers('a Response with frozen headers', 307, () => Response.redirect('http://shop.example/', 307)),
  answers('a Response from fetch()', 200, () => fetch('data:text/plain,fetched')),
  answers('a cookie is set, and one cleared', 302, (c) => {
    setCookie(c, 'a', '1');
    deleteCookie(c, 'b');
    return c.redirect('/');
  }),
  answers("the server's own arguments", 200, (c) => c.text(c.env.incoming.httpVersion)),
  answers('a body is read', 200, async (c) => c.json(await c.req.json()), { ask: [{ body: '{"a":1}' }] }),
  answers('a body is sent back as it comes', 200, (c) => c.body(c.req.raw.body), {
    ask: [{ body: 'x'.repeat(200_000) }],
  }),
  answers('events', 200, (c) => streamSSE(c, (events) => events.writeSSE({ data: '1' }))),
  answers(
    'the client leaves a download',
    'left',
    (c, ran) =>
      stream(c, async (out) => {
        const left = new Promise((resolve) => out.onAbort(resolve));
        await out.write('start');
        ran(await left.then(() => 'closed'));
      }),
    { ask: [{ leaves: true }], ran: ['closed'] },
  ),
  answers('an HTTPException', 418, () => Promise.reject(new HTTPException(418, { message: 'tea' }))),
  answers(
    'an error with the status of another server',
    500,
    () => Promise.reject(Object.assign(new Error('hunter2'), { status: 409 })),
    { fails: true },
  ),
  answers(
    'an error after a cookie and a header were set',
    500,
    (c) => [setCookie(c, 'a', '1'), c.header('x-own', '1'), crash()],
    { fails: true },
  ),
  { name: 'a path without a route', hono: (app) => app.get('/other', page), status: [404] },
  {
    name: 'credentials in a header',
    hono: (app, ran) => app.get('/', basicAuth({ username: 'ada', password: 'right' }), secret(ran)),
    status: [401],
    ran: [],
  },
  {
    name: 'a body that is too large',
    hono: (app, ran) => app.post('/', bodyLimit({ maxSize: 5 }), secret(ran)),
    ask: [{ body: 'too large' }],
    status: [413],
    ran: [],
  },
  {
    name: "the application's own async context reaches its handler",
    hono: (app) => app.use((c, next) => storage.run('own', next)).get('/', (c) => c.text(storage.getStore())),
    status: [200],
  },
  behind('security headers', secureHeaders()),
  behind('compression', compress(), { ask: [{ headers: { 'accept-encoding': 'gzip' } }], status: [200] }),
  behind('an entity tag', etag(), { ask: [{}, { headers: { 'if-none-match': '*' } }], status: [200, 304] }),
  behind('CORS: a preflight, a request and an error', cors({ origin: (origin) => origin }), {
    ask: [
      { method: 'OPTIONS', headers: { ...ORIGIN, 'access-control-request-method': 'PUT' } },
      { headers: ORIGIN },
      { path: '/crash', headers: ORIGIN },
    ],
    status: [204, 200, 500],
  }),
];

import assert from 'node:assert';
import { once } from 'node:events';
import http from 'node:http';
import { failure } from './failure.mjs';

const headersWith = (secret) => ({ authorization: `Bearer ${secret}`, cookie: `session=${secret}` });
const REFUSED = 'ECONNREFUSED';

async function serve(handler) {
  const server = http.createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `127.0.0.1:${server.address().port}`;
}

const busyShop = (secret) =>
  serve((req, res) => {
    if (req.url === '/slow') return;
    res.writeHead(503, { 'content-type': 'application/json', 'set-cookie': `session=${secret}` });
    res.end('{"problem":"sold out"}');
  });

export async function axios(log, { secret, closedPort }) {
  const { default: axios } = await import('axios');
  const host = await busyShop(secret);
  const client = axios.create({ baseURL: `http://${host}`, headers: headersWith(secret), proxy: false });
  const error = await failure(client.post('/orders', { cd: 7 }));
  log('error', error, '503', '/orders');
  log('response', error.response, '503', '/orders', 'sold out');
  log('request', error.request, 'POST', '/orders');
  log('config', error.config, '/orders');
  log('client', client);
  log('timeout', await failure(client.get('/slow', { timeout: 20 })), 'timeout', '/slow');
  const auth = { username: 'ada', password: secret };
  const denied = await failure(
    client.get('/orders', { auth, httpAgent: new http.Agent({ keepAlive: true }) }),
  );
  log('error with auth', denied, '503', '/orders');
  log('response with auth', denied.response, '503', '/orders');
  const proxy = { protocol: 'http', host: '127.0.0.1', port: closedPort, auth };
  log('error with a proxy', await failure(client.get('/orders', { proxy })), REFUSED, '/orders');
  const refused = await failure(client.get(`http://ada:${secret}@127.0.0.1:${closedPort}/orders`));
  log('refused', refused, REFUSED, '/orders');
  log('refused request', refused.request);
  const streamed = await failure(client.get('/orders', { responseType: 'stream' }));
  log('streamed response', streamed.response, '503');
  log(
    'error with a large body',
    await failure(client.post('/orders', { notes: 'x'.repeat(50_000) })),
    '503',
    '/orders',
  );
}

export async function got(log, { secret, closedPort }) {
  const { default: got } = await import('got');
  const host = await busyShop(secret);
  const client = got.extend({ headers: headersWith(secret), retry: { limit: 0 } });
  const error = await failure(client.post(`http://${host}/orders`, { json: { cd: 7 } }));
  log('error', error, '503', '/orders');
  log('response', error.response, '503', '/orders');
  log('request', error.request, 'POST', '/orders');
  log('options', error.options, '/orders');
  log('client', client);
  const auth = { username: 'ada', password: secret };
  log('error with auth', await failure(client(`http://${host}/orders`, auth)), '503', '/orders');
  log(
    'timeout',
    await failure(client(`http://${host}/slow`, { timeout: { request: 20 } })),
    'Timeout',
    '/slow',
  );
  log('refused', await failure(client(`http://127.0.0.1:${closedPort}/orders`, auth)), REFUSED, '/orders');
}

export async function undici(log, { secret, closedPort }) {
  const undici = await import('undici');
  const origin = `http://${await busyShop(secret)}`;
  const headers = headersWith(secret);
  for (const [owner, { fetch, Request }] of Object.entries({ Node: globalThis, undici })) {
    const request = new Request(`${origin}/orders`, { method: 'POST', headers, body: 'cd=7' });
    log(`${owner}'s request`, request, 'POST', '/orders');
    const response = await fetch(request);
    log(`${owner}'s response`, response, '503', '/orders');
    log(`${owner}'s headers`, response.headers, 'application/json');
    assert.deepEqual(await response.json(), { problem: 'sold out' });
    log(
      `${owner}'s refused fetch`,
      await failure(fetch(`http://127.0.0.1:${closedPort}`, { headers })),
      REFUSED,
    );
    log(
      `${owner}'s timeout`,
      await failure(fetch(`${origin}/slow`, { signal: AbortSignal.timeout(20) })),
      'timeout',
    );
  }
  const pool = new undici.Pool(origin);
  const order = { origin, path: '/orders', method: 'GET', headers };
  const response = await pool.request(order);
  log('response', response, '503');
  assert.deepEqual(await response.body.json(), { problem: 'sold out' });
  log('pool', pool, 'Pool');
  log('proxy agent', new undici.ProxyAgent({ uri: origin, token: `Bearer ${secret}` }), 'ProxyAgent');
  log(
    'error',
    await failure(pool.compose(undici.interceptors.responseError()).request(order)),
    'Response Error',
    '503',
  );
}

const visit = (host, secret, body) =>
  fetch(`http://${host}/orders/7?page=2`, {
    method: 'POST',
    headers: { ...headersWith(secret), 'content-type': 'application/json' },
    body,
  });

export async function express(log, { secret }) {
  const { default: express } = await import('express');
  const app = express().set('cookie secret', secret).use(express.json());
  const orders = express.Router().post('/:id', (req, res) => {
    res.status(409).cookie('session', secret);
    log('request', req, 'POST', '/orders/7?page=2', '127.0.0.1');
    log('response', res, '409');
    log('socket', req.socket, 'Socket');
    log('app', app);
    log(
      'error that carries both',
      Object.assign(new Error('sold out'), { req, res }),
      'sold out',
      '/orders/7',
      '409',
    );
    res.end();
  });
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its four parameters
  app.use('/orders', orders).use((error, _req, res, _next) => {
    log('error', error, 'JSON', '400');
    res.status(400).end();
  });
  const host = await serve(app);
  assert.equal((await visit(host, secret, '{"cd":7}')).status, 409);
  assert.equal((await visit(host, secret, '{"cd":')).status, 400);
}

export async function fastify(log, { secret }) {
  const { default: fastify } = await import('fastify');
  const app = fastify();
  app.post('/orders/:id', { schema: { body: { type: 'object', required: ['cd'] } } }, (request, reply) => {
    reply.code(409).header('set-cookie', `session=${secret}`);
    log('request', request, 'POST', '/orders/7?page=2', '127.0.0.1');
    log('raw request', request.raw, 'POST', '/orders/7');
    log('reply', reply, '409');
    reply.send();
  });
  app.setErrorHandler((error, _request, reply) => {
    log('error', error, 'required property', 'FST_ERR_VALIDATION');
    reply.code(400).send();
  });
  const { host } = new URL(await app.listen({ host: '127.0.0.1', port: 0 }));
  assert.equal((await visit(host, secret, '{"cd":7}')).status, 409);
  assert.equal((await visit(host, secret, '{}')).status, 400);
}

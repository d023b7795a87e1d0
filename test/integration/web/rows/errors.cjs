const fs = require('node:fs');
const { Readable } = require('node:stream');
const createError = require('http-errors');

const JSON_TYPE = { 'content-type': 'application/json' };
const failure = (members) => Object.assign(new Error('hunter2'), members);

/** A row whose handler throws what `make` gives. */
function throws(name, status, make) {
  const declare = (app) =>
    app.get('/', (request, reply) => {
      throw make(reply);
    });
  return { name, express: declare, fastify: declare, status: [status], fails: true };
}

const echo = (request, reply) => reply.send(request.body);

module.exports = [
  throws('a bug', 500, () => failure()),
  throws('an error with a status', 409, () => failure({ status: 409 })),
  throws('an error with a statusCode', 502, () => failure({ statusCode: 502 })),
  throws('an error whose status is that of no error', 500, () => failure({ status: 302 })),
  throws('an error after a status was set', 422, (reply) => reply.status(422) && failure()),
  throws('an error with headers', 503, () =>
    createError(503, { headers: { 'Retry-After': '7', 'Set-Cookie': 'a=1' } }),
  ),
  throws('an error after cookies and Vary were set', 500, (reply) => {
    reply.header('set-cookie', ['a=1', 'b=2']).header('vary', 'Origin').header('x-own', '1');
    return failure();
  }),
  {
    ...throws('an error with a status, for a browser', 401, () =>
      createError(401, { headers: { 'WWW-Authenticate': 'Basic' } }),
    ),
    ask: [{ headers: { accept: 'text/html' } }],
  },
  {
    name: 'a body that parses, one that does not, and one that is too large',
    express: (app, ran, express) => app.post('/', express.json({ limit: 20 }), echo),
    fastify: (app) => app.post('/', { bodyLimit: 20 }, echo),
    ask: ['{"a":1}', '{"a":', `"${'a'.repeat(30)}"`].map((body) => ({ body, headers: JSON_TYPE })),
    status: [200, 400, 413],
    fails: true,
  },
  {
    name: 'a path without a route',
    express: (app) => app.get('/other', echo),
    fastify: (app) =>
      app.get('/other', echo).setNotFoundHandler((request, reply) => reply.code(404).send('none')),
    status: [404],
  },
  {
    name: 'a stream fails before its first byte',
    express: (app) =>
      app.get('/', (req, res, next) => fs.createReadStream(`${__filename}.none`).on('error', next).pipe(res)),
    fastify: (app) => app.get('/', async () => fs.createReadStream(`${__filename}.none`)),
    status: [500],
    fails: true,
  },
  {
    name: 'a stream fails halfway',
    express: (app) => app.get('/', (req, res, next) => halfway().on('error', next).pipe(res)),
    fastify: (app) => app.get('/', async () => halfway()),
    status: ['cut'],
  },
  {
    name: 'what runs as the answer leaves fails',
    express: (app) => app.get('/', (req, res) => res.json({ toJSON: () => JSON.parse('hunter2') })),
    fastify: (app) => app.get('/', { onSend: () => Promise.reject(failure()) }, async () => 'ok'),
    status: [500],
    fails: true,
  },
  {
    name: 'the application has an error handler of its own',
    express: (app) =>
      app
        .get('/', (req, res, next) => next(failure()))
        .use((error, req, res, next) => (res.headersSent ? next(error) : res.status(418).send('own'))),
    fastify: (app) =>
      app
        .setErrorHandler((error, request, reply) => reply.code(418).send('own'))
        .get('/', () => Promise.reject(failure())),
    status: [418],
  },
];

function halfway() {
  const stream = new Readable({ read() {} });
  stream.push('start');
  return stream.once('resume', () => setTimeout(() => stream.destroy(failure()), 10));
}

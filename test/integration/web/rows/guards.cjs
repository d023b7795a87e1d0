const createError = require('http-errors');

const secret = (ran) => (request, reply) => {
  ran('secret');
  reply.send('secret');
};
const guarded = (hook, guard) => (app, ran) => app.get('/', { [hook]: guard }, secret(ran));
const replies401 = (req, res) => res.status(401).send('log in');

module.exports = [
  ...['onRequest', 'preValidation', 'preHandler'].map((hook) => ({
    name: `an async guard at ${hook} replies and does not return the reply`,
    express: (app, ran) => app.get('/', async (req, res) => replies401(req, res), secret(ran)),
    fastify: guarded(hook, async (request, reply) => void replies401(request, reply)),
    status: [401],
    ran: [],
  })),
  {
    name: 'a guard redirects',
    express: (app, ran) => app.get('/', (req, res) => res.redirect('/login'), secret(ran)),
    fastify: guarded('preHandler', async (request, reply) => void reply.redirect('/login')),
    status: [302],
    ran: [],
  },
  ...[403, 503].map((status) => ({
    name: `a guard sends a ${status} error`,
    express: (app, ran) => app.get('/', (req, res, next) => next(createError(status)), secret(ran)),
    fastify: guarded('preHandler', async (request, reply) => void reply.send(createError(status))),
    status: [status],
    ran: [],
    fails: true,
  })),
  {
    name: 'code asks whether the answer has gone',
    express: (app, ran) =>
      app.get('/', (req, res) => {
        res.send('first');
        ran(`${res.headersSent} ${res.writableEnded}`);
      }),
    fastify: (app, ran) =>
      app.get('/', (request, reply) => {
        reply.send('first');
        ran(`${reply.raw.headersSent} ${reply.sent}`);
      }),
    status: [200],
    ran: ['true true'],
  },
  {
    name: 'a second send follows a redirect',
    express: (app) =>
      app.get('/', (req, res) => [res.redirect('/'), res.send('a page that is longer than that')]),
    fastify: (app) => app.get('/', (request, reply) => void [reply.redirect('/'), reply.send('a page')]),
    status: [302],
  },
  {
    name: 'a response is ended twice',
    express: (app) => app.get('/', (req, res) => res.send('once').end()),
    fastify: (app) => app.get('/', (request, reply) => void reply.send('once').raw.end()),
    status: [200],
  },
  {
    name: 'an async handler sends, and then gives another value',
    express: (app) => app.get('/', async (req, res) => res.json({ a: 1 }) && 'more'),
    fastify: (app) => app.get('/', async (request, reply) => [reply.send({ a: 1 }), 'more'][1]),
    status: [200],
  },
  {
    name: 'a handler sends, and then throws',
    express: (app) => app.get('/', (req, res) => [res.send('done'), JSON.parse('{')]),
    fastify: (app) => app.get('/', async (request, reply) => [reply.send('done'), JSON.parse('{')]),
    status: [200],
  },
  {
    name: 'a header is set too late',
    express: (app, ran) => app.get('/', (req, res) => setLate(res.send('done'), ran)),
    fastify: (app, ran) => app.get('/', (request, reply) => setLate(reply.send('done').raw, ran)),
    status: [200],
    ran: ['ERR_HTTP_HEADERS_SENT'],
  },
  {
    name: 'a timeout answers before the handler does',
    express: (app, ran) =>
      app.get('/', (req, res) => {
        res.status(503).send('busy');
        setImmediate(() => ran(res.headersSent ? 'too late' : res.send('ready')));
      }),
    fastify: (app, ran) =>
      app.get('/', (request, reply) => {
        reply.code(503).send('busy');
        setImmediate(() => ran(reply.sent ? 'too late' : reply.send('ready')));
      }),
    status: [503],
    ran: ['too late'],
  },
];

function setLate(res, ran) {
  try {
    res.setHeader('x-late', '1');
  } catch (error) {
    ran(error.code);
  }
}

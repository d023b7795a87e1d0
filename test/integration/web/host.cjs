// Serves every row of the table under its own prefix: node host.cjs express4|express5|fastify|hono bare|queued|slow
const { setTimeout: sleep } = require('node:timers/promises');
const { dispatchers, report } = require('../../..');
const { memoryStore } = require('../../../dist/web.js');
const rows = require('./table.cjs');

const [framework, mode] = process.argv.slice(2);
const isBare = mode === 'bare';
/** The handlers that ran, by row. */
const ran = rows.map(() => []);
const marker = (index) => (name) => void ran[index].push(name);
const messagesOf = async ({ reasonlog }) => (await reasonlog.messages()).map(({ text }) => text);
const announce = (server) => console.log(server.address().port);

function options() {
  const store = memoryStore();
  const slow = (method) => (id, items) => sleep(100).then(() => store[method](id, items));
  return mode === 'slow' ? { store: { append: slow('append'), take: slow('take') } } : {};
}

function serveExpress(express) {
  const app = express().set('env', 'test');
  const { scope, errors } = require('../../../dist/express.js').createMiddleware(options());
  if (!isBare) app.use(scope);
  app.get('/ran', (req, res) => res.json(ran));
  app.get('/messages', async (req, res) => res.json(await messagesOf(req)));
  app.use((req, res, next) => {
    report.notice('queued');
    next();
  });
  rows.forEach((row, index) => {
    if (!row.express) return;
    const router = express.Router();
    row.express(router, marker(index), express);
    app.use(`/${index}`, router);
  });
  if (!isBare) app.use(errors);
  const server = app.listen(0, '127.0.0.1', () => announce(server));
}

async function serveFastify() {
  const app = require('fastify')();
  if (!isBare) await app.register(require('../../../dist/fastify.js').createPlugin(options()));
  app.get('/ran', () => ran);
  app.get('/messages', messagesOf);
  rows.forEach((row, index) => {
    if (!row.fastify) return;
    const plugin = async (inner) => {
      inner.addHook('onRequest', (request, reply, done) => {
        report.notice('queued');
        done();
      });
      await row.fastify(inner, marker(index));
    };
    app.register(plugin, { prefix: `/${index}` });
  });
  await app.listen({ port: 0, host: '127.0.0.1' });
  announce(app.server);
}

function serveHono() {
  const { Hono } = require('hono');
  const { wrap, current } = require('../../../dist/fetch.js').createWrapper(options());
  const app = new Hono();
  if (!isBare)
    app.onError(async (error, c) => {
      const answer = await wrap(() => Promise.reject(error))(c.req.raw);
      for (const name of ['content-length', 'content-encoding']) c.header(name, undefined);
      return c.newResponse(answer.body, answer);
    });
  app.get('/ran', (c) => c.json(ran));
  app.get('/messages', async (c) => c.json(await messagesOf({ reasonlog: current() })));
  app.use((c, next) => {
    report.notice('queued');
    return next();
  });
  rows.forEach((row, index) => row.hono?.(app.basePath(`/${index}/`), marker(index)));
  const fetch = isBare ? app.fetch : wrap(app.fetch);
  const server = require('@hono/node-server').serve({ fetch, port: 0, hostname: '127.0.0.1' }, () =>
    announce(server),
  );
}

dispatchers.close();
if (framework === 'fastify') serveFastify();
else if (framework === 'hono') serveHono();
else serveExpress(require(framework === 'express4' ? 'express4' : 'express'));

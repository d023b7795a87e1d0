const { AsyncLocalStorage } = require('node:async_hooks');
const fs = require('node:fs');
const { pipeline, Readable } = require('node:stream');

const SHARED = ['a=1', 'b=2'];
const storage = new AsyncLocalStorage();

/** A row whose handler works on Node's own response in each framework. */
const raw = (name, handle, more) => ({
  name,
  express: (app, ran) => app.all('/', (req, res) => handle(res, ran, req)),
  fastify: (app, ran) => {
    app.addContentTypeParser('*', (request, payload, done) => done(null));
    app.all('/', (request, reply) => void handle(reply.hijack().raw, ran, request.raw));
  },
  status: [200],
  ...more,
});

function* megabytes() {
  for (let count = 0; count < 64; count++) yield Buffer.alloc(65_536, count + 48);
}

module.exports = [
  {
    name: 'JSON, to GET and to HEAD',
    express: (app) => app.get('/', (req, res) => res.json({ title: 'Süß' })),
    fastify: (app) => app.get('/', async () => ({ title: 'Süß' })),
    ask: [{}, { method: 'HEAD' }],
    status: [200, 200],
  },
  {
    name: 'no content',
    express: (app) => app.delete('/', (req, res) => res.sendStatus(204)),
    fastify: (app) => app.delete('/', (request, reply) => reply.code(204).send()),
    ask: [{ method: 'DELETE' }],
    status: [204],
  },
  {
    name: 'cookies from a list that all requests share',
    express: (app) => app.get('/', (req, res) => res.setHeader('set-cookie', SHARED).send(SHARED)),
    fastify: (app) => app.get('/', (request, reply) => reply.header('set-cookie', SHARED).send(SHARED)),
    ask: [{}, {}],
    status: [200, 200],
  },
  {
    name: "a cookie on Node's response, beside the framework's own headers",
    express: (app) =>
      app.get('/', (req, res) => res.setHeader('Set-Cookie', 'a=1').cookie('b', '2').send('ok')),
    fastify: (app) =>
      app.get('/', async (request, reply) => reply.raw.setHeader('Set-Cookie', 'a=1') && 'ok'),
    status: [200],
  },
  raw('writeHead with an object', (res) => res.writeHead(200, { 'Set-Cookie': SHARED }).end(`${SHARED}`)),
  raw('writeHead with a flat list', (res) =>
    res.writeHead(200, 'Fine', ['Set-Cookie', 'a=1', 'X-A', '1']).end(),
  ),
  raw('writeHead after a cookie was set', (res) =>
    res.setHeader('set-cookie', 'a=1').writeHead(200, { a: 1 }).end(),
  ),
  raw('middleware sets a cookie as the headers are written', (res) => {
    const { writeHead } = res;
    res.writeHead = (...args) => writeHead.apply(res.setHeader('set-cookie', 'late=1'), args);
    res.end('ok');
  }),
  raw('events, with the headers flushed first', (res) => {
    res.setHeader('content-type', 'text/event-stream').flushHeaders();
    res.write('data: 1\n\n');
    setImmediate(() => res.end('data: 2\n\n'));
  }),
  raw('what write() returns, and its callback', (res, ran) => ran(res.write('a', () => res.end('b'))), {
    ran: [true],
  }),
  raw('trailers', (res) => {
    res.writeHead(200, { trailer: 'x-sum' }).write('a');
    res.addTrailers({ 'x-sum': '1' });
    res.end();
  }),
  raw('a pipeline', (res, ran) => pipeline(megabytes, res, (error) => ran(error?.code ?? 'whole')), {
    ran: ['whole'],
  }),
  {
    name: 'a stream that has to wait for the client',
    express: (app) => app.get('/', (req, res) => Readable.from(megabytes()).pipe(res)),
    fastify: (app) => app.get('/', async () => Readable.from(megabytes())),
    status: [200],
  },
  {
    name: 'a file as a stream',
    express: (app) =>
      app.get('/', (req, res) => fs.createReadStream(__filename).pipe(res.attachment('a.txt'))),
    fastify: (app) =>
      app.get('/', (request, reply) => reply.type('text/plain').send(fs.createReadStream(__filename))),
    status: [200],
  },
  raw('the client leaves a download', (res, ran) => res.on('close', () => ran('closed')).write('start'), {
    ask: [{ leaves: true }],
    status: ['left'],
    ran: ['closed'],
  }),
  raw('the client leaves an upload', (res, ran, req) => req.on('error', ({ code }) => ran(code)).resume(), {
    ask: [
      {
        method: 'POST',
        body: 'part',
        headers: { 'content-type': 'a/b', expect: '100-continue' },
        leaves: true,
      },
    ],
    status: ['left'],
    ran: ['ECONNRESET'],
  }),
  {
    name: "the application's own async context reaches its handler",
    express: (app) =>
      app
        .use((req, res, next) => storage.run('own', next))
        .get('/', (req, res) => res.send(storage.getStore())),
    fastify: (app) =>
      app
        .addHook('onRequest', (request, reply, done) => storage.run('own', done))
        .get('/', async () => storage.getStore()),
    status: [200],
  },
];

const SECRET = 'a secret that is long enough for both session packages';
const ORIGIN = { origin: 'http://shop.example' };
const PAGE = 'word '.repeat(1000);
const basic = (password) => ({ headers: { authorization: `Basic ${btoa(`ada:${password}`)}` } });
const upload = (size) => ({
  headers: { 'content-type': 'multipart/form-data; boundary=b' },
  body: `--b\r\nContent-Disposition: form-data; name="f"; filename="a.txt"\r\n\r\n${'x'.repeat(size)}\r\n--b--\r\n`,
});
const form = (body) => ({ body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });

const page = (request, reply) => reply.type('text/html').send(PAGE);
const count = ({ session }, reply) => reply.send({ visits: (session.visits = (session.visits ?? 0) + 1) });
const marked = (ran) => (request, reply) => {
  ran('handler');
  reply.send('ok');
};
const crash = () => JSON.parse('{');
/** Registers a plugin, and then what `declare` does. */
const using = (name, options, declare) => async (app, ran) => {
  await app.register(require(name), options);
  declare(app, ran);
};

module.exports = [
  {
    name: 'a session',
    express: (app) =>
      app
        .use(
          require('express-session')({
            secret: SECRET,
            resave: false,
            saveUninitialized: false,
            genid: () => 'id',
          }),
        )
        .get('/', count),
    fastify: async (app) => {
      await app.register(require('@fastify/cookie'));
      await app.register(require('@fastify/session'), {
        secret: SECRET,
        cookie: { secure: false },
        idGenerator: () => 'id',
      });
      app.get('/', count);
    },
    ask: [{}, {}],
    status: [200, 200],
  },
  {
    name: 'a signed cookie is set, and one cleared',
    express: (app) =>
      app
        .use(require('cookie-parser')(SECRET))
        .get('/', (req, res) => res.cookie('a', '1', { signed: true }).clearCookie('b').redirect('/')),
    fastify: using('@fastify/cookie', { secret: SECRET }, (app) =>
      app.get('/', (request, reply) =>
        reply.cookie('a', '1', { signed: true }).clearCookie('b').redirect('/'),
      ),
    ),
    status: [302],
  },
  {
    name: 'compression, also of an error',
    express: (app) =>
      app
        .use(require('compression')({ threshold: 0 }))
        .get('/', page)
        .get('/crash', crash),
    fastify: using('@fastify/compress', { threshold: 0 }, (app) => app.get('/', page).get('/crash', crash)),
    ask: ['/', '/crash'].map((path) => ({ path, headers: { 'accept-encoding': 'gzip' } })),
    status: [200, 500],
    fails: true,
  },
  {
    name: 'CORS: a preflight, a request and an error',
    express: (app) =>
      app
        .use(require('cors')({ origin: true }))
        .get('/', page)
        .get('/crash', crash),
    fastify: using('@fastify/cors', { origin: true }, (app) =>
      app.get('/page', page).get('/crash', crash).get('/', page),
    ),
    ask: [
      { path: '/page', method: 'OPTIONS', headers: { ...ORIGIN, 'access-control-request-method': 'PUT' } },
      { headers: ORIGIN },
      { path: '/crash', headers: ORIGIN },
    ],
    status: [204, 200, 500],
    fails: true,
  },
  {
    name: 'security headers',
    express: (app) => app.use(require('helmet')()).get('/', page).get('/crash', crash),
    fastify: using('@fastify/helmet', {}, (app) => app.get('/', page).get('/crash', crash)),
    ask: [{}, { path: '/crash' }],
    status: [200, 500],
    fails: true,
  },
  {
    name: 'a rate limit',
    express: (app, ran) =>
      app
        .use(require('express-rate-limit').rateLimit({ limit: 1, windowMs: 3_600_000 }))
        .get('/', marked(ran)),
    fastify: using('@fastify/rate-limit', { max: 1, timeWindow: 3_600_000 }, (app, ran) =>
      app.get('/', marked(ran)),
    ),
    ask: [{}, {}],
    status: [200, 429],
    ran: ['handler'],
    fails: true,
  },
  {
    name: 'credentials in a header',
    express: (app, ran) =>
      app.get('/', require('express-jwt').expressjwt({ secret: SECRET, algorithms: ['HS256'] }), marked(ran)),
    fastify: using(
      '@fastify/basic-auth',
      { authenticate: true, validate: () => Promise.reject(new Error('hunter2')) },
      (app, ran) => app.get('/', { onRequest: app.basicAuth }, marked(ran)),
    ),
    ask: [{}, basic('wrong')],
    status: [401, 401],
    ran: [],
    fails: true,
  },
  {
    name: 'a login form',
    express: (app, ran, express) => {
      const strategy = new (require('passport-local'))((user, password, done) =>
        done(null, password === 'right' && { user }),
      );
      const passport = new (require('passport').Passport)().use(strategy);
      const check = passport.authenticate('local', { session: false, failWithError: true });
      app.post('/', express.urlencoded({ extended: false }), check, marked(ran));
    },
    fastify: async (app, ran) => {
      await app.register(require('@fastify/formbody')).register(require('@fastify/sensible'));
      const preHandler = async ({ body }, reply) => void (body.password === 'right' || reply.unauthorized());
      app.post('/', { preHandler }, marked(ran));
    },
    ask: [form('username=ada&password=wrong'), form('username=ada&password=right')],
    status: [401, 200],
    ran: ['handler'],
    fails: true,
  },
  {
    name: 'static files: whole, in part, unchanged, beyond their end, and missing',
    express: (app, ran, express) => app.use(express.static(__dirname, { fallthrough: false })),
    fastify: using('@fastify/static', { root: __dirname }, (app) =>
      app.setNotFoundHandler(() => Promise.reject(require('http-errors')(404))),
    ),
    ask: [
      ...[{}, { range: 'bytes=0-9' }, { 'if-none-match': '*' }, { range: 'bytes=99999-' }].map((headers) => ({
        path: '/guards.cjs',
        headers,
      })),
      { path: '/none' },
    ],
    status: [200, 206, 304, 416, 404],
    fails: true,
  },
  {
    name: 'an entity tag',
    express: (app) => app.get('/', (req, res) => page(req, res.header('etag', '"v1"'))),
    fastify: using('@fastify/etag', {}, (app) =>
      app.get('/', (request, reply) => page(request, reply.header('etag', '"v1"'))),
    ),
    ask: [{}, { headers: { 'if-none-match': '"v1"' } }],
    status: [200, 304],
  },
  {
    name: 'an upload, and one that is too large',
    express: (app) => {
      const single = require('multer')({ limits: { fileSize: 1000 } }).single('f');
      const limited = (req, res, next) =>
        single(req, res, (error) => next(error && Object.assign(error, { status: 413 })));
      app.post('/', limited, (req, res) => res.send({ size: req.file.size }));
    },
    fastify: using('@fastify/multipart', { limits: { fileSize: 1000 } }, (app) =>
      app.post('/', async (request) => ({ size: (await (await request.file()).toBuffer()).length })),
    ),
    ask: [upload(500), upload(20_000)],
    status: [200, 413],
    fails: true,
  },
];

// Ways in which applications construct pino. Each is run with pino and with reasonlog/pino, in an empty folder:
//   node set-ups.cjs PACKAGE NAME
const fs = require('node:fs');
const http = require('node:http');
const { Writable } = require('node:stream');

const withStack = (error) =>
  Object.assign(error, { stack: `${error.name}: ${error.message}\n    at f (/a.js:1:1)` });
const failure = withStack(
  Object.assign(new TypeError('no such row', { cause: withStack(new Error('timeout')) }), { code: 'E_ROW' }),
);
const user = () => ({ id: 7, password: 'hunter2', cards: [{ number: '4111' }], 'x-key': 'k' });

/** The same calls for each set-up. None is fatal(), at which pino may write its lines out of order. */
function work(logger) {
  logger.trace('fine detail');
  logger.debug({ step: 1 }, 'detail');
  logger.info('listening on %s:%d', 'localhost', 8080);
  logger.info({ user: user(), at: new Date(0), tags: new Set([1]), ratio: NaN }, 'signed in');
  logger.child({ job: 3, user: user() }).warn({ rows: [1, 2] }, 'slow: %j', { user: user() });
  logger.error(failure);
  logger.error({ err: failure, error: failure }, 'giving up');
  return logger;
}

const local = (name) => `${__dirname}/transports/${name}`;
const installed = (name) => require.resolve(name, { paths: [`${__dirname}/../logger`] });
const file = (destination, more) => ({ target: 'pino/file', options: { destination }, ...more });
const appending = (name) => ({ write: (line) => fs.appendFileSync(name, line) });

const SET_UPS = {
  'no arguments': (pino) => work(pino()),
  'a named import': ({ pino }) => work(pino({ name: 'shop', level: 'trace' })),
  'a default import': (pino) => work(pino.default({ level: 'DEBUG' })),
  'options that are switched off': (pino) =>
    work(pino({ transport: undefined, prettyPrint: false, safe: true, browser: { asObject: true } })),
  'base: null': (pino) => work(pino({ base: null, name: 'unseen' })),
  'base: undefined': (pino) => work(pino({ base: undefined, name: 'seen' })),
  'a base of its own': (pino) => work(pino({ base: { service: 'api', pid: false, build: { sha: 'abc' } } })),
  'no timestamp': (pino) => work(pino({ timestamp: false })).info({ time: 'mine' }),
  'ISO time': (pino) => work(pino({ timestamp: pino.stdTimeFunctions.isoTime })),
  'Unix time': (pino) => work(pino({ timestamp: pino.stdTimeFunctions.unixTime })),
  'a timestamp under another key': (pino) =>
    work(pino({ timestamp: () => `,"@timestamp":"früh ${Date.now()}"` })),
  'levels as labels': (pino) =>
    work(pino({ formatters: { level: (label) => ({ level: label.toUpperCase() }) } })),
  "Google's severity": (pino) =>
    work(pino({ messageKey: 'message', formatters: { level: (severity, level) => ({ severity, level }) } })),
  'formatters for bindings and values': (pino) =>
    work(
      pino({
        formatters: {
          bindings: ({ hostname }) => ({ host: hostname, node: 20 }),
          log: (values) => ({ ...values, keys: Object.keys(values).length }),
        },
      }),
    ),
  "Elastic's format": (pino) =>
    work(pino({ ...require(installed('@elastic/ecs-pino-format')).ecsFormat(), timestamp: false })),
  'errorKey, nestedKey and crlf': (pino) =>
    work(pino({ errorKey: 'error', nestedKey: 'payload', crlf: true })),
  'a mixin': (pino) => {
    let line = 0;
    work(
      pino({ mixin: (_, level, logger) => ({ line: ++line, label: logger.levels.labels[level], step: 0 }) }),
    );
  },
  'a mixin that wins': (pino) =>
    work(
      pino({
        mixin: () => ({ user: 'nobody' }),
        mixinMergeStrategy: (values, mixed) => ({ ...values, ...mixed }),
      }),
    ),
  'a hook that swaps the arguments': (pino) => {
    function logMethod(args, method) {
      method.apply(this, typeof args[1] === 'object' ? [args[1], args[0]] : args);
    }
    work(pino({ hooks: { logMethod } })).info('as in winston', { id: 7 });
  },
  'a hook on each line': (pino) =>
    work(pino({ hooks: { streamWrite: (line) => line.replaceAll('hunter2', '***') } })),
  'redacted paths': (pino) =>
    work(pino({ redact: ['user.password', 'user.cards[*].number', 'user["x-key"]', 'id', 'err.code'] })),
  'redaction by wildcard, with a censor': (pino) =>
    work(pino({ redact: { paths: ['*.password', 'hostname'], censor: '**' } })),
  'a censor that is a function': (pino) =>
    work(
      pino({
        redact: { paths: ['user.password', 'job'], censor: (value, path) => `${path}:${typeof value}` },
      }),
    ),
  'redaction that removes': (pino) =>
    work(pino({ redact: { paths: ['user.password', 'rows', 'pid'], remove: true } })),
  serializers: (pino) =>
    work(
      pino({
        serializers: { user: ({ id }) => id, error: pino.stdSerializers.err, msg: (text) => `<${text}>` },
      }),
    ),
  'errors with their causes': (pino) =>
    work(pino({ serializers: { err: pino.stdSerializers.errWithCause } })),
  'a wrapped serializer': (pino) =>
    work(
      pino({
        serializers: { err: pino.stdSerializers.wrapErrorSerializer((err) => [err.type, err.raw.code]) },
      }),
    ),
  'a request and a response': (pino) => {
    const req = Object.assign(new http.IncomingMessage({ remotePort: 1 }), { method: 'GET', url: '/a' });
    req.headers = { host: 'shop' };
    const logger = pino({ serializers: pino.stdSerializers });
    logger.info({ req, res: new http.ServerResponse(req) }, 'both');
    pino().info(req);
  },
  'custom levels': (pino) =>
    work(pino({ customLevels: { http: 25, audit: 70 }, level: 'http' })).audit('kept'),
  "syslog's levels alone": (pino) => {
    const customLevels = { debug: 1, notice: 5, crit: 9 };
    const logger = pino({ customLevels, useOnlyCustomLevels: true, level: 'notice' });
    for (const name of Object.keys(customLevels))
      logger[name]({ levels: logger.levels, has: 'info' in logger });
  },
  'children with options': (pino) => {
    const logger = pino({
      msgPrefix: '[app] ',
      redact: ['user.password'],
      onChild: (child) => child.info('born'),
    });
    work(logger.child({ part: 'db' }, { level: 'debug', msgPrefix: '[db] ', serializers: { step: String } }));
  },
  'a level that changes': (pino) => {
    const logger = pino();
    const child = logger.child({ a: 1 });
    logger.on('level-change', (...change) => logger.error({ change: change.slice(0, 4) }));
    logger.level = 'error';
    work(child);
  },
  'members that the application adds': (pino) => {
    const logger = pino();
    logger.audit = function (what) {
      this.info({ audit: true, is: this.isLevelEnabled('debug'), bound: this.bindings() }, what);
    };
    logger.child({ a: 1 }).audit('inherited');
  },
  'a cycle': (pino) => {
    const loop = { b: { c: { d: { e: 1 } } }, a: [1, 2, 3, 4, 5] };
    loop.self = loop;
    pino().info({ loop });
    pino({ depthLimit: 2, edgeLimit: 3 }).info({ loop });
  },

  'a path': (pino) => work(pino('app.log')),
  'options and a path': (pino) => work(pino({ level: 'warn' }, 'app.log')),
  stderr: (pino) => work(pino(pino.destination(2))),
  'process.stderr': (pino) => work(pino({}, process.stderr)),
  'a destination in a new folder': (pino) =>
    work(pino({}, pino.destination({ dest: 'logs/app.log', mkdir: true, minLength: 4096, sync: false }))),
  'a destination that is reopened': (pino) => {
    const destination = pino.destination({ dest: 'app.log', sync: true });
    const logger = work(pino(destination));
    fs.renameSync('app.log', 'old.log');
    destination.reopen();
    logger.fatal('in the new file');
  },
  "a file's stream": (pino) => work(pino(fs.createWriteStream('app.log'))),
  'a writable': (pino) =>
    work(pino({}, new Writable({ write: (line, _, done) => fs.appendFile('app.log', line, done) }))),
  'two loggers, two destinations': (pino) => [work(pino({}, appending('a.log'))), work(pino({ name: 'b' }))],
  multistream: (pino) =>
    work(
      pino(
        { level: 'debug' },
        pino.multistream([
          { stream: process.stdout, level: 'debug' },
          { stream: appending('errors.log'), level: 'error' },
          appending('all.log'),
        ]),
      ),
    ),
  'multistream with dedupe': (pino) =>
    work(
      pino(
        {},
        pino.multistream([{ stream: process.stdout }, { stream: process.stderr, level: 'error' }], {
          dedupe: true,
        }),
      ),
    ),
  'pino-pretty as a stream': (pino) =>
    work(pino({ messageKey: 'text' }, require('pino-pretty')({ sync: true, ignore: 'pid' }))),

  'the transport pino/file': (pino) => work(pino({ transport: file('app.log') })),
  'the transport pino-pretty': (pino) =>
    work(
      pino({
        transport: {
          target: 'pino-pretty',
          options: { colorize: true, translateTime: 'SYS:standard', ignore: 'pid' },
        },
      }),
    ),
  'pino-pretty and an exit at once': (pino) => {
    work(pino(pino.transport({ target: 'pino-pretty', options: { ignore: 'pid', sync: true } })));
    process.exit(0);
  },
  'several targets': (pino) => {
    const pretty = { target: 'pino-pretty', level: 'debug', options: { ignore: 'pid' } };
    work(
      pino({
        level: 'trace',
        transport: { targets: [pretty, file('all.log'), file('errors.log', { level: 'error' })] },
      }),
    );
  },
  'a pipeline': (pino) =>
    work(pino({ transport: { pipeline: [{ target: local('shout.mjs') }, file('app.log')] } })),
  "a transport that waits for the logger's configuration": (pino) =>
    work(
      pino({
        messageKey: 'text',
        transport: { target: './transports/configured.cjs', options: { to: 'app.log' } },
      }),
    ),
  'pino-roll': (pino) =>
    work(pino({ transport: { target: installed('pino-roll'), options: { file: 'app', size: '1m' } } })),
};

module.exports = Object.keys(SET_UPS);

if (require.main === module) {
  Date.now = () => 1_800_000_000_123;
  SET_UPS[process.argv[3]](require(process.argv[2]));
}

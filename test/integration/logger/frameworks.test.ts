import http from 'node:http';
import type { AddressInfo } from 'node:net';
import Hapi from '@hapi/hapi';
import Fastify from 'fastify';
import hapiPino from 'hapi-pino';
import pino from 'pino';
import pinoHttp from 'pino-http';
import { createLogger } from '../../../src/logger';
import dropIn from '../../../src/pino';
import { typeErrors } from '../../support/compile';
import { collect, later, node, ROOT, until } from '../../support/helpers';

const boom = new TypeError('boom');
const VARYING = new Set(['time', 'responseTime', 'remotePort', 'host']);
const parse = (line: string) => JSON.parse(line, (key, value) => (VARYING.has(key) ? typeof value : value));

/** The lines that `work` gives with pino, with createLogger() and with reasonlog/pino. */
async function linesOf(count: number, work: (logger: any) => Promise<void>, options = {}) {
  const theirs: string[] = [];
  await work(pino(options, { write: (line) => theirs.push(line) }));
  const droppedIn: string[] = [];
  await work(dropIn(options, { write: (line) => droppedIn.push(line) }));
  await until(() => theirs.length >= count && droppedIn.length >= count);
  const seen = collect({ format: 'pino' });
  await work(createLogger(options));
  await until(() => seen.lines.length >= count);
  return { theirs: theirs.map(parse), ours: seen.lines.map(parse), droppedIn: droppedIn.map(parse) };
}

async function fastify(loggerInstance: any) {
  const app = Fastify({ loggerInstance });
  app.get('/fine', async (request) => request.log.info({ id: 7 }, 'found %s', 'it'));
  app.get('/broken', () => Promise.reject(boom));
  app.get('/quiet', { logLevel: 'silent' }, async () => 'ok');
  app.get(
    '/loud',
    { logLevel: 'debug', logSerializers: { user: (user: any) => user.name } } as any,
    async (request) => request.log.debug({ user: { name: 'ann' } }),
  );
  const home = await app.listen({ port: 0, host: '127.0.0.1', listenTextResolver: () => 'listening' });
  for (const path of ['fine', 'broken', 'quiet', 'loud', 'nowhere'])
    await (await fetch(`${home}/${path}`)).text();
  await app.close();
}

test.each([
  ['its own serializers', {}],
  ["the logger's serializers", { serializers: { req: (req: any) => req.url } }],
])('Fastify logs what it does with pino, by %s', async (_, options) => {
  const { theirs, ours, droppedIn } = await linesOf(13, fastify, options);
  expect(theirs).toHaveLength(13);
  expect(ours).toEqual(theirs);
  expect(droppedIn).toEqual(theirs);
});

test("Fastify's errors reach a collector's format as errors", async () => {
  const seen = collect({ format: 'ecs', level: 'error' });
  await fastify(createLogger());
  expect(seen.json).toMatchObject([{ error: { stack_trace: boom.stack }, context: { reqId: 'req-2' } }]);
});

test.each([
  ['as it comes', {}],
  ['with customProps', { customProps: (req: any) => ({ path: req.url }) }],
  ['with its levels', { level: 'warn', customLogLevel: () => 'warn', quietReqLogger: true }],
  ['with redact', { redact: { paths: ['req.headers["x-pin"]'], censor: '[REDACTED]' } }],
])('pino-http logs what it does with pino, %s', async (_, options) => {
  const { theirs, ours, droppedIn } = await linesOf(
    4,
    async (logger) => {
      const middleware = pinoHttp({ logger, ...options } as any);
      const server = http.createServer((req, res) => {
        middleware(req, res);
        req.log.warn('inside');
        if (req.url === '/broken') Object.assign(res, { err: boom, statusCode: 500 });
        res.end();
      });
      later(() => server.close().closeAllConnections());
      await new Promise<void>((done) => server.listen(0, '127.0.0.1', done));
      const { port } = server.address() as AddressInfo;
      for (const path of ['fine', 'broken'])
        await fetch(`http://127.0.0.1:${port}/${path}`, { headers: { 'x-pin': '1' } });
    },
    {},
  );
  expect(theirs).toHaveLength(4);
  expect(ours).toEqual(theirs);
  expect(droppedIn).toEqual(theirs);
});

test('hapi-pino logs what it does with pino', async () => {
  const { theirs, ours, droppedIn } = await linesOf(2, async (instance) => {
    const server = Hapi.server({ debug: false });
    const serializers = { req: (req: any) => req.url };
    await server.register({
      plugin: hapiPino,
      options: { instance, serializers, logEvents: ['request-error'] } as any,
    });
    server.route({
      method: 'GET',
      path: '/',
      handler: (request: any) => {
        request.logger.info('inside');
        throw new TypeError('boom');
      },
    });
    await server.inject('/');
  });
  expect(theirs).toMatchObject([{ req: '/', msg: 'inside' }, { err: { message: 'boom' } }]);
  const withoutStack = ({ err, ...line }: any) => ({ ...line, err: { ...err, stack: undefined } });
  expect(ours.map(withoutStack)).toEqual(theirs.map(withoutStack));
  expect(droppedIn.map(withoutStack)).toEqual(theirs.map(withoutStack));
});

test("NestJS logs its start, its classes' lines and their errors, and gets its exceptions past a try block", () => {
  const { stdout, stderr } = node([`${__dirname}/nest.mjs`]);
  expect(stdout).toBe('200\n500\n404\n');
  const lines = stderr.trim().split('\n').map(parse);
  expect(lines[0]).toMatchObject({ level: 30, context: 'NestFactory', msg: 'Starting Nest application...' });
  expect(lines.slice(-3)).toMatchObject([
    { level: 30, context: 'Cats', msg: 'found', id: 7 },
    { level: 50, context: 'Cats', msg: 'slow', err: { type: 'RangeError', message: 'too slow' } },
    {
      level: 50,
      context: 'ExceptionsHandler',
      msg: 'boom',
      err: { stack: expect.stringContaining('nest.mjs') },
    },
  ]);
});

test('nestjs-pino logs with reasonlog/pino what it does with pino', () => {
  const [theirs, ours] = ['pino', `${ROOT}/dist/pino.js`].map((from) =>
    node([`${__dirname}/nestjs-pino.mjs`, from])
      .stdout.trim()
      .split('\n')
      .map(parse),
  );
  expect(theirs.at(-2)).toMatchObject({
    app: 'cats',
    context: 'Cats',
    id: 7,
    msg: 'found it',
    req: { url: '/' },
  });
  expect(ours).toEqual(theirs);
});

test("a logger of reasonlog/pino goes wherever pino's is asked for, and pino's idioms compile", () => {
  const source = `
    import Fastify from 'fastify';
    import type theirs from 'pino';
    import { pinoHttp } from './node_modules/pino-http/index.js';
    import pino, { pino as named, type Logger, type LoggerOptions, stdTimeFunctions } from '../../../dist/types/src/pino.js';

    export const plain: theirs.Logger = pino();
    export const child: theirs.Logger = named().child({ a: 1 });
    export const custom: theirs.Logger<'audit'> = pino({ customLevels: { audit: 35 } });
    export const back: pino.Logger = plain;
    export const fromTheirs: Logger = pino({} as theirs.LoggerOptions, {} as theirs.DestinationStream);
    const options: LoggerOptions = {
      level: process.env.LEVEL ?? 'info',
      timestamp: stdTimeFunctions.isoTime,
      serializers: { ...pino.stdSerializers, error: pino.stdSerializers.err },
      formatters: { level: (label) => ({ label }), bindings: ({ pid }) => ({ pid }) },
      hooks: { logMethod(args, method) { method.apply(this, args); } },
      transport: { targets: [{ target: 'pino/file', level: 'warn', options: { destination: 1 } }] },
    };
    export const toTheirs: theirs.LoggerOptions = options;
    const logger = pino(options, pino.multistream([{ stream: process.stdout }, pino.destination({ sync: true })]));
    pino(pino.transport({ target: 'pino-pretty' })).on('level-change', (level) => level.length);
    Fastify({ loggerInstance: logger });
    pinoHttp({ logger });
    // @ts-expect-error
    logger.audit('no such level');`;
  expect(typeErrors({ '../integration/logger/drop-in.mts': source })).toEqual([]);
});

test("the location of a call by Nest's own Logger is its caller's", () => {
  const code = `import 'reflect-metadata';
    import { Logger } from '@nestjs/common';
    import { dispatchers } from '../../../dist/index.js';
    import { nestLogger } from '../../../dist/logger.js';
    dispatchers.open('default', { type: 'callback', location: 'ALL', callback: (entry) => console.log(entry.location.line) });
    Logger.overrideLogger(nestLogger());
    new Logger('Orders').warn('late');`;
  expect(node(['--input-type=module', '-e', code], { cwd: __dirname }).stdout).toBe('7\n');
});

test('the types of Fastify, pino-http and NestJS take the loggers, and ours take pino, winston and console', () => {
  const source = `
    import type { LoggerService } from './node_modules/@nestjs/common/index.js';
    import Fastify, { type FastifyBaseLogger, type FastifyInstance } from 'fastify';
    import pino from 'pino';
    import { pinoHttp } from './node_modules/pino-http/index.js';
    import winston from 'winston';
    import { dispatchers } from '../../../dist/types/src/index.js';
    import { createLogger, nestLogger } from '../../../dist/types/src/logger.js';

    const app = Fastify({ loggerInstance: createLogger() });
    app.get('/', (request) => request.log.child({ a: 1 }).info({ id: 7 }, 'found %s', 'it'));
    export const plain: FastifyInstance = Fastify({ loggerInstance: createLogger() as FastifyBaseLogger });
    export const base: FastifyBaseLogger = createLogger({ serializers: pino.stdSerializers });
    pinoHttp({ logger: createLogger() as unknown as import('./node_modules/pino/pino.js').Logger });
    export const service: LoggerService = nestLogger();
    for (const to of [pino(), winston.createLogger(), console, app.log]) dispatchers.open('a', { type: 'logger', to });`;
  expect(typeErrors({ '../integration/logger/types.mts': source })).toEqual([]);
});

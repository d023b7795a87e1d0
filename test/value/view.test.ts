import dgram from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { Readable } from 'node:stream';
import Fastify from 'fastify';
import { Redis } from 'ioredis';
import { stdSerializers } from 'pino';
import { createClient } from 'redis';
import { __x, dispatchers, Message, report } from '../../src/index';
import { caught, collect, later } from '../support/helpers';
import { listen } from '../support/servers';

class User {
  name = 'Ada';
  hash = 'HIDDEN';
  get initial() {
    return this.name[0];
  }
  toJSON() {
    return { name: this.name };
  }
  toString() {
    return `${this.name} ${this.hash}`;
  }
}

describe('toJSON()', () => {
  test('decides wherever the object stands', () => {
    const [text, json] = [collect(), collect({ format: 'json' }, 'json')];
    const user = new User();
    report.notice('{user} {user%s} {user UNKNOWN} {all}', { user, all: [user] });
    report.notice('as the values', user, { context: user, cause: user });
    report.child(user).notice(user as any);
    report.notice(__x('of a message', user).concat(user as any));
    report
      .try(() => {
        throw user;
      })
      .reportFatal({ reason: 'NOTICE' });
    expect([...text.lines, ...json.lines].filter((line) => /HIDDEN/.test(line) || !/Ada/.test(line))).toEqual(
      [],
    );
    expect(json.lines).toHaveLength(5);
  });

  test('leaves a placeholder free to read any member, also in a stored message', () => {
    const seen = collect({ format: 'json' });
    report.notice('{hash} {initial}', new User());
    expect(seen.json).toMatchObject([{ msg: 'HIDDEN A' }]);
    expect(seen.json[0].values).toEqual({ name: 'Ada' });
    expect(String(Message.fromJSON(__x('{initial}', new User()).toJSON()))).toBe('A');
  });

  test("decides an error's own fields", () => {
    const seen = collect({ format: 'json' });
    const fields = { request: 'HIDDEN', errors: ['HIDDEN'], toJSON: () => ({ status: 403 }) };
    report.notice('x', Object.assign(new RangeError('no', { cause: 1 }), fields));
    expect(seen.json[0].err).toEqual({
      type: 'RangeError',
      message: 'no',
      stack: expect.any(String),
      status: 403,
      cause: 1,
    });
  });

  test('that hides nothing leaves the text to toString(), and a modifier gets the object itself', () => {
    const seen = collect({ redact: 'pin' });
    class Money {
      cents = 150;
      toJSON() {
        return { cents: this.cents };
      }
      toString() {
        return '€1.50';
      }
    }
    Message.addModifier('CLASS', (value: any) => value.constructor.name);
    report.notice('{price} {user CLASS}', { price: new Money(), user: new User() });
    expect(seen.lines).toEqual(['notice: €1.50 User\n']);
  });
});

test('a serializer comes before toJSON() and before redaction, at any depth, until it is undone', () => {
  const seen = collect({ redact: 'pin' });
  const undos = [
    dispatchers.addSerializer(User, (user) => ({ id: user.initial, pin: 1 })),
    dispatchers.addSerializer(
      (value) => value.kind === 'order',
      () => 'an order',
    ),
  ];
  const log = () => report.notice('{user}', { user: new User(), deep: [{ order: { kind: 'order' } }] });
  log();
  undos.forEach((undo) => undo());
  log();
  expect(seen.lines).toEqual([
    'notice: {"id":"A","pin":"[REDACTED]"} deep=[{"order":"an order"}]\n',
    'notice: {"name":"Ada"} deep=[{"order":{"kind":"order"}}]\n',
  ]);
  expect(caught(() => dispatchers.addSerializer(User, 1 as any)).message).toMatch(
    /the view: 1 is not accepted/,
  );
});

test('a function is called if it is named, or is a plain member without parameters', () => {
  const seen = collect();
  const done = (error: unknown) => `called ${error}`;
  const job = new (class {
    stop = () => 'stopped';
    id = () => 7;
  })();
  report
    .child({ lazy: () => 1, done })
    .notice('{named}', { named: done, done, late: () => 2, deep: { f: () => 3 } });
  report.child(job).notice('{id}', job);
  expect(seen.lines).toEqual([
    'notice: called undefined lazy=1 done="[Function done]" done="[Function done]" late=2 deep={"f":"[Function f]"}\n',
    expect.stringMatching(
      /^notice: 7 stop="\[Function \w+\]" id="\[Function \w+\]" stop="\[Function \w+\]"\n$/,
    ),
  ]);
});

test('requests and responses get a short view without credentials, and no body is read', async () => {
  const seen = collect({ format: 'json', redact: 'token' });
  const server = http.createServer(async (req, res) => {
    res.setHeader('set-cookie', ['a=HIDDEN', 'b=HIDDEN']);
    report.notice('{method} {url} {headers.cookie} {rawHeaders}', req);
    report.notice('{res.statusCode}', { res, socket: req.socket });
    res.end(Buffer.concat(await req.toArray()));
  });
  later(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const request = new Request(`http://127.0.0.1:${(server.address() as any).port}/a?token=HIDDEN&page=2`, {
    method: 'POST',
    body: 'the body',
    headers: { authorization: 'HIDDEN', cookie: 'HIDDEN' },
  });
  report.notice('{request.text}', { request });
  const response = await fetch(request);
  report.notice('{status} {json}', response);
  expect(await response.text()).toBe('the body');
  expect(seen.lines.join()).not.toContain('HIDDEN');
  const [url, peer] = ['/a?token=[REDACTED]&page=2', expect.stringMatching(/^127\.0\.0\.1:\d+$/)];
  expect(seen.json).toMatchObject([
    { values: { request: { method: 'POST', headers: { authorization: '[REDACTED]' } } } },
    { msg: `POST ${url} [REDACTED] [REDACTED]`, values: { method: 'POST', url, peer } },
    { values: { res: { url, status: 200, peer }, socket: expect.stringMatching(/^\[Socket 127/) } },
    { msg: '200 {json}', values: { status: 200 } },
  ]);
});

test('streams and timers show what they are, and an emitter its own fields', () => {
  const seen = collect({ format: 'json' });
  const [stream, timer] = [Readable.from(['a']), setTimeout(() => undefined)];
  const job = Object.assign(
    new EventEmitter().on('x', () => 1),
    { id: 1 },
  );
  report.notice('{stream}', { stream, timer, job, web: new ReadableStream() });
  expect(seen.json[0]).toMatchObject({ msg: '[Readable]' });
  expect(seen.json[0].values).toEqual({
    stream: '[Readable]',
    timer: '[Timeout]',
    job: { id: 1 },
    web: '[ReadableStream]',
  });
  expect(stream.readableDidRead).toBe(false);
});

test('servers, clients and proxies of remote services show what they are, and where they lead', () => {
  const seen = collect({ format: 'json' });
  const method = () => 'HIDDEN';
  const settings = { host: 'db', port: 3306, password: 'HIDDEN' };
  const named = (name: string, members: object) => Object.assign(new { [name]: class {} }[name](), members);
  const _socket = { remoteAddress: '10.0.0.7', remotePort: 80 };
  report.notice('x', {
    server: Fastify().decorate('settings', settings),
    socket: named('WebSocket', { on: method, send: method, ping: method, _socket, _url: 'ws://a:HIDDEN@b' }),
    pool: named('Pool', { query: method, end: method, pool: { config: { connectionConfig: settings } } }),
    prisma: named('PrismaClient', { $connect: method, settings }),
    aws: named('S3Client', { send: method, middlewareStack: {}, settings }),
    remote: new Proxy({}, { get: (_, key) => typeof key === 'string' && method }),
  });
  expect(seen.json[0].values).toEqual({
    server: '[Server]',
    socket: '[WebSocket 10.0.0.7:80]',
    pool: { type: 'Pool', host: 'db', port: 3306 },
    prisma: { type: 'PrismaClient' },
    aws: { type: 'S3Client' },
    remote: '[Proxy]',
  });
});

test("a template does not read the body through a framework's wrapper", () => {
  const seen = collect();
  const raw = new Request('http://example.org/', { method: 'POST', body: 'a' });
  const req = new (class {
    raw = raw;
    text = () => raw.text();
  })();
  report.notice('{req.text}', { req });
  expect([seen.texts, raw.bodyUsed]).toEqual([['{req.text}'], false]);
});

test("the bytes that Node's HTTP parser refused, and headers that carry a token, stay out", async () => {
  const seen = collect({ format: 'json' });
  const { server, port } = await listen(http.createServer());
  net.connect(port, '127.0.0.1').end('GET / HTTP/1.1\r\nCookie: a=1\r\nno colon\r\n\r\n');
  const [error] = await once(server, 'clientError');
  const headers = { 'X-Amz-Security-Token': 'a', 'x-goog-api-key': 'b', 'x-auth-token': 'c' };
  report.notice('x', { headers }, error);
  expect([error.rawPacket.length > 0, seen.json[0].err.rawPacket]).toEqual([true, undefined]);
  expect(Object.values(seen.json[0].values.headers)).toEqual(Array(3).fill('[REDACTED]'));
});

test("a placeholder reads a class's static members", () => {
  const [open, strict] = [collect(), collect({ redact: 'pin' }, 'strict')];
  class Order {
    static pin = 1;
  }
  report.notice('{type} {type.name} {type.pin}', { type: Order });
  expect([...open.lines, ...strict.lines]).toEqual([
    'notice: [Function Order] Order 1\n',
    'notice: [Function Order] Order [REDACTED]\n',
  ]);
});

test.each(
  [
    ['connect', 'close'],
    ['query', 'end'],
    ['dispatch', 'destroy'],
    ['listen', 'close'],
    ['on', 'pipe'],
    ['on', 'write', 'end'],
    ['on', 'send', 'ping'],
    ['on', 'getHeaders'],
    ['ref', 'unref'],
    ['addRequest'],
    ['createReadStream', 'close'],
    ['sendCommand', 'isOpen', 'close'],
    ['_socket', 'ping', 'send'],
    ['_idleTimeout', 'close'],
    ['connectionParameters', 'close'],
    ['pendingAcquires', 'destroy'],
    ['openUri', 'close'],
  ].map((names) => [names]),
)("an application's class with the methods %j keeps its fields", (names) => {
  const seen = collect({ format: 'json' });
  const [plain, emitter] = [class {}, class extends EventEmitter {}].map((Own) => {
    for (const name of names) Object.assign(Own.prototype, { [name]() {} });
    return Object.assign(new Own(), { host: 'mail', port: 25, failures: 3 });
  });
  report.notice('x', { plain, emitter });
  const fields = { host: 'mail', port: 25, failures: 3 };
  expect(seen.json[0].values).toEqual({ plain: fields, emitter: fields });
});

test('the credentials of a client that is not known stay out', () => {
  const seen = collect();
  class Mailer {
    password = 'HIDDEN';
    url = 'smtp://ada:HIDDEN@mail/';
    options = { connectionString: 'smtp://ada:HIDDEN@mail/' };
    connect() {}
  }
  report.notice('x', { mailer: new Mailer() });
  expect(seen.lines[0].match(/HIDDEN|REDACTED/g)).toEqual(Array(3).fill('REDACTED'));
});

test("Node's own handles, and the clients of Redis, show what they are", async () => {
  const seen = collect({ format: 'json' });
  const { port1, port2 } = new MessageChannel();
  const file = await fs.promises.open(__filename);
  const [udp, immediate] = [dgram.createSocket('udp4'), setImmediate(() => {})];
  const watcher = fs.watch(__filename);
  later(() => Promise.all([port1, port2, file, udp, watcher].map((handle) => handle.close())));
  report.notice('x', {
    ...{ server: http.createServer(), agent: new http.Agent(), port1, file, udp, immediate, watcher },
    ioredis: new Redis({ host: 'cache', password: 'HIDDEN', lazyConnect: true }),
    redis: createClient({ url: 'redis://ada:HIDDEN@cache' }),
  });
  expect(seen.json[0].values).toEqual({
    server: '[Server]',
    agent: '[Agent]',
    port1: '[MessagePort]',
    file: '[FileHandle]',
    udp: '[Socket]',
    immediate: '[Immediate]',
    watcher: '[FSWatcher]',
    ioredis: { type: expect.any(String), host: 'cache', port: 6379 },
    redis: { type: expect.any(String), username: 'ada' },
  });
});

test('an error whose cause is a method shows that cause', () => {
  const [text, json] = [collect(), collect({ format: 'json' }, 'json')];
  function Wrapping() {}
  Wrapping.prototype = Object.assign(Object.create(Error.prototype), { cause: () => new Error('inner') });
  report.warning('x', Object.assign(new (Wrapping as any)(), { message: 'outer' }));
  expect(text.lines).toEqual(['warning: x; outer; inner\n']);
  expect(json.json[0].err.cause.message).toBe('inner');
});

test("what pino's serializer made of a request keeps its members", () => {
  const seen = collect({ format: 'json' });
  const req = Object.assign(new http.IncomingMessage(new net.Socket()), {
    id: 7,
    method: 'GET',
    httpVersion: '1.1',
  });
  report.notice('x', { req: stdSerializers.req(req) });
  expect(seen.json[0].values.req).toMatchObject({ id: 7, method: 'GET' });
});

test('a form of the package form-data shows what it is, and none of its fields', () => {
  const seen = collect();
  const form = new (class FormData {
    [Symbol.toStringTag] = 'FormData';
    _streams = ['name="password"', 'HIDDEN'];
    getBoundary() {}
  })();
  report.notice('{form}', { form, again: form });
  expect(seen.lines).toEqual(['notice: [FormData] again=[FormData]\n']);
});

test('a placeholder does not call an old-style constructor', () => {
  const seen = collect();
  function model() {
    return 'called';
  }
  model.prototype.save = () => {};
  report.notice('{model}', { model });
  expect(seen.texts).toEqual(['[Function model]']);
});

test('a switch named auth is no credential', () => {
  const seen = collect();
  report.notice('x', { host: 'a', port: 1, auth: true });
  expect(seen.lines).toEqual(['notice: x host=a port=1 auth=true\n']);
});

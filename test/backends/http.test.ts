import http from 'node:http';
import { gunzipSync } from 'node:zlib';
import { dispatchers, report, textdomain } from '../../src/index';
import { LIMITS } from '../../src/support/limits';
import { platform } from '../../src/support/platform';
import { holdTimers, skipWaits } from '../dispatch/clock';
import { caught, collect, sleep, start, until } from '../support/helpers';
import { freePort, listen } from '../support/servers';

const [PATIENCE, TIMEOUT] = [5_000, 10_000];

type Reply = number | [status: number, headers: object, body?: string] | 'hang up' | 'never';
interface Post {
  url: string;
  headers: http.IncomingHttpHeaders;
  body: string;
}

/** A server that gives these replies in turn, or as a function says, and then 200. */
async function collector(replies: Reply[] | ((post: Post) => Reply) = [], port = 0) {
  const [posts, accepted]: Post[][] = [[], []];
  const server = http.createServer(async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    const body = String(request.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes);
    const post = { url: request.url!, headers: request.headers, body };
    posts.push(post);
    const reply = Array.isArray(replies) ? (replies.shift() ?? 200) : replies(post);
    if (reply === 'never') return;
    if (reply === 'hang up') return request.socket.destroy();
    const [status, headers, text] = typeof reply === 'number' ? [reply, {}, ''] : reply;
    if (status === 200) accepted.push(post);
    response.writeHead(status, { ...headers }).end(text);
  });
  const messages = () =>
    accepted.flatMap(({ body }) => body.split('\n').slice(0, -1)).map((line) => JSON.parse(line).msg);
  return { posts, messages, url: (await listen(server, port)).url };
}

const open = (options: object) => dispatchers.open('ship', { type: 'http', ...options });
const announcements = () => collect({ accept: 'NONE', domains: { reasonlog: 'ALL' } });
const numbers = (count: number) => Array.from({ length: count }, (_, n) => String(n));

describe('batches', () => {
  test('reports share one compressed request, which leaves within a second', async () => {
    const { url, posts, messages } = await collector();
    const waits = skipWaits(PATIENCE, TIMEOUT);
    const ship = open({ url: `${url}/in?team=7`, headers: { 'X-Key': 'k', 'X-Unset': undefined } });
    report.notice('één');
    report.alert('two');
    await until(() => ship.stats.written === 2);
    expect(waits).toEqual([500]);
    expect(messages()).toEqual(['één', 'two']);
    expect(posts).toMatchObject([
      {
        url: '/in?team=7',
        headers: { 'content-type': 'application/x-ndjson', 'content-encoding': 'gzip', 'x-key': 'k' },
      },
    ]);
    expect(posts[0].headers).not.toHaveProperty('x-unset');
  });

  test('a full batch does not wait, and many batches keep their order', async () => {
    const { url, posts, messages } = await collector();
    const timers = holdTimers();
    open({ url });
    for (const n of numbers(150)) report.notice(n, { bulk: 'x'.repeat(10_000) });
    expect(timers.next()).toBe(0);
    await dispatchers.flush();
    expect(messages()).toEqual(numbers(150));
    expect(posts.map(({ body }) => body.length <= 512_000)).toEqual([true, true, true]);
  });

  test('flush() waits for what came before it, and not for what comes after', async () => {
    const { url } = await collector([200, 'never']);
    const ship = open({ url });
    const timers = holdTimers();
    announcements();
    report.notice('before');
    const flushed = dispatchers.flush();
    report.notice('after');
    await flushed;
    expect(ship.stats).toEqual({ taken: 2, written: 1, waiting: 1, dropped: 0 });
    const closed = dispatchers.close('ship');
    timers.pass(PATIENCE);
    await closed;
  });

  test('close() goes on while batches arrive, though they take more than 5 seconds in all', async () => {
    const timers = holdTimers();
    const now = jest.spyOn(Date, 'now');
    const { url, posts } = await collector(() => {
      now.mockReturnValue(Date.now() + 4_000);
      if (posts.length > 1) timers.pass(PATIENCE);
      return 200;
    });
    const told = announcements();
    const ship = open({ url });
    for (const n of numbers(150)) report.notice(n, { bulk: 'x'.repeat(10_000) });
    await dispatchers.close('ship');
    expect(ship.stats).toEqual({ taken: 150, written: 150, waiting: 0, dropped: 0 });
    expect(told.lines).toEqual([]);
  });

  test('a record in a text format stays one line, and compression can be turned off', async () => {
    const { url, posts } = await collector();
    open({ url, format: 'text', compress: false, headers: { 'Content-Type': 'text/plain' } });
    report.notice('a\nb');
    await dispatchers.flush();
    expect(posts[0].body).toBe('notice: a\\n    b\n');
    expect(posts[0].headers['content-type']).toBe('text/plain');
    expect(posts[0].headers).not.toHaveProperty('content-encoding');
  });

  test('the queue is bounded, and drops the newest', async () => {
    const { url, messages } = await collector();
    const told = announcements();
    const ship = open({ url, accept: 'NOTICE' });
    jest.replaceProperty(LIMITS as { queue: number }, 'queue', 170_000);
    for (const n of numbers(20)) report.notice(n, { bulk: 'x'.repeat(10_000) });
    expect(ship.stats).toEqual({ taken: 20, written: 0, waiting: 16, dropped: 4 });
    await dispatchers.flush();
    expect(messages()).toEqual(numbers(16));
    expect(told.lines.join('')).toMatch(/queue is full[^]*dropped 4 reports/);
  });
});

describe('answers', () => {
  test.each<Reply>([429, 500, 502, 503, 504, 'hang up'])(
    '%s is tried again, without an alert',
    async (reply) => {
      const { url, messages } = await collector([reply]);
      skipWaits(PATIENCE, TIMEOUT);
      const told = announcements();
      const ship = open({ url });
      report.notice('x');
      await dispatchers.flush();
      expect(messages()).toEqual(['x']);
      expect(ship.stats).toEqual({ taken: 1, written: 1, waiting: 0, dropped: 0 });
      expect(told.lines).toEqual([]);
    },
  );

  test('the pauses double up to half a minute, and an outage gives one alert', async () => {
    const { url, messages } = await collector(Array(11).fill(503));
    jest.spyOn(Math, 'random').mockReturnValue(0.5);
    const waits = skipWaits(PATIENCE, TIMEOUT);
    const told = announcements();
    const ship = open({ url });
    report.notice('x');
    await until(() => ship.stats.written);
    expect(waits).toEqual([500, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 30_000, 30_000, 30_000]);
    expect(told.lines).toEqual([expect.stringContaining(`"ship" failed; ${url} answered 503`)]);
    expect(messages()).toEqual(['x']);
  });

  test('a server that starts late gets everything', async () => {
    const port = await freePort();
    skipWaits(PATIENCE, TIMEOUT);
    const told = announcements();
    open({ url: `http://127.0.0.1:${port}` });
    report.notice('x');
    await until(() => told.lines.length);
    const { messages } = await collector([], port);
    await dispatchers.flush();
    expect(told.lines[0]).toContain('did not answer: ECONNREFUSED');
    expect(messages()).toEqual(['x']);
  });

  test('a request without an answer times out, and is tried again', async () => {
    const { url, posts, messages } = await collector(['never']);
    const timers = holdTimers();
    open({ url });
    report.notice('x');
    timers.next();
    await until(() => posts.length);
    expect(timers.next()).toBe(TIMEOUT);
    await until(() => (timers.pass(1_000), messages().length));
    expect(messages()).toEqual(['x']);
  });

  test.each([
    ['seconds', () => '7'],
    ['a date', () => new Date(Date.now() + 7_000).toUTCString()],
  ])('Retry-After in %s is honoured, also by a flush', async (_, header) => {
    jest.spyOn(Date, 'now').mockReturnValue(1_800_000_000_000);
    const { url, posts } = await collector([[429, { 'retry-after': header() }]]);
    announcements();
    const timers = holdTimers();
    const ship = open({ url });
    report.notice('x');
    timers.next();
    await until(() => timers.has(7_000));
    void dispatchers.flush();
    await sleep(30);
    expect(posts).toHaveLength(1);
    timers.pass(7_000);
    await until(() => ship.stats.written);
  });

  test('a batch that keeps causing a 500 is dropped, and the next one goes', async () => {
    const { url, posts, messages } = await collector(({ body }) => (body.includes('poison') ? 500 : 200));
    skipWaits(PATIENCE, TIMEOUT);
    announcements();
    open({ url });
    report.notice('poison');
    await dispatchers.flush();
    report.notice('next');
    await dispatchers.flush();
    expect(posts).toHaveLength(11);
    expect(messages()).toEqual(['next']);
  });

  test('a 413 splits the batch, and costs only a record that is too large by itself', async () => {
    const { url, messages } = await collector(({ body }) => (body.length > 2_000 ? 413 : 200));
    announcements();
    const ship = open({ url });
    for (const n of numbers(40)) report.notice(n, n === '17' ? { bulk: 'x'.repeat(3_000) } : {});
    await dispatchers.flush();
    expect(messages()).toEqual(numbers(40).filter((n) => n !== '17'));
    expect(ship.stats).toEqual({ taken: 40, written: 39, waiting: 0, dropped: 1 });
  });

  test.each([302, 400, 401, 404])('%s drops the batch, with what the server says', async (status) => {
    const { url, posts } = await collector([[status, { location: '/login' }, 'no such\nstream']]);
    const told = announcements();
    const ship = open({ url });
    report.notice('x');
    await dispatchers.flush();
    expect(posts).toHaveLength(1);
    expect(ship.stats).toEqual({ taken: 1, written: 0, waiting: 0, dropped: 1 });
    expect(told.lines[0]).toContain(`answered ${status}: no such stream`);
    expect(told.texts[1]).toBe('dispatcher "ship" dropped 1 report');
  });
});

describe('credentials', () => {
  test("a URL's user and password become Basic authentication", async () => {
    const { url, posts } = await collector();
    open({ url: new URL(url.replace('//', '//ann:p%40ss-é@')) });
    report.notice('x');
    await dispatchers.flush();
    expect(posts[0].headers.authorization).toBe(`Basic ${Buffer.from('ann:p@ss-é').toString('base64')}`);
  });

  test.each<(post: Post) => string>([
    (post) => `Cannot POST ${post.url}`,
    (post) => `unknown key ${post.headers['x-key']}`,
    (post) => `bad login ${post.headers.authorization}`,
    (post) => `bad login ${atob(post.headers.authorization!.slice(6))}`,
  ])('an answer that repeats one is not quoted: %#', async (echo) => {
    const { url } = await collector((post) => [401, {}, echo(post)]);
    const told = collect({ format: 'json', accept: 'WARNING-' });
    open({ url: `${url.replace('//', '//ann:secret1@')}/?token=secret2`, headers: { 'x-key': 'secret3' } });
    report.notice('x');
    await dispatchers.flush();
    expect(told.json[0].err.message).toBe(`${url} answered 401`);
    expect(told.lines.join()).not.toMatch(/secret\d/);
  });

  test.each([
    ['Cannot POST /logs/Secret4Secret4', ''],
    ['unknown key Secret4Secret4', ''],
    ['too many logs', ': too many logs'],
  ])('with a key in the path, the answer "%s" adds "%s" to the alert', async (answer, shown) => {
    const { url } = await collector([[404, {}, answer]]);
    const told = collect({ format: 'json', accept: 'WARNING-' });
    open({ url: `${url}/logs/Secret4Secret4` });
    report.notice('x');
    await dispatchers.flush();
    expect(told.json[0].err.message).toBe(`${url} answered 404${shown}`);
  });

  test.each([
    [{}, /url: use a URL/],
    [{ url: 'ftp://ann:secret@host/' }, /url: use a URL/],
    [{ url: 'host/?token=secret' }, /url: use a URL/],
    [{ url: 'http://host', headers: 'Bearer secret' }, /headers: use a plain object/],
    [{ url: 'http://host', headers: new Headers({ key: 'secret' }) }, /headers: use a plain object/],
    [{ url: 'http://host', headers: { key: 'secret\nmore' } }, /headers.key: use one line/],
    [{ url: 'http://host', headers: { 'key: secret': '' } }, /name is not valid/],
    [
      { url: 'http://host', headers: { 'Content-Length': '1' } },
      /Content-Length: it is set for each request/,
    ],
    [{ url: 'http://host', protocol: 'otlp', format: 'ecs' }, /format: it has no effect/],
  ])('%j is refused without being quoted', (options, message) => {
    const error = caught(() => open(options));
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('secret');
  });
});

describe('otlp', () => {
  test('fields describe the resource, domains are scopes, and secrets stay out', async () => {
    const { url, posts } = await collector();
    open({ url, protocol: 'otlp', fields: { service: 'till', region: 'eu' }, redact: 'pin' });
    report.notice('first');
    textdomain('shop').report.warning('pin {pin}', { pin: 'abcd' });
    await dispatchers.flush();
    const [{ resource, scopeLogs }] = JSON.parse(posts[0].body).resourceLogs;
    expect(posts[0]).toMatchObject({ url: '/v1/logs', headers: { 'content-type': 'application/json' } });
    expect(resource.attributes).toContainEqual({ key: 'service.name', value: { stringValue: 'till' } });
    expect(resource.attributes).toContainEqual({ key: 'region', value: { stringValue: 'eu' } });
    expect(scopeLogs).toMatchObject([
      { scope: { name: 'reasonlog' }, logRecords: [{ severityNumber: 10, body: { stringValue: 'first' } }] },
      { scope: { name: 'shop' }, logRecords: [{ severityText: 'WARNING' }] },
    ]);
    expect(posts[0].body).not.toContain('abcd');
  });

  test.each([
    ['{"partialSuccess":{"rejectedLogRecords":"2","errorMessage":"too old"}}', 2],
    ['{"partialSuccess":{"rejectedLogRecords":1}}', 1],
    ['{"partialSuccess":{"rejectedLogRecords":99}}', 3],
    ['{"partialSuccess":{"rejectedLogRecords":-1}}', 0],
    ['{"partialSuccess":{"errorMessage":"only a warning"}}', 0],
    ['{}', 0],
    ['OK', 0],
  ])('the answer %s drops %d of 3, and nothing is sent again', async (answer, dropped) => {
    const { url, posts } = await collector([[200, {}, answer]]);
    announcements();
    const ship = open({ url, protocol: 'otlp' });
    for (const n of numbers(3)) report.notice(n);
    await dispatchers.flush();
    expect(ship.stats).toEqual({ taken: 3, written: 3 - dropped, waiting: 0, dropped });
    expect(posts).toHaveLength(1);
  });
});

test('a fetch() that logs each request does not cause the next', async () => {
  const { url, messages } = await collector();
  const seen = collect();
  const { fetch } = globalThis;
  jest
    .spyOn(globalThis, 'fetch')
    .mockImplementation((...args) => fetch(...args).finally(() => report.notice('fetched')));
  const ship = open({ url });
  report.notice('x');
  await dispatchers.flush();
  expect(seen.texts).toEqual(['x', 'fetched']);
  expect(ship.stats.taken).toBe(1);
  expect(messages()).toEqual(['x']);
});

test('in a Worker, a batch whose request was cancelled without a word is sent again', async () => {
  const { url, messages } = await collector();
  jest.replaceProperty(platform, 'process', undefined);
  const timers = holdTimers();
  const fetched = jest.spyOn(globalThis, 'fetch').mockReturnValueOnce(new Promise(() => {}));
  open({ url });
  report.notice('first');
  timers.next();
  await until(() => fetched.mock.calls.length);
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 12_000);
  report.notice('second');
  await dispatchers.flush();
  expect(messages()).toEqual(['first', 'second']);
});

test.each([
  ['by itself', "report.notice('last')", 0],
  ['on an uncaught report', "report.error('last')", 1],
])('a program that ends %s delivers everything, through a retry', async (_, end, status) => {
  const { url, messages } = await collector([503]);
  const code = `dispatchers.open('default', { type: 'http', url: '${url}' }); report.notice('first'); ${end}`;
  expect(await start(code).ended).toMatchObject({ status, stderr: '' });
  expect(messages()).toEqual(['first', 'last']);
});

describe('an uncaught report that does not arrive goes to stderr, without its secrets', () => {
  const program = (url: string, end: string) =>
    `dispatchers.open('default', { type: 'http', url: '${url}', redact: 'pin' });
    try { report.error('wrong pin {pin}', { pin: 'abcd' }); } finally { ${end} }`;

  test.each([
    ['its server refuses it', ''],
    ['its dispatcher is closed meanwhile', 'dispatchers.close()'],
  ])('when %s', async (_, end) => {
    const { url } = await collector([401]);
    const { stderr } = await start(program(url, end)).ended;
    expect(stderr.match(/error: wrong pin/g)).toHaveLength(1);
    expect(stderr).not.toContain('abcd');
  });

  test('when it still waits at the exit', async () => {
    const url = `http://127.0.0.1:${await freePort()}`;
    const { status, stderr } = await start(program(url, 'setTimeout(() => process.exit(0), 50)')).ended;
    expect(status).toBe(1);
    expect(stderr).toContain('error: wrong pin');
  });
});

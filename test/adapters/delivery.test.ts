// A message is gone only when an answer that shows it has gone to a request that a person will see.
import net from 'node:net';
import { inspect } from 'node:util';
import { memoryStore } from '../../adapters/web/index';
import { report } from '../../src/index';
import { blocksOf } from '../support/docs';
import { sleep, until } from '../support/helpers';
import { HTML, serve, visitor } from '../support/web';

const textsOf = (messages: any[]) => messages.map((message) => message.text).join();
const render = (name: string, { messages }: any) => (name === 'row' ? '<tr>' : textsOf(messages));

function slowStore() {
  const { append, take } = memoryStore();
  return { take, append: (id: string, items: string[]) => sleep(1).then(() => append(id, items)) };
}

/** A visitor for whom "Saved" is waiting. */
async function afterSaving(handler: (c: any) => unknown, options: object = {}) {
  const jar = new Map<string, string>();
  const { app, port } = await serve({ render, ...options });
  app.get('/', (c) => c.render('page')).get('/other', handler);
  app.get('/save', () => report.success('Saved'));
  const ask = visitor(port, {}, jar);
  await ask('/save');
  return { ask, port, jar, nextPage: async () => (await ask('/')).text };
}

const page = (c: any) => c.render('page');
/** Reads the messages, as middleware for templates may, and then answers. */
const reading = (answer: (c: any) => unknown) => async (c: any) =>
  [textsOf(await c.messages()), answer(c)][1];

describe.each<[string, () => object]>([
  ['the memory store', () => ({})],
  ['a slow store and a session', () => ({ store: slowStore(), sessionId: () => 'ada' })],
])('with %s', (_, options) => {
  test.each<[string, (c: any) => unknown]>([
    ['a fragment', (c) => c.render('row')],
    ['a count of the messages', async (c) => (await c.messages()).length],
    ['a redirect', reading((c) => c.redirect('/'))],
    ['a 204', reading(() => undefined)],
    ['a 304', reading((c) => c.res.writeHead(304).end())],
    ['a 404 page that nobody asked for', (c) => c.status(404).render('page')],
    ['a failure', reading(() => JSON.parse('{'))],
    ['a stream that never reads them', async (c) => [await c.messages(), c.res.writeHead(200).end()][1]],
    [
      'a redirect that asks for them afterwards',
      (c) => [c.res.writeHead(302), c.messages().then(() => c.res.end())][1],
    ],
    ['an answer that does not wait for them', (c) => [void c.messages(), 'text'][1]],
    [
      'a fragment that asks for them after its head',
      (c) => [c.res.writeHead(200), c.messages().then(() => c.res.end('<tr>'))][1],
    ],
  ])('a message outlasts %s', async (_, handler) => {
    const { ask, nextPage } = await afterSaving(handler, options());
    await ask('/other');
    await ask('/other');
    expect(await nextPage()).toBe('Saved');
    expect(await nextPage()).toBe('');
  });

  test.each<[string, (c: any) => unknown, object]>([
    ['a page', page, { 'sec-fetch-dest': 'document' }],
    ['a fragment', page, { 'sec-fetch-dest': 'empty', 'hx-request': 'true' }],
    ['JSON', (c) => c.messages(), {}],
    ['a 404 page', (c) => c.status(404).render('page'), HTML],
    [
      'a body that reads it after the head',
      (c) => c.messages().then((all: any) => c.res.writeHead(200).end(textsOf(all))),
      {},
    ],
    [
      'a body that asks for it after the head',
      async (c) => c.res.writeHead(200).end(textsOf(await c.messages())),
      {},
    ],
  ])('a message is gone once %s has shown it', async (_, handler, headers: any) => {
    const { ask, nextPage } = await afterSaving(handler, options());
    expect((await ask('/other', { headers })).text).toContain('Saved');
    expect(await nextPage()).toBe('');
  });
});

test.each<Record<string, string>>([
  { 'sec-purpose': 'prefetch;prerender', 'sec-fetch-dest': 'document' },
  { purpose: 'prefetch' },
  { 'x-moz': 'prefetch' },
  { 'x-sec-purpose': 'prefetch' },
  { 'next-router-prefetch': '1' },
  { 'hx-preloaded': 'true' },
  { 'sec-fetch-dest': 'image' },
  { 'sec-fetch-dest': 'script' },
  { accept: 'image/avif,image/*,*/*;q=0.8' },
])('a request with %j gets no messages, and leaves them', async (headers) => {
  const { ask, nextPage } = await afterSaving(page);
  expect((await ask('/other', { headers })).text).toBe('');
  expect(await nextPage()).toBe('Saved');
});

test('the error of a prefetched page is not shown on the next', async () => {
  const { ask, nextPage } = await afterSaving(() => report.error('no'));
  await ask('/other', { headers: { ...HTML, 'sec-purpose': 'prefetch' } });
  expect(await nextPage()).toBe('Saved');
});

test("of an earlier message and the request's own, the one that is not shown stays", async () => {
  const { ask, nextPage } = await afterSaving(async (c) => {
    report.mistake('Too short');
    return textsOf((await c.messages()).filter(({ reason }: any) => reason === 'MISTAKE'));
  });
  expect((await ask('/other')).text).toBe('Too short');
  expect(await nextPage()).toBe('Saved');
});

test('console.log() shows the text of a message, and leaves it queued', async () => {
  const { ask, nextPage } = await afterSaving(async (c) => inspect(await c.messages()));
  expect((await ask('/other')).text).toContain("text: 'Saved'");
  expect(await nextPage()).toBe('Saved');
});

test('a message outlasts an error page that fails too', async () => {
  const failing = (name: string, data: any) =>
    name === 'error' ? JSON.parse(render(name, data)) : render(name, data);
  const { ask, nextPage } = await afterSaving(
    reading(() => report.error('no')),
    { forwardTemplate: 'error', render: failing },
  );
  await ask('/other', { headers: HTML });
  expect(await nextPage()).toBe('Saved');
});

test('a message outlasts a page that fails while the store is being asked', async () => {
  const { append, take } = memoryStore();
  const store = { append, take: (id: string) => sleep(5).then(() => take(id)) };
  const { ask, nextPage } = await afterSaving(
    (c) => Promise.all([c.messages(), Promise.reject(new Error())]),
    { store },
  );
  await ask('/other');
  await sleep(10);
  expect(await nextPage()).toBe('Saved');
});

test('a message outlasts a page whose visitor has left', async () => {
  let isDone = false;
  const { port, jar, nextPage } = await afterSaving(async (c) => {
    const answer = await c.render('page');
    socket.destroy();
    await until(() => c.res.destroyed);
    isDone = true;
    return answer;
  });
  const socket = net.connect(port, '127.0.0.1');
  socket.write(`GET /other HTTP/1.1\r\nHost: a\r\nCookie: ${[...jar.values()]}\r\n\r\n`);
  await until(() => isDone);
  expect(await nextPage()).toBe('Saved');
  expect(await nextPage()).toBe('');
});

describe('caching', () => {
  const withHeader = (name: string, value: string) => (c: any) => c.res.setHeader(name, value) && page(c);

  test.each<[string, (c: any) => unknown, string | undefined]>([
    ['a page that shows messages', page, 'no-store'],
    ['a page with a rule of its own', withHeader('cache-control', 'private'), 'private'],
    ['a fragment that does not show them', (c) => c.render('row'), undefined],
  ])('of %s', async (_, handler, control) => {
    const { ask } = await afterSaving(handler);
    expect((await ask('/other')).headers['cache-control']).toBe(control);
  });

  test.each<[string, (c: any) => unknown, string, boolean]>([
    ['a page that shows messages', page, 'document', true],
    ['such a page with its own no-store', withHeader('cache-control', 'private, no-store'), 'document', true],
    ['such a page that may be kept', withHeader('cache-control', 'private'), 'document', false],
    ['a page that does not show them', (c) => c.render('row'), 'document', false],
    ['a fragment that shows them', page, 'empty', false],
  ])('the cookie for the back button, on %s', async (_, handler, destination, isSet) => {
    const { ask, jar } = await afterSaving(handler);
    await ask('/other', { headers: { 'sec-fetch-dest': destination } });
    expect(jar.has('reasonlog.shown')).toBe(isSet);
  });

  test('a page has its ETag only while it shows no messages', async () => {
    const { ask } = await afterSaving(withHeader('etag', '"1"'));
    expect((await ask('/other')).headers.etag).toBeUndefined();
    expect((await ask('/other')).headers.etag).toBe('"1"');
  });
});

describe('a session in a cookie', () => {
  const sessionId = (req: any) => /sid=(\w+)/.exec(req.headers.cookie)?.[1];

  async function loggedIn(handler: (c: any) => unknown) {
    const jar = new Map([['sid', 'sid=ada']]);
    const { app, port } = await serve({ render, sessionId });
    app.get('/', page).get('/act', (c) => [report.success('Done'), void handler(c)][1]);
    const ask = visitor(port, {}, jar);
    await ask('/act');
    return { ask, jar };
  }

  test.each(['sid=; Max-Age=0', 'sid=guest'])('leaves its message when a logout sets %s', async (cookie) => {
    const { ask } = await loggedIn((c) => c.res.setHeader('set-cookie', cookie));
    expect((await ask('/')).text).toBe('Done');
  });

  test('keeps its message from another session in the same browser', async () => {
    const { ask, jar } = await loggedIn(() => undefined);
    jar.set('sid', 'sid=bob');
    expect((await ask('/')).text).toBe('');
    jar.set('sid', 'sid=ada');
    expect((await ask('/')).text).toBe('Done');
  });
});

test("the manual's first line keeps warnings from the visitor", async () => {
  const sessionMessages = /sessionMessages: '(.*)'/.exec(blocksOf('docs/web-messages.md')[0].code)![1];
  const { ask, nextPage } = await afterSaving(
    async (c) => {
      report.warning('replica is slow');
      report.mistake('Too short');
      await c.process(() => report.error('Not saved'));
    },
    { sessionMessages },
  );
  await ask('/other');
  expect(await nextPage()).toBe('Saved,Too short,Not saved');
});

import { memoryStore } from '../../adapters/web/index';
import { __x, capture, report, textdomain } from '../../src/index';
import { createLogger } from '../../src/logger';
import { collect, linesOf, ROOT, sleep } from '../support/helpers';
import { HTML, serve, visitor } from '../support/web';

const { __ } = textdomain('site', {
  translator: ({ msgid }, locale) => (locale === 'de' ? `de:${msgid}` : undefined),
});
const texts = (answer: any) => answer.json.map((message: any) => message.text);

async function site(options: object = {}) {
  const served = await serve({ locales: ['en', 'de'], domain: 'site', ...options });
  served.app.get('/read', (c) => c.messages());
  served.app.get('/say/:text', async (c) => {
    await sleep(Math.random() * 10);
    report.notice(c.params.text);
    return c.redirect('/read');
  });
  return served;
}

function spiedStore(ms = 0) {
  const store = memoryStore();
  const append = jest.fn((id, items) => sleep(ms).then(() => store.append(id, items)));
  return { append, take: jest.fn(store.take) };
}

test('with a slow store, the page after a redirect shows the message, once', async () => {
  const { ask } = await site({ store: spiedStore(30) });
  expect((await ask('/say/a')).headers['set-cookie']).toEqual([
    expect.stringMatching(/; Path=\/; HttpOnly; SameSite=Lax$/),
  ]);
  expect([texts(await ask('/read')), texts(await ask('/read'))]).toEqual([['a'], []]);
});

test('with the memory store, one cookie serves for good', async () => {
  const { ask } = await site();
  await ask('/say/a');
  for (const path of ['/say/b', '/read']) expect((await ask(path)).headers['set-cookie']).toBeUndefined();
});

test('a visitor without messages costs no cookie and no store access', async () => {
  const store = spiedStore();
  const { headers } = await (await site({ store })).ask('/read');
  expect([headers['set-cookie'], store.append.mock.calls, store.take.mock.calls]).toEqual([
    undefined,
    [],
    [],
  ]);
});

test("two overlapping requests both keep their message, also as a visitor's first", async () => {
  const { ask } = await site({ store: spiedStore(20) });
  for (let round = 0; round < 2; round++) {
    await Promise.all([ask('/say/a'), ask('/say/b')]);
    expect(texts(await ask('/read')).sort()).toEqual(['a', 'b']);
  }
});

test("200 concurrent visitors never see another's message", async () => {
  const { port } = await site();
  const visit = async (_: unknown, id: number) => {
    const ask = visitor(port);
    for (const step of 'ab') await ask(`/say/${id}${step}`);
    expect(texts(await ask('/read'))).toEqual([`${id}a`, `${id}b`]);
  };
  await Promise.all(Array.from({ length: 200 }, visit));
});

test('an id that a client made up is not adopted, and HTTPS makes the cookie Secure', async () => {
  const store = spiedStore();
  const { port } = await site({ store });
  const headers = { cookie: 'reasonlog.madeup=madeup.AAAAAAAAAAAAAAAAAAAAAA', 'x-forwarded-proto': 'https' };
  expect((await visitor(port)('/say/a', { headers })).headers['set-cookie']?.[0]).toMatch(/Secure/);
  expect(store.append.mock.calls[0][0]).not.toContain('madeup');
  expect(texts(await visitor(port)('/read', { headers }))).toEqual([]);
});

test("sessionId ties the queue to the application's session", async () => {
  const { port } = await site({ sessionId: (req: any) => req.headers.user });
  expect((await visitor(port, { user: '1' })('/say/a')).headers['set-cookie']).toBeUndefined();
  expect([
    texts(await visitor(port, { user: '2' })('/read')),
    texts(await visitor(port, { user: '1' })('/read')),
  ]).toEqual([[], ['a']]);
});

test('what is queued, how it is shown, and what is stored', async () => {
  const [store, seen] = [spiedStore(), collect()];
  const { app, ask } = await site({ store });
  app.post('/', (c) => {
    report.success(__('<b>'));
    report.mistake('{user.name}', { user: { name: 'Ada', hash: 'SECRET' } }, new Error('SECRET'));
    report.alert('SECRET');
    report.info('minor');
    report.notice('private', {}, { tags: 'no_session' });
    report.notice('audit', {}, { to: 'seen' });
    c.res.writeHead(200, { 'Set-Cookie': 'own=1' }).end();
    report.notice('late');
  });
  const { headers } = await ask('/', {
    body: 'a=1',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  });
  expect([headers['set-cookie']?.length, JSON.stringify(store.append.mock.calls).includes('SECRET')]).toEqual(
    [2, false],
  );
  expect((await ask('/read', { headers: { 'accept-language': 'de' } })).json).toEqual([
    { reason: 'NOTICE', text: 'de:<b>', html: 'de:&lt;b&gt;', bootstrapColor: 'success', tags: ['success'] },
    expect.objectContaining({ text: 'Ada', bootstrapColor: 'warning' }),
    expect.objectContaining({ text: 'Ein unerwarteter Fehler ist aufgetreten', bootstrapColor: 'danger' }),
  ]);
  expect(seen.lines[0]).toMatch(/^notice: <b> requestId=[0-9a-f]{24}\n$/);
});

test('process logs and queues once, and render gets the messages and loc', async () => {
  const seen = collect();
  const render = (name: string, data: any) =>
    `${name} ${data.loc('Hi')} ${data.ok} ${data.messages.map((m: any) => m.html)}`;
  const { app, ask } = await site({ render });
  app.get('/', async (c) => {
    c.locale = 'de';
    return c.render(String(__('page')), {
      ok: await c.process(async () => [report.warning('a'), report.error(__('b'))]),
    });
  });
  expect(await ask('/')).toMatchObject({
    text: 'de:page de:Hi false a,de:b',
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
  expect([seen.texts, texts(await ask('/read'))]).toEqual([['a', 'b'], []]);
});

test('a store that fails or hangs is alerted once, and pages are still served', async () => {
  const seen = collect({ accept: 'ALERT' });
  const { ask } = await site({
    sessionId: () => 'a',
    store: { append: () => new Promise(() => {}), take: () => Promise.reject(new Error('down')) },
  });
  expect([(await ask('/say/a')).status, (await ask('/read')).json, seen.reasons]).toEqual([
    302,
    [],
    ['ALERT'],
  ]);
});

test('a queue of version 0.1.0 is read whole', async () => {
  const { ask } = await site({
    sessionId: () => 'a',
    store: { append() {}, take: () => linesOf(`${ROOT}/test/fixtures/queue-v1.jsonl`) },
  });
  expect(texts(await ask('/read', { headers: { 'accept-language': 'de' } }))).toEqual([
    '<CD> of 2024 by Ada!',
    'Ein unerwarteter Fehler ist aufgetreten',
  ]);
});

test('too many or too long messages are cut with a mark', async () => {
  const { app, ask } = await site();
  app.get('/', () => [...Array(150)].forEach(() => report.notice(__x('{a}', { a: 'x'.repeat(20_000) }))));
  await ask('/');
  const all = texts(await ask('/read'));
  expect([all.length, all[0], all[99]]).toEqual([
    100,
    `${'x'.repeat(2048)}…`,
    '51 more messages were left out',
  ]);
});

describe('an uncaught fatal report', () => {
  const crash = () => JSON.parse('db detail');

  test('is logged once, and reaches an API client as a problem without detail or queue', async () => {
    const seen = collect();
    const { app, ask } = await site();
    app.get('/bug', crash).get('/user', async () => [report.mistake('m'), report.error('no title')]);
    const bug = await ask('/bug');
    expect(bug).toMatchObject({
      status: 500,
      headers: { 'content-type': 'application/problem+json' },
      json: { detail: 'An unexpected error has occurred' },
    });
    expect([
      bug.text.includes('db detail'),
      seen.lines[0].includes('db detail'),
      seen.entries[0].context,
    ]).toEqual([false, true, { requestId: bug.json.requestId }]);
    expect((await ask('/user')).json).toMatchObject({
      status: 400,
      detail: 'no title',
      messages: [{ text: 'm' }],
    });
    expect([seen.reasons, texts(await ask('/read'))]).toEqual([['PANIC', 'MISTAKE', 'ERROR'], []]);
  });

  test('sends a browser to forwardUrl with its messages, also those that the failed page took', async () => {
    const { app, ask } = await site({ forwardUrl: '/read', showErrors: true, handleHttpErrors: true });
    app.get('/bug', async (c) => [await c.messages(), report.fault('disk', new Error('cause'))]);
    await ask('/say/a');
    for (const path of ['/bug', '/none'])
      expect(await ask(path, { headers: HTML })).toMatchObject({
        status: 302,
        headers: { location: '/read' },
      });
    expect(texts(await ask('/read'))).toEqual(['a', 'disk', 'There is nothing at /none']);
    expect((await ask('/none')).status).toBe(404);
  });

  test('never redirects in a loop', async () => {
    const { app, ask } = await site({ fatalErrorMessage: 'Sorry' });
    app.get('/', (c) => (c.query.crash ? crash() : c.redirect('home'))).get('/home', crash);
    expect((await ask('/?crash=1', { headers: HTML })).headers.location).toBe('/');
    await ask('/');
    expect(await ask('/home', { headers: HTML })).toMatchObject({ status: 500, text: 'Sorry\n' });
  });

  test('shows forwardTemplate, or plain text if that fails too', async () => {
    const render = jest.fn((_, data) => `<p>${data.messages[0].html}`).mockImplementationOnce(crash);
    const { app, ask } = await site({ forwardTemplate: 'error', render });
    app.get('/', () => report.error('<no>'));
    expect(await ask('/', { headers: HTML })).toMatchObject({ status: 400, text: '<no>\n' });
    expect(await ask('/', { headers: HTML })).toMatchObject({ status: 400, text: '<p>&lt;no&gt;' });
  });

  test('goes to each fatalHandler until one answers', async () => {
    const { app, ask } = await site();
    app.fatalHandler(() => undefined);
    app.fatalHandler((entry, c) => (entry.taggedWith('login') ? c.redirect('/login\r\nx: ü') : undefined));
    app.get('/:tag', (c) => report.error('no', {}, { tags: c.params.tag }));
    expect([(await ask('/login')).headers.location, (await ask('/other')).status]).toEqual([
      '/login%0D%0Ax:%20%C3%BC',
      400,
    ]);
  });

  test('after the headers have gone, cuts the connection', async () => {
    const seen = collect();
    const { app, ask } = await site();
    app.get('/', async (c) => [c.res.write('start'), await sleep(20), crash()]);
    await expect(ask('/')).rejects.toThrow(/aborted/);
    expect(seen.reasons).toEqual(['PANIC']);
  });
});

test("a logger's reports and captured output reach no visitor, not even as the error that ends a request", async () => {
  const seen = collect();
  const { app, ask } = await site({ showErrors: true });
  const log = () => {
    const undo = capture({ uncaught: false });
    console.warn('internal');
    undo();
    createLogger().error('internal');
  };
  app.get('/log', async (c) => [log(), await c.process(log), await c.messages()]);
  app.get('/fatal', () => report.try(log).reportAll({ isFatal: true }));
  expect((await ask('/log')).json).toEqual([null, true, []]);
  expect(seen.texts).toEqual(Array(4).fill('internal'));
  expect((await ask('/fatal')).json.detail).toBe('An unexpected error has occurred');
});

import { createHmac } from 'node:crypto';
import net from 'node:net';
import { memoryStore } from '../../adapters/web/index';
import { report } from '../../src/index';
import { collect, linesOf, ROOT, sleep, until } from '../support/helpers';
import { serve, visitor } from '../support/web';

/** Two servers on one store, and a browser that goes to either. */
async function fleet(store: object, options: object = {}) {
  const jar = new Map<string, string>();
  const start = async () => {
    const { app, port } = await serve({ store, ...options });
    app.get('/', async (c) => (await c.messages()).map(({ text }) => text));
    app.get('/:text', (c) => report.notice(c.params.text));
    return visitor(port, {}, jar);
  };
  return { a: await start(), b: await start(), jar };
}

/** A store whose writes arrive only when a reader has asked in vain. */
function laggingStore(secret: () => unknown = () => 'key') {
  const store = memoryStore();
  const late: (() => void)[] = [];
  const append = (id: string, items: string[]) =>
    new Promise<void>((resolve) => late.push(() => resolve(store.append(id, items))));
  const take = jest.fn(async (id: string) => {
    const items = store.take(id);
    late.splice(0).forEach((arrive) => arrive());
    return items;
  });
  return { append, take, secret, atOnce: store.append };
}

let sessions = 0;
test.each<[string, () => unknown, object]>([
  ['a cookie', () => 'key', {}],
  ['a key that is slow to come', () => sleep(5).then(() => 'key'), {}],
  ['a session', () => 'key', { sessionId: (req: any) => req.headers.user }],
  ['an async session', () => 'key', { sessionId: async (req: any) => req.headers.user }],
  ['a session that is never saved', () => 'key', { sessionId: () => `unsaved-${sessions++}` }],
])(
  'with %s, the response leaves before the batch is stored, and another server shows it once',
  async (_, secret, options) => {
    const store = laggingStore(secret);
    const { a, b, jar } = await fleet(store, options);
    const user = { headers: { user: 'ada' } };
    for (const text of ['one', 'two']) {
      await a(`/${text}`, user);
      expect((await b('/', user)).json).toEqual([text]);
    }
    expect([(await b('/', user)).json, [...jar.values()]]).toEqual([
      [],
      [expect.stringMatching(/=[\w-]+\.[\w-]+$/)],
    ]);
  },
);

test('after two redirects, the page waits for the first batch too, though the second has overtaken it', async () => {
  const store = laggingStore();
  const { a, b } = await fleet(store);
  await a('/one');
  jest.spyOn(store, 'append').mockImplementationOnce(async (id, items) => store.atOnce(id, items));
  await b('/two');
  expect((await b('/')).json.sort()).toEqual(['one', 'two']);
});

test("a session that is slow to find is read after its own write, though the cookie's queue was waited for", async () => {
  let found: (id: string) => void;
  const sessionId = jest
    .fn(async () => 'ada')
    .mockReturnValueOnce(new Promise((resolve) => (found = resolve)));
  const store = memoryStore();
  const take = (id: string) => [store.take(id), found('ada')][0];
  const { a } = await fleet({ ...store, take }, { sessionId });
  await a('/one', { headers: { user: 'ada' } });
  expect((await a('/')).json).toEqual(['one']);
});

test('a session that is never saved keeps its message in the memory store too', async () => {
  const { a } = await fleet(memoryStore(), { sessionId: () => `unsaved-${sessions++}` });
  await a('/one');
  await a('/two');
  expect([(await a('/')).json, (await a('/')).json]).toEqual([['one', 'two'], []]);
});

test('a batch that never comes delays one page, and the next asks only once', async () => {
  const seen = collect();
  let now = Date.now();
  jest.spyOn(Date, 'now').mockImplementation(() => now);
  const take = jest.fn(async () => {
    now += 500;
    return [];
  });
  const { a, b } = await fleet({
    append: () => Promise.reject(new Error('down')),
    take,
    secret: () => 'key',
  });
  await a('/lost');
  expect((await b('/')).json).toEqual([]);
  expect(take.mock.calls.length).toBeGreaterThan(1);
  take.mockClear();
  await b('/');
  expect([take.mock.calls.length, seen.reasons]).toEqual([1, ['NOTICE', 'ALERT']]);
});

test('a cookie whose batch was changed is not ours', async () => {
  const store = laggingStore();
  const { a, b, jar } = await fleet(store);
  await a('/one');
  const cookie = [...jar.values()][0].replace(/\.\w+(-[\w-]{11})$/, '.zzzzzzzzz$1');
  expect([(await b('/', { headers: { cookie } })).json, store.take.mock.calls]).toEqual([[], []]);
});

test('an unsigned id is never written to again, and such cookies do not pile up', async () => {
  const append = jest.fn();
  const { a, jar } = await fleet({ append, take: () => [], secret: () => Promise.reject(new Error('down')) });
  for (let count = 0; count < 30; count++) await a('/one');
  expect([new Set(append.mock.calls.map(([id]) => id)).size, jar.size]).toEqual([30, 16]);
});

test('a cookie and a queue of version 0.1.0 are read, and added to', async () => {
  const store = { ...memoryStore(), secret: () => 'key' };
  const id = 'abcdefghijklmnopqrstuvwx';
  store.append(id, linesOf(`${ROOT}/test/fixtures/queue-v1.jsonl`));
  const { a, b, jar } = await fleet(store);
  jar.set(
    'reasonlog.abcdef',
    `reasonlog.abcdef=${id}.${createHmac('sha256', 'key').update(id).digest('base64url').slice(0, 22)}`,
  );
  expect((await a('/new')).headers['set-cookie']).toBeUndefined();
  expect((await b('/')).json).toHaveLength(3);
});

test('a message is kept although the client left before the answer', async () => {
  const store = memoryStore();
  const append = jest.fn(store.append);
  const { app, port } = await serve({ store: { ...store, append } });
  const socket = net.connect(port, '127.0.0.1');
  app.get('/', async (c) => {
    report.notice('before');
    socket.destroy();
    await until(() => c.res.destroyed);
    report.notice('after');
    return c.res;
  });
  socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await until(() => append.mock.calls.length === 2);
  expect(append.mock.calls.map(([, items]) => /before|after/.exec(items[0])?.[0])).toEqual([
    'before',
    'after',
  ]);
});

test.each<[string, (cookies: readonly string[]) => unknown[]]>([
  ['an object', (cookies) => [Object.freeze({ 'Set-Cookie': cookies })]],
  ['a flat list', ([a, b]) => ['OK', Object.freeze(['Set-Cookie', a, 'set-cookie', b])]],
  ['a list of pairs', (cookies) => [cookies.map((cookie) => Object.freeze(['set-cookie', cookie]))]],
])('cookies that writeHead() gets in %s stay, unchanged', async (_, argumentsOf) => {
  const { app, ask } = await serve();
  app.get('/', (c) => {
    report.notice('hello');
    (c.res as any).writeHead(200, ...argumentsOf(Object.freeze(['a=1', 'b=2']))).end();
  });
  expect((await ask('/')).headers['set-cookie']).toEqual([
    'a=1',
    'b=2',
    expect.stringMatching(/^reasonlog\./),
  ]);
});

test('memoryStore refuses a bound that is none', () => {
  expect(() => memoryStore({ messages: 0 })).toThrow('memoryStore.messages: 0 is not accepted');
});

test('the memory store is bounded by count, size and age', async () => {
  const seen = collect();
  const store = memoryStore({ visitors: 2, messages: 2, size: 10, age: 1000 });
  for (const id of 'abc') store.append(id, ['1', '2', '3']);
  expect([store.take('a'), store.take('b')]).toEqual([[], ['2', '3']]);
  store.append('d', ['123456789']);
  expect(store.take('c')).toEqual([]);
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2000);
  expect([store.take('d'), seen.reasons]).toEqual([[], ['WARNING']]);
});

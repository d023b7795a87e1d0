import { execFileSync } from 'node:child_process';
import { createClient } from 'redis';
import { redisStore } from '../../adapters/redis/index';
import { later, launch, ROOT, scratch, start, until } from '../support/helpers';
import { freePort } from '../support/servers';
import { visitor } from '../support/web';

const node = (port: number) => `{ host: '127.0.0.1', port: ${port} }`;
const QUIET = `.on('error', () => {})`;
const CLIENTS = {
  redis: (port: number) => `await need('redis').createClient({ socket: ${node(port)} })${QUIET}.connect()`,
  ioredis: (port: number) => `new (need('ioredis').Redis)(${node(port)})${QUIET}`,
};

async function startRedis(configuration = '', flags: string[] = []) {
  const port = await freePort();
  const cwd = scratch({ 'redis.conf': `port ${port}\nbind 127.0.0.1\n${configuration}\n` });
  const redis = launch('redis-server', ['redis.conf', ...flags], { cwd });
  await Promise.race([until(() => /Ready to accept|\+monitor/.test(redis.output.stdout)), redis.ended]);
  const command = (...words: string[]) => String(execFileSync('redis-cli', ['-p', String(port), ...words]));
  return { ...redis, port, command };
}

async function server(client: string) {
  const { output } = start(`const need = require('module').createRequire(${JSON.stringify(`${ROOT}/`)});
    (async () => {
      const app = need('reasonlog/web').createApp({ store: need('reasonlog/redis').redisStore(${client}) });
      app.get('/', async (c) => (await c.messages()).map((m) => m.text)).get('/:text', (c) => report.notice(c.params.text));
      const http = require('http').createServer(app.handler).listen(0, '127.0.0.1', () => console.log(http.address().port));
    })();`);
  await until(() => output.stdout || output.stderr);
  return { port: Number(output.stdout), output };
}

/** One browser goes from each server to the next, and has to see each message once. */
async function expectShared(servers: { port: number }[], jar = new Map<string, string>()) {
  const asks = servers.map(({ port }) => visitor(port, {}, jar));
  for (let round = 0; round < 12; round++) {
    const [here, there] = [asks[round % asks.length], asks[(round + 1) % asks.length]];
    await here(encodeURI(`/ü${round}`));
    expect([(await there('/')).json, (await here('/')).json]).toEqual([[`ü${round}`], []]);
  }
  return asks;
}

test('two server processes share queues through Redis, and serve on when it is down', async () => {
  const redis = await startRedis();
  const servers = [await server(CLIENTS.redis(redis.port)), await server(CLIENTS.ioredis(redis.port))];
  const [a, b] = await expectShared(servers);

  const texts = [...Array(40).keys()].map((n) => `n${n}`);
  const taken = await Promise.all(
    texts.map(async (text, n) => [await (n % 2 ? a : b)(`/${text}`), await (n % 2 ? b : a)('/')][1].json),
  );
  expect([...taken, (await a('/')).json, (await b('/')).json].flat().sort()).toEqual(texts.sort());

  redis.child.kill('SIGKILL');
  await redis.ended;
  for (const ask of [a, b]) expect([(await ask('/lost')).status, (await ask('/')).json]).toEqual([204, []]);
  for (const { output } of servers)
    expect(output.stderr.match(/^alert: the message store failed/gm)).toHaveLength(1);
});

test('a response does not wait while Redis does, and cookies outlast the loss of its data', async () => {
  const redis = await startRedis();
  const servers = [await server(CLIENTS.redis(redis.port)), await server(CLIENTS.redis(redis.port))];
  const [a, b] = await expectShared(servers);
  redis.command('flushall');
  redis.child.kill('SIGSTOP');
  expect((await a('/late')).status).toBe(204);
  const page = b('/');
  redis.child.kill('SIGCONT');
  expect((await page).json).toEqual(['late']);
});

test('the cluster clients of both packages work, with one keyPrefix', async () => {
  const redis = await startRedis(
    `cluster-enabled yes\ncluster-port ${await freePort()}\ncluster-announce-ip 127.0.0.1`,
  );
  redis.command('cluster', 'addslotsrange', '0', '16383');
  await until(() => redis.command('cluster', 'info').includes('cluster_state:ok'));
  await expectShared([
    await server(
      `await need('redis').createCluster({ rootNodes: [{ socket: ${node(redis.port)} }], keyPrefix: 'shop:' })${QUIET}.connect()`,
    ),
    await server(`new (need('ioredis').Cluster)([${node(redis.port)}], { keyPrefix: 'shop:' })${QUIET}`),
  ]);
});

test('the sentinel clients of both packages work, with one keyPrefix', async () => {
  const { port } = await startRedis(`sentinel monitor main 127.0.0.1 ${(await startRedis()).port} 1`, [
    '--sentinel',
  ]);
  const sentinel = `await need('redis').createSentinel({ name: 'main', sentinelRootNodes: [${node(port)}], keyPrefix: 'shop:' })${QUIET}.connect()`;
  await expectShared([
    await server(sentinel),
    await server(`await (${sentinel}).acquire()`),
    await server(
      `new (need('ioredis').Redis)({ name: 'main', sentinels: [${node(port)}], keyPrefix: 'shop:' })${QUIET}`,
    ),
  ]);
});

describe("node-redis's keyPrefix", () => {
  async function connect(port: number, options: object = {}) {
    const client = await createClient({ socket: { host: '127.0.0.1', port }, ...options })
      .on('error', () => {})
      .connect();
    later(() => client.destroy());
    return client;
  }

  test('is before every key, and what version 0.2.0 stored without it is found', async () => {
    const { port, command } = await startRedis();
    command('set', 'reasonlog:secret', 'old key');
    command('rpush', 'reasonlog:queue:ada', 'old');
    const store = redisStore(await connect(port, { keyPrefix: 'shop:' }));
    await store.append('ada', ['new']);
    expect(await store.secret!()).toBe('old key');
    expect(command('keys', 'shop:*').trim().split('\n').sort()).toEqual([
      'shop:reasonlog:queue:ada',
      'shop:reasonlog:secret',
    ]);
    expect(await store.take('ada')).toEqual(['old', 'new']);
    expect(await store.take('ada')).toEqual([]);
  });

  test('is enough for a user who may touch no other keys', async () => {
    const { port } = await startRedis('user shop on >password ~shop:* +@all');
    const store = redisStore(
      await connect(port, { keyPrefix: 'shop:', username: 'shop', password: 'password' }),
    );
    await store.append('ada', ['new']);
    expect(await store.secret!()).toHaveLength(64);
    expect(await store.take('ada')).toEqual(['new']);
  });
});

test.each<[any, any, string]>([
  [{}, {}, 'redisStore: an object is not accepted; use a client'],
  [undefined, {}, 'redisStore: a value is required'],
  [{ call() {} }, { ttl: 1 }, 'unknown option "ttl"; use prefix, messages, age'],
  [{ call() {} }, { messages: 0 }, 'redisStore.messages: 0 is not accepted'],
  [{ call() {} }, { age: '1h' }, 'redisStore.age: "1h" is not accepted'],
  [{ call() {} }, { prefix: null }, 'redisStore.prefix: null is not accepted'],
])('redisStore(%p, %p) is refused', (client, options, message) => {
  expect(() => redisStore(client, options)).toThrow(message);
});

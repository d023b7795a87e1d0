import { launch, ROOT, scratch, start, until } from '../support/helpers';
import { freePort } from '../support/servers';
import { visitor } from '../support/web';

const CLIENTS = {
  redis: (port: number) =>
    `await need('redis').createClient({ url: 'redis://127.0.0.1:${port}' }).on('error', () => {}).connect()`,
  ioredis: (port: number) => `new (need('ioredis').Redis)(${port}, '127.0.0.1').on('error', () => {})`,
};

async function server(client: string) {
  const { output } = start(`const need = require('module').createRequire(${JSON.stringify(`${ROOT}/`)});
    (async () => {
      const app = need('reasonlog/web').createApp({ store: need('reasonlog/redis').redisStore(${client}) });
      app.get('/', async (c) => (await c.messages()).map((m) => m.text)).get('/:text', (c) => report.notice(c.params.text));
      const http = require('http').createServer(app.handler).listen(0, '127.0.0.1', () => console.log(http.address().port));
    })();`);
  await until(() => output.stdout);
  return { port: Number(output.stdout), output };
}

test('two server processes share queues through Redis, and serve on when it is down', async () => {
  const port = await freePort();
  const redis = launch('redis-server', [
    '--port',
    String(port),
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    scratch(),
  ]);
  await Promise.race([until(() => redis.output.stdout.includes('Ready to accept')), redis.ended]);
  const servers = [await server(CLIENTS.redis(port)), await server(CLIENTS.ioredis(port))];
  const cookie = (await visitor(servers[0].port)('/first')).headers['set-cookie']![0].split(';')[0];
  const [a, b] = servers.map((one) => visitor(one.port, { cookie }));

  const texts = [...Array(40).keys()].map((n) => `ü${n}`);
  const taken = await Promise.all(
    texts.map(
      async (text, n) => [await (n % 2 ? a : b)(`/${encodeURI(text)}`), await (n % 2 ? b : a)('/')][1].json,
    ),
  );
  expect(taken.flat().sort()).toEqual(['first', ...texts].sort());

  redis.child.kill();
  await redis.ended;
  for (const ask of [a, b]) expect([(await ask('/lost')).status, (await ask('/')).json]).toEqual([204, []]);
  for (const { output } of servers)
    expect(output.stderr.match(/^alert: the message store failed/gm)).toHaveLength(1);
});

import http2 from 'node:http2';
import express from 'express';
import Fastify from 'fastify';
import { Redis } from 'ioredis';
import { createMiddleware } from 'reasonlog/express';
import { createPlugin } from 'reasonlog/fastify';
import { redisStore } from 'reasonlog/redis';
import { createApp } from 'reasonlog/web';
import { createClient, createCluster, createSentinel } from 'redis';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const app = createApp({ types: { 'Shop::Sku': /^SKU/, Count: 'Int' } });

app.prefix('/shop/:shop[Shop::Sku]', (shop) => {
  shop.prefix('/v:v[Count]').get('/cd/:id[Int]/:name.:ext?', (c) => {
    is<{ shop: string; v: number; id: number; name: string; ext?: string }>()(c.params);
    // @ts-expect-error no such parameter
    return c.params.nmae;
  });
});
app.get('/:a[Int|Enum["x", y]]/:b[StrMatch[/^[a-z]:c$/]]/:c[Bool]', (c) => {
  is<{ a: number | 'x' | 'y'; b: string; c: boolean }>()(c.params);
});
app.post(
  '/:id',
  { params: { id: 'Int', year: { type: 'Int', optional: true }, tags: { type: z.string(), many: true } } },
  (c) => is<{ id: number; year: number | undefined; tags: string[] }>()(c.params),
);

app.get(
  '/:a[Int&~Enum[0]]/:b[~Int]/:c[Maybe[Int|Bool]]/:d[Str&StrictNum]',
  { params: { e: 'Maybe[Int]', f: 'Any' } },
  (c) => {
    is<{ a: number; b: string; c: number | boolean; d: number; e: number | null; f: unknown }>()(c.params);
  },
);
app.post('/tasks/:id[Int]\\:restore/:why', (c) => is<{ id: number; why: string }>()(c.params));
app.any(['GET', 'PUT'], '/:id', { params: { id: 'Int' } }, (c) => is<{ id: number }>()(c.params));
app.any('/:id', (c) => is<{ id: string }>()(c.params));
app.prefix('/user/:id[Int]').before((c) => void (c.locals.id = c.params.id.toFixed()));
app.attach(http2.createServer(app.handler));
express().use(app.handler);
redisStore(createCluster({ rootNodes: [] }));
redisStore(createSentinel({ name: 'main', sentinelRootNodes: [] }));

const { scope, errors } = createMiddleware({ store: redisStore(createClient()) });
express()
  .use(scope)
  .get('/', (req, res) => void res.send(req.reasonlog.locale))
  .use(errors);
Fastify()
  .register(createPlugin({ store: redisStore(new Redis()) }))
  .get('/', (request) => request.reasonlog.messages());

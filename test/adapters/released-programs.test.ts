// What programs of version 0.1.0 did with the adapters.
import http from 'node:http';
import express from 'express';
import { createMiddleware } from '../../adapters/express/index';
import { redisStore } from '../../adapters/redis/index';
import { memoryStore } from '../../adapters/web/index';
import { report } from '../../src/index';
import '../support/helpers';
import { listen } from '../support/servers';
import { serve, visitor } from '../support/web';

test.each([
  'locals',
  'json',
  'language',
  'limits',
  'search',
  'resume',
  'ownStatus',
  'isHandedOver',
  'headers',
  'site',
])('a handler keeps a value of its own in c.%s', async (name) => {
  const { app, ask } = await serve({ locales: ['de'] });
  app.get('/', async (c: any) => {
    c[name] = 'mine';
    report.notice('hello');
    return [c[name], c.query.a, c.locale, (await c.messages())[0].text];
  });
  expect((await ask('/?a=1')).json).toEqual(['mine', '1', 'de', 'hello']);
});

test('a copy of the context has the locale', async () => {
  const { app, ask } = await serve({ locales: ['de'] });
  app.get('/', (c) => ({ ...c }).locale);
  expect((await ask('/')).text).toBe('de');
});

test("a handler changes a message's text", async () => {
  const { app, ask } = await serve();
  app.get('/', async (c) => {
    report.notice('hello');
    const [message]: any[] = await c.messages();
    message.text += '!';
    return message.text;
  });
  expect((await ask('/')).text).toBe('hello!');
});

test.each<[string, any, string]>([
  ['a list', [], 'push'],
  ['a Set', new Set(), 'add'],
])('fatalHandlers is %s that is filled later', async (_, fatalHandlers, add) => {
  const { scope, errors } = createMiddleware({ fatalHandlers });
  fatalHandlers[add](() => 'handled');
  const app = express().use(scope, () => report.error('no'), errors);
  expect((await visitor((await listen(http.createServer(app))).port)('/')).text).toBe('handled');
});

test("redisStore's bounds come from the environment, as text", async () => {
  const call = jest.fn(async () => undefined);
  await redisStore({ call }, { messages: '5', age: '1000' } as any).append('id', ['a']);
  expect(call.mock.calls[0].slice(-3)).toEqual(['5', '1000', 'a']);
});

test.each([{ visitors: 0 }, { size: 0 }])('memoryStore(%j) keeps nothing', (bounds) => {
  const store = memoryStore(bounds);
  store.append('id', ['a']);
  expect(store.take('id')).toEqual([]);
});

test('the stores take an age of 0', () => {
  expect(() => memoryStore({ age: 0 })).not.toThrow();
  expect(() => redisStore({ call: jest.fn() }, { age: 0 })).not.toThrow();
});

import assert from 'node:assert/strict';
import { createApp } from 'reasonlog/web';
import { timeCalls } from '../timing.mjs';

/** Through the app's handler, with a request and response that cost nothing, asking for each route in turn. */
async function among(routes, { count }) {
  const app = createApp({ requestId: () => 'r' });
  let hits = 0;
  const requests = Array.from({ length: routes }, (_, n) => {
    app.get(`/shop/:shop/item${n}/:id[Int]`, () => void hits++);
    return { method: 'GET', url: `/shop/a/item${n}/7`, headers: {} };
  });
  const res = { statusCode: 200, listenerCount: () => 0, writeHead() {}, end() {} };
  const time = await timeCalls(count, (i) => app.handler(requests[i % routes], res));
  assert.ok(hits > count);
  return time;
}

export const ten = (job) => among(10, job);
export const thousand = (job) => among(1000, job);

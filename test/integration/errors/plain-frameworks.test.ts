// Frameworks without our adapters answer with a ReportError's httpStatus.
import http from 'node:http';
import express from 'express';
import fastify from 'fastify';
import { z } from 'zod';
import { defineErrors, report, ReportError } from '../../../src/index';
import { collect } from '../../support/helpers';
import { listen } from '../../support/servers';

const errors = defineErrors({
  NO_CD: { message: 'there is no CD {id}', httpStatus: 404 },
  DOWN: { message: 'the stock service is down', httpStatus: 503 },
});

const FRAMEWORKS: Record<string, (handler: () => any) => Promise<http.RequestListener>> = {
  Express: async (handler) => express().set('env', 'test').get('/', handler),
  async Fastify(handler) {
    const app = fastify().get('/', handler);
    await app.ready();
    return app.routing;
  },
  Koa: async (handler) => Object.assign(new (require('koa'))(), { silent: true }).use(handler).callback(),
};

async function answer(framework: string, handler: () => unknown) {
  const { port } = await listen(http.createServer(await FRAMEWORKS[framework](handler)));
  const response = await fetch(`http://127.0.0.1:${port}/`);
  return { status: response.status, body: await response.text() };
}

describe.each(Object.keys(FRAMEWORKS))('%s', (framework) => {
  test('answers a thrown error with its status and message, and nothing is logged', async () => {
    const seen = collect();
    const { status, body } = await answer(framework, () => {
      throw new ReportError(errors.NO_CD({ id: 9, pin: 'p-1234' }));
    });
    expect(status).toBe(404);
    expect(body).toContain('there is no CD 9');
    expect(body).not.toContain('p-1234');
    expect(seen.lines).toEqual([]);
  });

  test.each<[number, () => unknown]>([
    [503, () => report.fault(errors.DOWN())],
    [409, () => report.error('taken', {}, { httpStatus: 409 })],
    [400, () => report.validate(z.string(), 1)],
    [500, () => report.error('no status')],
  ])('answers a fatal report with %d', async (status, handler) => {
    expect((await answer(framework, handler)).status).toBe(status);
  });
});

test("Koa keeps a server error's message from the client", async () => {
  expect((await answer('Koa', () => report.fault(errors.DOWN()))).body).toBe('Service Unavailable');
});

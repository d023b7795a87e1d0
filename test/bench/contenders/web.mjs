import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { LINE } from '../data.mjs';
import { countLines } from '../timing.mjs';
import { TURNS } from '../turns.mjs';

const WARM_UP = 15_000;
const cd = (id) => ({ id, title: 'Kind of Blue', year: 1959 });

/** Each server checks an integer parameter, writes one unbuffered line with a request id, and answers JSON. */
async function measure({ file, count }, server, linesEach = 1) {
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  const args = [`${import.meta.dirname}/../client.mjs`, server.address().port, WARM_UP, count];
  // The server is idle while its client waits for a turn.
  server.keepAliveTimeout = 60_000;
  const client = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit', ...TURNS] });
  const time = Number(await text(client.stdout));
  server.close();
  assert.equal(countLines(file), linesEach * (WARM_UP + count));
  return time;
}

export async function reasonlog(job) {
  const { dispatchers, report } = await import('reasonlog');
  const app = (await import('reasonlog/web')).createApp();
  dispatchers.open('default', { type: 'file', to: job.file, format: 'json', mode: 'VERBOSE' });
  app.get('/cd/:id[Int]', ({ params: { id } }) => {
    report.info('found CD {id}', { id });
    return cd(id);
  });
  return measure(job, http.createServer(app.handler)).finally(() => dispatchers.close());
}

export async function fastify(job) {
  const { default: pino } = await import('pino');
  const loggerInstance = pino(pino.destination({ dest: job.file, sync: true }));
  const app = (await import('fastify')).default({ loggerInstance, disableRequestLogging: true });
  const [id, title] = [{ type: 'integer' }, { type: 'string' }];
  const schema = {
    params: { type: 'object', properties: { id } },
    response: { 200: { type: 'object', properties: { id, title, year: id } } },
  };
  app.get('/cd/:id', { schema }, ({ params, log }) => {
    log.info({ id: params.id }, 'found CD %d', params.id);
    return cd(params.id);
  });
  await app.ready();
  return measure(job, app.server);
}

/** Fastify with its request logging on, so that each request makes a child and three lines. */
export async function fastifyLogging(job, who) {
  let loggerInstance;
  if (who === 'pino') {
    const { default: pino } = await import('pino');
    loggerInstance = pino(pino.destination({ dest: job.file, sync: true }));
  } else {
    (await import('reasonlog')).dispatchers.open('default', { type: 'file', to: job.file, format: 'pino' });
    loggerInstance = (await import('reasonlog/logger')).createLogger();
  }
  const app = (await import('fastify')).default({ loggerInstance });
  app.get('/cd/:id', ({ params, log }) => {
    log.info({ id: params.id }, 'found the CD');
    return cd(Number(params.id));
  });
  await app.ready();
  return measure(job, app.server, 3);
}

export async function express(job) {
  const { default: pino } = await import('pino');
  const logger = pino(pino.destination({ dest: job.file, sync: true }));
  const app = (await import('express')).default().disable('etag').disable('x-powered-by');
  app.get('/cd/:id', (req, res, next) => {
    if (!/^-?\d+$/.test(req.params.id)) return next();
    const id = Number(req.params.id);
    logger.info({ requestId: randomUUID(), id }, 'found CD %d', id);
    res.json(cd(id));
  });
  return measure(job, http.createServer(app));
}

/** node:http alone, with an AsyncLocalStorage for the scope and a ready-made line. */
export function floor(job) {
  const fd = fs.openSync(job.file, 'a');
  const storage = new AsyncLocalStorage();
  const answer = (req, res) => {
    fs.writeSync(fd, LINE);
    res.setHeader('content-type', 'application/json').end(JSON.stringify(cd(42)));
  };
  return measure(
    job,
    http.createServer((req, res) => storage.run({}, answer, req, res)),
  );
}

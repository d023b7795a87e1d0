// How much longer ten times the input takes, for each kind of input. The figure is that of the worst.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { Readable } from 'node:stream';
import { __x, dispatchers, report, textdomain } from 'reasonlog';
import { createApp } from 'reasonlog/web';

const list = (size, item) => Array.from({ length: size }, (_, index) => item(index));
const app = createApp()
  .post('/', () => 'ok')
  .get('/:a-:b.:c/**/x/**/y', () => 'ok');

function request(url, type, body) {
  const headers = body ? { 'content-type': type, 'content-length': body.length } : {};
  return async () => {
    const req = Object.assign(Readable.from([Buffer.from(body ?? '')]), {
      method: body ? 'POST' : 'GET',
      url,
      headers,
    });
    const status = await new Promise((writeHead) =>
      app.handler(req, {
        statusCode: 200,
        listenerCount: () => 0,
        getHeader() {},
        once() {},
        writeHead,
        end() {},
      }),
    );
    assert.equal(status, 200);
  };
}

const reporting = (values) => () => report.notice('{v}', { v: values });

/** Each makes the work for a size of 1, 10 or 100. */
const INPUTS = {
  text: (n) => reporting('a "line"\n'.repeat(n * 20_000)),
  values: (n) => reporting(list(n, () => list(900, (id) => ({ id, pin: 1 })))),
  template: (n) => () => String(__x('{a%5d} {b} {'.repeat(n * 1000), { a: 1 })),
  block: (n) => () => report.try(() => list(n * 900, () => report.notice('x')), { hide: 'ALL' }).reportAll(),
  catalog(n, folder) {
    fs.mkdirSync(`${folder}/${n}/big`, { recursive: true });
    fs.writeFileSync(
      `${folder}/${n}/big/de.po`,
      list(n * 2000, (i) => `msgid "a${i}"\nmsgstr "b"\n`).join('\n'),
    );
    return () =>
      assert.equal(
        textdomain('big', { lexicon: `${folder}/${n}` })
          .__('a1')
          .toString('de'),
        'b',
      );
  },
  path: (n) => request(`/${'-.'.repeat(n * 400)}z/a/x${'/a'.repeat(n * 400)}/y`),
  json: (n) => request('/', 'application/json', JSON.stringify(list(n * 5000, (id) => ({ id })))),
  yaml: (n) => request('/', 'application/yaml', list(n * 1000, (i) => `k${i}: [1]\n`).join('')),
  dumper: (n) => request('/', 'text/x-data-dumper', `[${"{ a => 'b' },".repeat(n * 2000)}]`),
};

/** The small input is repeated, so that both sizes pay for their garbage. */
async function fastest(work, times) {
  let best = Infinity;
  for (let round = 0; round < 8; round++) {
    const start = performance.now();
    for (let time = 0; time < times; time++) await work();
    best = Math.min(best, (performance.now() - start) / times);
  }
  return best;
}

async function worst({ file }, size, names) {
  dispatchers.open('default', { type: 'file', to: os.devNull, format: 'json', redact: 'pin' });
  dispatchers.open('text', { type: 'file', to: os.devNull });
  const factors = {};
  for (const name of names) {
    const large = await fastest(INPUTS[name](size * 10, file), 1);
    factors[name] = large / (await fastest(INPUTS[name](size, file), 10));
  }
  if (process.env.VERBOSE) console.error(factors);
  return Math.max(...Object.values(factors));
}

export const fromSmall = (job) => worst(job, 1, Object.keys(INPUTS));
/** The kinds that make many objects, and whose limits leave room for this size. */
export const fromLarge = (job) => worst(job, 10, ['values', 'template', 'catalog']);
export const linear = () => 10;

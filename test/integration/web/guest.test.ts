import { type ChildProcess, spawn } from 'node:child_process';
import http from 'node:http';
import zlib from 'node:zlib';
import { until } from '../../support/helpers';

const rows: any[] = require('./table.cjs');

/** They differ from one request to the next. */
const OF_THE_MOMENT = /^(date|x-ratelimit-reset)$/;
/** They belong to an error's body, which is ours. */
const OF_THE_BODY =
  /^(content-(type|length|disposition)|transfer-encoding|etag|last-modified|cache-control|vary|x-content-type-options)$/;

function request(port: number, jar: Map<string, string>, path: string, step: any = {}) {
  const { body, method = body ? 'POST' : 'GET', leaves } = step;
  const headers = { ...(jar.size > 0 && { cookie: [...jar.values()].join('; ') }), ...step.headers };
  return new Promise<any>((resolve) => {
    const sent = http.request({ host: '127.0.0.1', port, path, method, headers, agent: false }, (res) => {
      for (const line of res.headers['set-cookie'] ?? []) jar.set(line.split('=')[0], line.split(';')[0]);
      if (leaves) return leave();
      const chunks: Buffer[] = [];
      res.on('data', (chunk) => chunks.push(chunk)).on('error', () => resolve({ status: 'cut' }));
      res.on('end', () => {
        const bytes = Buffer.concat(chunks);
        const text = String(res.headers['content-encoding'] === 'gzip' ? zlib.gunzipSync(bytes) : bytes);
        const { statusCode: status, statusMessage, headers, trailers } = res;
        resolve({ status, statusMessage, headers, trailers, text });
      });
    });
    const leave = () => resolve(sent.destroy() && { status: 'left' });
    sent.on('error', () => resolve({ status: 'cut' }));
    if (leaves && body) sent.on('continue', () => sent.write(body, leave));
    else sent.end(body);
  });
}

/** Hono's server for Node has a stand-in for Response. A copy of one is framed, and its charset spaced, in another way. */
function withoutFraming({ headers = {}, ...rest }: any) {
  const { 'content-length': length, 'transfer-encoding': coding, 'content-type': type, ...others } = headers;
  return { ...rest, headers: { ...others, ...(type && { 'content-type': type.replace(' ', '') }) } };
}

/** What the host has a say in. */
function hostsPart({ headers = {}, text, ...rest }: any, isError: boolean) {
  const pairs = Object.entries(headers).flatMap(([name, value]: [string, any]) => {
    if (OF_THE_MOMENT.test(name) || (isError && OF_THE_BODY.test(name))) return [];
    if (name === 'retry-after') return [[name, Math.round(value / 600)]];
    const own =
      name === 'set-cookie' ? value.filter((line: string) => !line.startsWith('reasonlog.')) : value;
    return own.length > 0 ? [[name, own]] : [];
  });
  return { ...rest, headers: Object.fromEntries(pairs), text: isError ? undefined : text };
}

test('the table has at least 40 rows', () => expect(rows.length).toBeGreaterThanOrEqual(40));

describe.each(['express4', 'express5', 'fastify', 'hono'])(
  '%s behaves the same bare, with a message and with a slow store',
  (framework) => {
    const hosts: { child: ChildProcess; port: number; errors: string }[] = [];

    beforeAll(async () => {
      for (const mode of ['bare', 'queued', 'slow']) {
        const child = spawn(process.execPath, [`${__dirname}/host.cjs`, framework, mode]);
        const host = { child, port: 0, errors: '' };
        child.stdout.on('data', (data) => (host.port = Number(data)));
        child.stderr.on('data', (data) => (host.errors += data));
        hosts.push(host);
      }
      await until(() => hosts.every(({ child, port }) => port || child.exitCode !== null), 50_000);
    });
    afterAll(() => hosts.forEach(({ child }) => child.kill()));

    const own = rows.flatMap((row, index) =>
      row[framework.replace(/\d$/, '')] ? [[row.name, row, index]] : [],
    );

    test.each(own)('%s', async (_, row, index) => {
      const isError = ({ status }: any) => row.fails === true && status >= 400;
      const [bare, ...guests] = await Promise.all(
        hosts.map(async ({ port, child, errors }, mode) => {
          expect(child.exitCode === null ? '' : errors).toBe('');
          const jar = new Map<string, string>();
          const answers = [];
          const shown = [];
          for (const step of row.ask ?? [{}]) {
            const answer = await request(port, jar, `/${index}${step.path ?? '/'}`, step);
            answers.push(answer);
            if (mode === 0 || typeof answer.status !== 'number') continue;
            // An API client has a failed request's messages in the answer.
            const inAnswer = isError(answer) && answer.text.includes('"text":"queued"') ? ['queued'] : [];
            shown.push([...inAnswer, ...JSON.parse((await request(port, jar, '/messages')).text)]);
          }
          let ran: unknown[] = [];
          await until(async () => {
            ran = JSON.parse((await request(port, new Map(), '/ran')).text)[index];
            return ran.length >= (row.ran?.length ?? 0);
          });
          return { answers, ran, shown };
        }),
      );

      expect([bare.answers.map(({ status }) => status), bare.ran]).toEqual([row.status, row.ran ?? []]);
      for (const { answers, ran, shown } of guests) {
        const parts = (all: any[]) =>
          all.map((answer) =>
            hostsPart(framework === 'hono' ? withoutFraming(answer) : answer, isError(answer)),
          );
        expect([parts(answers), ran]).toEqual([parts(bare.answers), bare.ran]);
        expect(shown).toEqual(shown.map(() => ['queued']));
        answers.forEach((answer, step) => {
          if (!isError(answer)) return;
          expect(answer.text).not.toContain('hunter2');
          const varies = (one: any) => one.headers.vary?.toLowerCase().split(/, */) ?? [];
          expect(varies(answer)).toEqual(expect.arrayContaining(varies(bare.answers[step])));
        });
      }
    });

    test('every process is still there', () => {
      expect(hosts.map(({ child }) => child.exitCode)).toEqual([null, null, null]);
    });
  },
);

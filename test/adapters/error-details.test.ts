import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { STATUS_NAMES } from '../../adapters/http/status-names';
import { memoryStore } from '../../adapters/web/index';
import { Message, report, ReportError, textdomain } from '../../src/index';
import { collect, until } from '../support/helpers';
import { HTML, serve } from '../support/web';

const shop = textdomain('details', {
  translator: ({ msgid }, locale) => (locale === 'de' ? `de:${msgid}` : undefined),
});
const errors = shop.defineErrors({
  NO_CD: { message: 'no CD {id}', hint: 'try {other}', httpStatus: 404, link: 'https://shop.example/no-cd' },
});
const noCd = () => errors.NO_CD({ id: 7, other: 8 });
const GERMAN = { headers: { 'accept-language': 'de' } };
const Order = z.object({ lines: z.array(z.object({ price: z.number('no price') })) });
const validate = () => shop.report.validate(Order, { lines: [{ price: 1 }, {}] });

async function site(handler: (c: any) => unknown, options = {}) {
  const { app, ask } = await serve({ locales: ['en', 'de'], ...options });
  app.get('/', (c) => c.messages()).any('/act', handler);
  return { app, ask };
}

describe.each<[string, () => unknown]>([
  ['reported', () => report.error(noCd())],
  ['thrown', () => Promise.reject(new ReportError(noCd()))],
])('an error with a code that is %s', (_, fail) => {
  test("is a problem with its details, in the client's language", async () => {
    expect((await (await site(fail)).ask('/act', GERMAN)).json).toEqual({
      type: 'https://shop.example/no-cd',
      title: 'Not Found',
      status: 404,
      detail: 'de:no CD 7',
      code: 'NO_CD',
      hint: 'de:try 8',
      requestId: expect.any(String),
    });
  });

  test('is logged once', async () => {
    const seen = collect({ accept: 'ALL' });
    await (await site(fail)).ask('/act');
    expect(seen.entries.map(({ code }) => code)).toEqual(['NO_CD']);
  });

  test('shows its hint in plain text', async () => {
    expect((await (await site(fail)).ask('/act', { headers: HTML })).text).toBe('no CD 7\ntry 8\n');
  });

  test('keeps its code and hint in the queue, for a reader of another language', async () => {
    const { ask } = await site((c) => c.process(fail));
    await ask('/act');
    expect((await ask('/', GERMAN)).json).toMatchObject([
      { text: 'de:no CD 7', code: 'NO_CD', hint: 'de:try 8' },
    ]);
  });
});

test("the details of the system's trouble are hidden with its text", async () => {
  const { text } = await (await site(() => report.fault(noCd()))).ask('/act');
  expect(text).not.toMatch(/no.cd|try/i);
});

describe('the mistakes of report.validate()', () => {
  test('reach an API client with their field', async () => {
    expect((await (await site(validate)).ask('/act', GERMAN)).json).toMatchObject({
      status: 400,
      code: 'INVALID',
      messages: [{ reason: 'MISTAKE', text: 'de:no price', field: 'lines.1.price' }],
    });
  });

  test.each<[string, (c: any) => unknown]>([
    ['uncaught', validate],
    ['in process()', (c) => c.process(validate)],
  ])('reach the next page when %s', async (_, handler) => {
    const { ask } = await site(handler);
    await ask('/act', { method: 'POST', headers: HTML });
    expect((await ask('/', GERMAN)).json).toMatchObject([
      { text: 'de:no price', field: 'lines.1.price' },
      { code: 'INVALID' },
    ]);
  });
});

describe("a visitor's message", () => {
  const user = { name: 'ann', hash: 'SECRET', toString: () => 'Ann' };
  Message.addModifier('LOUD', (value: any) => value.name.toUpperCase());

  test.each<[string, () => unknown]>([
    ['a path', () => report.notice('Welcome {user.name}', { user })],
    ['a modifier', () => report.notice('Welcome {user LOUD}', { user })],
    ['a cut', () => report.notice('Card {card EL(8)}', { card: '1234 5678 SECRET' })],
    [
      'a value that only the hint could show',
      () => report.mistake(errors.NO_CD({ id: 1, other: 2, user } as any)),
    ],
  ])('with %s has the text of the log, and stores no more', async (_, handler) => {
    const [seen, store] = [collect(), memoryStore()];
    const append = jest.spyOn(store, 'append');
    const { ask } = await site(handler, { store });
    await ask('/act');
    expect((await ask('/')).json[0].text).toBe(seen.texts[0]);
    expect(JSON.stringify(append.mock.calls)).not.toContain('SECRET');
  });
});

describe('with forwardTemplate, a browser gets the page for', () => {
  const render = (_: string, { status, messages }: any) =>
    `<p>${status} ${messages.map(({ field, text }: any) => `${field}: ${text}`)}`;

  test.each([
    ['a wrong field', 'year=x', 400, '<p>400 year: The parameter year must be of type Int'],
    ['a body that is too large', `year=${'1'.repeat(99)}`, 413, expect.stringMatching(/^<p>413 .*larger/)],
  ])('%s', async (_, body, status, text) => {
    const { app, ask } = await site(jest.fn(), { forwardTemplate: 'error', render, limits: { body: 50 } });
    app.post('/form', { params: { year: 'Int' } }, jest.fn());
    const headers = { ...HTML, 'content-type': 'application/x-www-form-urlencoded' };
    expect(await ask('/form', { body, headers })).toMatchObject({ status, text });
    expect((await ask('/')).json).toEqual([]);
  });
});

test('the access log line has what report.assign() added', async () => {
  const seen = collect();
  const { ask } = await site((c) => c.process(() => report.assign({ user: 'ada' })), { accessLog: true });
  await ask('/act');
  await until(() => seen.entries.length);
  expect(seen.entries[0].context).toEqual({ requestId: expect.any(String), user: 'ada' });
});

test("the names of statuses are Node's", () => {
  expect(STATUS_CODES).toMatchObject(STATUS_NAMES);
});

test("a client's huge key is not queued whole with each mistake", async () => {
  const append = jest.fn();
  const { app, ask } = await serve({ store: { append, take: () => [] } });
  const schema = z.record(z.string(), z.array(z.string()));
  app.get('/', (c) => c.process(() => report.validate(schema, { ['k'.repeat(100_000)]: [1, 2] })));
  await ask('/');
  expect(append.mock.calls[0][1].join().length).toBeLessThan(5_000);
});

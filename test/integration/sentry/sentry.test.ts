import fs from 'node:fs';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { recipe } from '../../support/docs';
import { launch, ROOT, scratch } from '../../support/helpers';
import { listen } from '../../support/servers';

const PASSWORD = 'open-sesame';

/** Runs the manual's recipe and then `more`, and gives all that the SDK sent. */
async function runRecipe(more = '') {
  let sent = '';
  const { port } = await listen(
    http.createServer(async (req, res) => {
      const body = await buffer(req);
      sent += `${req.headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body}\n`;
      res.end('{}');
    }),
  );
  const cwd = scratch({ 'main.mjs': recipe('Sentry', 'js') + more, 'node_modules/.keep': '' });
  fs.symlinkSync(ROOT, `${cwd}/node_modules/reasonlog`);
  fs.symlinkSync(`${__dirname}/node_modules/@sentry`, `${cwd}/node_modules/@sentry`);
  const env = {
    SENTRY_DSN: `http://key@127.0.0.1:${port}/1`,
    PASSWORD,
    http_proxy: '',
    no_proxy: '127.0.0.1',
  };
  const { status } = await launch(process.execPath, ['main.mjs'], { cwd, env }).ended;
  const items = sent
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const events = items.filter((_, index) => items[index - 1]?.type === 'event');
  return { status, sent, events: events.sort((a, b) => a.timestamp - b.timestamp) };
}

test('a report becomes an event with its cause, values and breadcrumbs', async () => {
  const { status, events } = await runRecipe();
  expect(status).toBe(0);
  expect(events).toMatchObject([
    {
      level: 'fatal',
      tags: { reason: 'ALERT' },
      fingerprint: ['{user.name} has no account'],
      extra: { msg: 'ada has no account', values: { user: { name: 'ada', password: '[REDACTED]' } } },
      breadcrumbs: [{ message: 'ada signs in', level: 'info' }],
      exception: { values: [{ type: 'RangeError', value: 'no such row' }] },
    },
  ]);
  expect(events[0].exception.values[0].stacktrace.frames.at(-1).filename).toMatch(/main\.mjs$/);
});

test.each([
  [`report.panic('out of {what}', { what: 'luck' }, { errno: 9 })`, 9, { message: 'out of luck' }],
  [
    `Promise.reject(new TypeError('lost'))`,
    1,
    { exception: { values: [{ type: 'TypeError', value: 'lost' }] } },
  ],
])('what ends the program is sent first, once: %s', async (code, expected, event) => {
  const { status, events } = await runRecipe(`setInterval(() => {}, 1000); ${code}`);
  expect(status).toBe(expected);
  expect(events).toMatchObject([{}, { ...event, tags: { reason: 'PANIC' } }]);
});

test('secrets stay out, also those of the console and in the text of an error', async () => {
  const { sent, events } = await runRecipe(`console.log('as', user);
    report.alert('no database', Object.assign(new TypeError('refused: pg://ada:' + user.password + '@db'), { user }));`);
  expect(events[1]).toMatchObject({
    exception: { values: [{ type: 'TypeError', value: expect.stringContaining('refused: pg://ada:') }] },
  });
  expect(sent).not.toContain(PASSWORD);
});

test.each([
  `function findUser() { report.alert('no user'); } findUser();`,
  `function findUser() { report.error('no user'); } report.try(findUser).reportAll({ isFatal: false });`,
])("a report without a cause has its caller's stack, not the callback's: %s", async (code) => {
  const { events } = await runRecipe(code);
  expect(events[1].exception.values[0].stacktrace.frames.at(-1)).toMatchObject({
    function: 'findUser',
    filename: expect.stringMatching(/main\.mjs$/),
    context_line: code,
  });
});

test('an error with a code is named by that', async () => {
  const { events } = await runRecipe(`const { defineErrors } = await import('reasonlog');
    report.alert(defineErrors({ NO_CD: { message: 'no CD {id}' } }).NO_CD({ id: 9 }));`);
  expect(events[1]).toMatchObject({
    fingerprint: ['no CD {id}'],
    exception: { values: [{ type: 'NO_CD', value: 'no CD 9' }] },
  });
});

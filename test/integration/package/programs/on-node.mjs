// Uses each part that loads on first use, other than log4js and syslog.
import fs from 'node:fs';
import http from 'node:http';
import { __mf, __x, capture, dispatchers, report, textdomain } from 'reasonlog';
import { createLogger } from 'reasonlog/logger';
import { createApp } from 'reasonlog/web';

fs.writeFileSync(
  'log.yaml',
  `dispatchers:
     default: { type: file, to: a.log, time: false, locale: pl, charset: iso-8859-2, mask: true, rotate: { every: week } }
     small: { type: file, to: b.log, format: ecs, rotate: { size: 1k, compress: true } }`,
);
dispatchers.configure('log.yaml');

const shop = textdomain('shop', { lexicon: 'messages' });
report.notice(shop.__n('one file', '{_count} files', 5));
report.notice(
  __x('{n%,d} {d DATE} {s%4S}', { n: 1000, d: '2020-02-03', s: 'ż' }).concat(__mf(' {$n}', { n: 1 })),
);
createLogger().info('from %s', 'pino');
const undo = capture();
console.warn('captured');
undo();

const app = createApp().post('/', (c) => ({ title: c.body.title }));
const server = http.createServer(app.handler).listen(0, '127.0.0.1', async () => {
  const body = new FormData();
  body.set('title', 'Blue');
  const headers = { accept: 'application/yaml', cookie: 'a=b', connection: 'close' };
  const answer = await fetch(`http://127.0.0.1:${server.address().port}/`, { method: 'POST', body, headers });
  process.stdout.write(await answer.text());
  server.close();
  await dispatchers.close();
});

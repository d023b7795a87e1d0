// A CD catalogue in English and German:  npm run example:web   (PORT picks another port than 3000)
import http from 'node:http';
import nunjucks from 'nunjucks';
import { dispatchers } from 'reasonlog';
import { createApp } from 'reasonlog/web';
import { addCd, cds, findCd } from './catalogue.mjs';
import { __x, report } from './texts.mjs';

dispatchers.open('default', { type: 'console', locale: 'en' });

const views = nunjucks.configure(`${import.meta.dirname}/views`, { autoescape: true });
const app = createApp({
  locales: ['en', 'de'],
  locale: (req) => /[?&]lang=(en|de)\b/.exec(req.url)?.[1],
  domain: 'shop',
  render: (template, data) => views.render(`${template}.njk`, data),
  accessLog: true,
});

app.get('/', (c) => c.render('catalogue', { cds }));
app.post('/', async (c) => {
  if (await c.process(() => report.success(__x('{title} was added', addCd(c.body))))) {
    return c.redirect(`/?lang=${c.locale}`);
  }
  return c.status(400).render('catalogue', { cds, values: c.body });
});

app.prefix('/api/cds', (api) => {
  api.get('', { params: { year: { from: 'query', type: 'Int', optional: true } } }, ({ params }) =>
    cds.filter((cd) => params.year === undefined || cd.year === params.year),
  );
  api.get('/:id[PositiveInt]', (c) => findCd(c.params.id));
  api.post('', (c) => {
    c.status(201);
    return addCd(c.body);
  });
});

const server = http.createServer(app.handler).listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  report.notice('listening on http://127.0.0.1:{port}/', { port: server.address().port });
});

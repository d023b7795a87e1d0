import { languageChooser } from '../../adapters/http/language';
import { report, textdomain } from '../../src/index';
import { later } from '../support/helpers';
import { serve } from '../support/web';

test.each(
  [
    ['zh-TW', 'en zh zh_Hant', 'zh_Hant', 'zh_Hant-TW'],
    ['zh-HK, zh;q=0.9', 'en zh-CN zh-TW', 'zh-TW'],
    ['zh-SG', 'en zh-TW zh-CN', 'zh-CN'],
    ['zh-TW', 'en zh', 'zh'],
    ['sr-Latn-RS', 'sr sr@latin', 'sr@latin', 'sr-RS@latin'],
    ['iw', 'en he', 'he'],
    ['nb', 'en no', 'no'],
    ['de-DE-u-co-phonebk', 'en de_DE.UTF-8', 'de_DE.UTF-8'],
    ['pt', 'en pt-PT pt-BR', 'pt-BR'],
    ['en-GB, fr;q=0.5', 'fr en-US', 'en-US'],
    ['de-AT, de-CH;q=0.9', 'de-DE de-CH', 'de-CH'],
    ['es-MX', 'es', 'es', 'es-MX'],
    ['es-MX', 'en es-ES', 'es-ES'],
    ['fr;q=0.2, de;q=0.8', 'en fr de', 'de'],
    ['en;q=0, *', 'en-US de', 'de'],
    ['ja, ;;, -', 'en de', 'en'],
    ['', 'en de', 'en'],
    ['pirate', 'en pirate', 'pirate'],
  ].map(([header, offered, locale, reading = locale]) => [header, offered, locale, reading]),
)('%p, offered %p, gets %s and reads as %s', (header, offered, locale, reading) => {
  expect(languageChooser(offered.split(' '))(header)).toEqual({ locale, reading });
});

const domain = textdomain('numbers', {
  translator: ({ msgid }, locale) => (/^(es|de)$/.test(locale) ? `${locale} ${msgid}` : undefined),
});

async function shown(options: object, header: string) {
  const { app, ask } = await serve(options);
  app.get('/', async (c) => {
    report.notice(domain.__('Hello'));
    return [c.locale, (await c.messages())[0].text];
  });
  return (await ask('/', { headers: { 'accept-language': header } })).json;
}

test('the application sees one of its locales, whatever the region', async () => {
  expect(await shown({ locales: ['en', 'es'] }, 'es-MX')).toEqual(['es', 'es Hello']);
});

test("numbers follow the reader's region", async () => {
  const { app, ask } = await serve({ locales: ['es'] });
  app.get('/', () => domain.__mf('{$n :number}', { n: 0.5 }));
  const read = async (header: string) => (await ask('/', { headers: { 'accept-language': header } })).text;
  expect([await read('es'), await read('es-MX')]).toEqual(['es 0,5', 'es 0.5']);
});

test("without locales, the process's language is spoken", async () => {
  expect(await shown({}, 'es')).toEqual(['en', 'Hello']);
  process.env.LC_MESSAGES = 'de_DE.utf8';
  later(() => delete process.env.LC_MESSAGES);
  expect(await shown({}, 'es')).toEqual(['de-DE', 'de Hello']);
  process.env.LC_MESSAGES = 'sr_RS@latin';
  expect((await shown({}, 'es'))[0]).toBe('sr-Latn-RS');
});

describe('Vary', () => {
  test.each<[string, (c: any) => unknown, string | undefined]>([
    ['a page made with loc', (c) => c.html(c.loc('Hello')), 'Accept-Language'],
    ['a page chosen by the locale', (c) => c.html(c.locale), 'Accept-Language'],
    ['a Message', () => domain.__('Hello'), 'Accept-Language'],
    ['translated data', () => ({ text: String(domain.__('Hello')) }), 'Accept, Accept-Language'],
    [
      'a page that is yet to be written',
      (c) => c.res.writeHead(200, { 'Content-Type': 'text/html' }).end(),
      'Accept-Language',
    ],
    ['an answer that is the same for all', (c) => [report.info('found'), c.html('<hr>')][1], undefined],
  ])('of %s', async (_, handler, vary) => {
    const { app, ask } = await serve({ locales: ['en', 'de'] });
    app.get('/', handler);
    expect((await ask('/')).headers.vary).toBe(vary);
  });
});

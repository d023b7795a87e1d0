// node visit.mjs CHROMIUM URL: visits the site of browser.test.ts, and prints what two pages in a row show after each event.
/* global document, htmx */
import { chromium } from 'playwright-core';

const [executablePath, url] = process.argv.slice(2);
// Playwright turns off the cache from which a visitor's Chrome restores pages.
const browser = await chromium.launch({
  executablePath,
  ignoreDefaultArgs: ['--disable-back-forward-cache'],
});
const page = await browser.newPage({ baseURL: url });

const shown = () => page.textContent('p');
const open = (path) => page.goto(path).then(shown);
const save = () => page.evaluate(() => fetch('/save', { method: 'POST' }));
/** Adds an element to the page, and waits until what it refers to has come or failed. */
const load = (tag, attributes) =>
  page.evaluate(
    ([tag, attributes]) =>
      new Promise((done) => {
        const end = () => done();
        document.head.append(
          Object.assign(document.createElement(tag), attributes, { onload: end, onerror: end }),
        );
      }),
    [tag, attributes],
  );

async function saveAnd(event) {
  await save();
  await event();
  return [await open('/'), await open('/')];
}

await open('/');
const seen = {
  'a prefetch': await saveAnd(() => load('link', { rel: 'prefetch', href: '/help' })),
  'an htmx fragment': await saveAnd(async () => {
    await load('script', { src: '/htmx.js' });
    await page.evaluate(() => htmx.ajax('GET', '/row', { target: 'p' }));
    await page.waitForSelector('#row');
  }),
  'a missing icon': await saveAnd(() => load('img', { src: '/favicon.ico' })),
  'a missing file that a script asks for': await saveAnd(() => page.evaluate(() => fetch('/none.json'))),
  'a second redirect': [await open('/save-and-go'), await open('/')],
};
await open('/login');
seen['a logout'] = [await open('/logout'), await open('/')];
const first = await open('/save-and-go');
await open('/help?again');
seen['the back button'] = [first, await page.goBack().then(shown)];

await browser.close();
console.log(JSON.stringify(seen));

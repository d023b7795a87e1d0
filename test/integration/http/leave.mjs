// Opens a page in Chromium and leaves it at once. A process of its own, because playwright does not run under jest.
import { once } from 'node:events';
import { chromium } from 'playwright-core';

const [executablePath, url, how] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
try {
  const context = await browser.newContext();
  await context.newPage(); // the browser stays open
  const page = await context.newPage();
  page.on('pageerror', (error) => console.error(error));
  await page.goto(url);
  await page.evaluate('work()');
  if (how === 'close') await page.close({ runBeforeUnload: true });
  if (how === 'navigate') await page.goto('about:blank');
  await once(process.stdin.resume(), 'end');
} finally {
  await browser.close();
}

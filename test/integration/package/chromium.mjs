// The other half of inChromium(), in a process of its own because playwright does not run under jest.
import fs from 'node:fs';
import { chromium } from 'playwright-core';

const { executablePath, url, script } = JSON.parse(fs.readFileSync(0, 'utf8'));
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ locale: 'en-US' });
  const calls = [];
  const shown = (handle) =>
    handle.evaluate((value) => (value instanceof Error ? { error: value.message } : value));
  page.on('console', (call) => calls.push(Promise.all([call.type(), ...call.args().map(shown)])));
  page.on('pageerror', (error) => console.error(error));
  if (url) await page.goto(url);
  else await page.addScriptTag({ type: 'module', content: script });
  const result = await (await page.waitForFunction('globalThis.result')).jsonValue();
  console.log(JSON.stringify({ result, calls: await Promise.all(calls) }));
} finally {
  await browser.close();
}

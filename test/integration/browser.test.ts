import { execFileSync } from 'node:child_process';
import { ROOT, launch, start, until } from '../support/helpers';

test('a browser sees the German error once, with <script> as text, while the log is English', async () => {
  const { output } = launch(process.execPath, [`${ROOT}/examples/web/main.mjs`], { env: { PORT: '0' } });
  await until(() => output.stderr.includes('listening'));
  const url = /http:\S+/.exec(output.stderr)![0];
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const { stdout, stderr } = await start(`(async () => {
    const browser = await require(${JSON.stringify(`${ROOT}/node_modules/playwright-core`)}).chromium.launch({ executablePath: '${executablePath}' });
    const page = await browser.newPage({ locale: 'de-DE', viewport: { width: 820, height: 520 } });
    const seen = [];
    const look = async () => seen.push(await page.locator('[role=alert]').allTextContents());
    const submit = async (year) => {
      await page.fill('[name=title]', 'Blue Train'); await page.fill('[name=year]', year);
      await Promise.all([page.waitForEvent('load'), page.click('button')]); await look();
    };
    await page.goto('${url}');
    await submit('<script>alert(1)</script>');
    seen.push(await page.locator('script').count());
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
    await page.goto('${url}'); await look();
    await submit('1958');
    await page.reload(); await look();
    await browser.close(); console.log(JSON.stringify(seen));
  })()`).ended;
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    ['„<script>alert(1)</script>“ ist keine Jahreszahl'],
    0,
    [],
    ['Bei Blue Train fehlt der Interpret', 'Blue Train wurde hinzugefügt'],
    [],
  ]);
  expect(output.stderr.match(/^error: “<script>alert\(1\)<\/script>” is not a year/gm)).toHaveLength(1);
});

import { execFileSync } from 'node:child_process';
import { ROOT, launch, start, until } from '../support/helpers';

test('a browser sees German mistakes once, each beside its input, with <script> as text, while the log is English', async () => {
  const { output } = launch(process.execPath, [`${ROOT}/examples/web/main.mjs`], { env: { PORT: '0' } });
  await until(() => output.stderr.includes('listening'));
  const url = /http:\S+/.exec(output.stderr)![0];
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const { stdout, stderr } = await start(`(async () => {
    const browser = await require(${JSON.stringify(`${ROOT}/node_modules/playwright-core`)}).chromium.launch({ executablePath: '${executablePath}' });
    const page = await browser.newPage({ locale: 'de-DE', viewport: { width: 820, height: 560 } });
    const seen = [];
    const look = async () => seen.push(await page.locator('[role=alert]').allTextContents());
    const submit = async (title, year) => {
      await page.fill('[name=title]', title); await page.fill('[name=year]', year);
      await Promise.all([page.waitForEvent('load'), page.click('button')]); await look();
    };
    await page.goto('${url}');
    await submit('', '58');
    for (const name of ['title', 'artist', 'year']) seen.push(await page.locator('[name=' + name + '] + .mistake').allTextContents());
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
    await page.goto('${url}'); await look();
    await submit('<script>alert(1)</script>', '1958');
    seen.push(await page.locator('script').count());
    await page.reload(); await look();
    await browser.close(); console.log(JSON.stringify(seen));
  })()`).ended;
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    ['Die Eingabe enthält 2 Fehler', 'Bitte geben Sie einen Titel ein', 'Eine Jahreszahl hat vier Ziffern'],
    ['Bitte geben Sie einen Titel ein'],
    [],
    ['Eine Jahreszahl hat vier Ziffern'],
    [],
    ['Bei <script>alert(1)</script> fehlt der Interpret', '<script>alert(1)</script> wurde hinzugefügt'],
    0,
    [],
  ]);
  expect(output.stderr.match(/^mistake: A year has four digits/gm)).toHaveLength(1);
});

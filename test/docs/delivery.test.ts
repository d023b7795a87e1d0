import fs from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { transformSync } from 'esbuild';
import { blocksOf } from '../support/docs';
import { later, launch, ROOT, scratch, until } from '../support/helpers';
import { freePort } from '../support/servers';

function startExample(page: string, heading: string, env: Record<string, string>) {
  const { code } = blocksOf(`docs/${page}`).find((block) => block.heading === heading)!;
  const cwd = scratch({ 'main.mjs': transformSync(code!, { loader: 'ts' }).code, 'node_modules/.keep': '' });
  fs.symlinkSync(ROOT, `${cwd}/node_modules/reasonlog`);
  return launch(process.execPath, ['main.mjs'], { cwd, env });
}

test('the monitoring recipe serves the counts', async () => {
  const PORT = String(await freePort());
  const { output } = startExample('dispatchers.md', 'Prometheus', { PORT });
  await until(() => output.stderr);
  const page = await (await fetch(`http://127.0.0.1:${PORT}/metrics`)).text();
  expect(page.match(/^reasonlog.*/gm)).toEqual([
    'reasonlog_taken_total{dispatcher="default"} 1',
    'reasonlog_written_total{dispatcher="default"} 1',
    'reasonlog_dropped_total{dispatcher="default"} 0',
    'reasonlog_waiting{dispatcher="default"} 0',
  ]);
});

test.each([
  [200, ''],
  [503, 'alert: dispatcher "default" failed; status 503\nwarning: dispatcher "default" dropped 1 report\n'],
])(
  'the batching back-end posts when the program ends, and accounts for status %d',
  async (status, stderr) => {
    const posts: unknown[] = [];
    const server = createServer(async (request, response) => {
      posts.push(JSON.parse(await text(request)));
      response.writeHead(status).end();
    });
    const port = await freePort();
    await new Promise<void>((resolve) => server.listen(Number(port), '127.0.0.1', resolve));
    later(() => server.close());
    const { ended } = startExample('backends.md', 'Writing in batches', {
      LOG_URL: `http://127.0.0.1:${port}/`,
    });
    expect(await ended).toMatchObject({ status: 0, stderr });
    expect(posts).toMatchObject([[{ msg: 'sold 3', values: { count: 3 } }]]);
  },
);

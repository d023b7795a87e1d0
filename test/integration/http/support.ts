import http from 'node:http';
import { gunzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { ROOT } from '../../support/helpers';
import { listen } from '../../support/servers';

/** Keeps what is posted to it, and answers with these statuses and then 200. Any GET gives a page with `script`. */
export async function collector(statuses: number[] = [], script = '') {
  const posts: { encoding?: string; body: string }[] = [];
  const server = http.createServer(async (request, response) => {
    if (request.url === '/main.js') return response.setHeader('content-type', 'text/javascript').end(script);
    if (request.method === 'GET')
      return response
        .setHeader('content-type', 'text/html')
        .end('<script type="module" src="/main.js"></script>');
    const [bytes, encoding] = [Buffer.concat(await request.toArray()), request.headers['content-encoding']];
    const status = statuses.shift() ?? 200;
    if (status === 200) posts.push({ encoding, body: String(encoding ? gunzipSync(bytes) : bytes) });
    response.writeHead(status).end();
  });
  const messages = () =>
    posts.flatMap(({ body }) => body.split('\n').slice(0, -1)).map((line) => JSON.parse(line).msg);
  return { posts, messages, ...(await listen(server)) };
}

/** The code and the built package in one file, as a bundler makes it for this export condition. */
export function bundled(contents: string, condition: string) {
  return buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    conditions: [condition],
    write: false,
  }).outputFiles[0].text;
}

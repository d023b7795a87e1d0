import http from 'node:http';
import { createApp } from '../../adapters/web/index';
import { listen } from './servers';

export const HTML = { accept: 'text/html,*/*;q=0.8' };

interface Options {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

/** A client that keeps its cookies, sends paths as they are, and follows no redirect. */
export function visitor(
  port: number,
  defaults: Record<string, string> = {},
  jar = new Map<string, string>(),
) {
  return (path: string, { body, method = body === undefined ? 'GET' : 'POST', headers }: Options = {}) =>
    new Promise<{ status: number; headers: http.IncomingHttpHeaders; text: string; json: any }>(
      (resolve, reject) => {
        const cookie = [...jar.values()].join('; ');
        const all = { ...(cookie && { cookie }), ...defaults, ...headers };
        const request = http.request(
          { host: '127.0.0.1', port, path, method, headers: all, agent: false },
          (res) => {
            let text = '';
            for (const line of res.headers['set-cookie'] ?? []) {
              if (line.includes('Max-Age=0')) jar.delete(line.split('=')[0]);
              else jar.set(line.split('=')[0], line.split(';')[0]);
            }
            res
              .setEncoding('utf8')
              .on('data', (data) => (text += data))
              .on('error', reject);
            res.on('end', () => {
              const json =
                text && /json/.test(res.headers['content-type'] ?? '') ? JSON.parse(text) : undefined;
              resolve({ status: res.statusCode!, headers: res.headers, text, json });
            });
          },
        );
        request.on('error', reject).end(body);
      },
    );
}

export async function serve(options: any = {}) {
  const app = createApp(options);
  const { port, url } = await listen(http.createServer(app.handler));
  return { app, port, url, ask: visitor(port) };
}

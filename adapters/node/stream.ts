import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import { PassThrough, pipeline, Readable } from 'node:stream';

/** Whether the connection, or the HTTP/2 stream, is gone. */
export function isClosed(res: ServerResponse): boolean {
  const { stream } = res as unknown as Partial<Http2ServerResponse>;
  return stream ? stream.destroyed || stream.closed : res.destroyed || res.socket?.destroyed === true;
}

/** Whether code has begun to feed the response: `pipe()` listens for the first, `pipeline()` and web streams for the second. */
export function feeders(res: ServerResponse): number {
  return res.listenerCount('unpipe') + res.listenerCount('drain');
}

/** The bytes of a Node stream, a web stream or an async iterable; `undefined` for anything else. */
export function bytesOf(value: object): Readable | undefined {
  const { pipe, getReader, [Symbol.asyncIterator]: iterate } = value as Record<string | symbol, unknown>;
  if (typeof pipe !== 'function' && typeof iterate !== 'function') return undefined;
  const source =
    typeof getReader === 'function'
      ? Readable.fromWeb(value as Parameters<typeof Readable.fromWeb>[0])
      : value;
  // A chunk that is neither text nor bytes fails this stream. Written to the response, it would end the process.
  const bytes = new PassThrough({ writableObjectMode: true });
  pipeline(source as Readable, bytes, () => undefined);
  return bytes;
}

/** The headers go with the first chunk, so that a stream which fails before it can still be answered with an error. */
export function sendStream(
  res: ServerResponse,
  body: Readable,
  type: string,
  writeHead: () => void,
): Promise<void> {
  return new Promise<void>((resolve, reject) => {
    /** Whether chunks can follow. */
    const start = (): boolean => {
      try {
        if (!res.headersSent) writeHead();
        if (res.req.method !== 'HEAD') return !res.writableEnded;
        resolve(void res.end());
      } catch (error) {
        reject(error as Error);
      }
      body.destroy();
      return false;
    };
    if (isClosed(res)) return resolve();
    if (body.errored) return reject(body.errored);
    res.once('close', resolve).on('drain', () => body.resume());
    // Its first event may be long in coming.
    if (type.startsWith('text/event-stream') && start()) res.flushHeaders();
    body.on('error', reject).on('end', () => start() && res.end());
    body.on('data', (chunk: Buffer) => start() && !res.write(chunk) && body.pause());
  }).finally(() => body.destroy());
}

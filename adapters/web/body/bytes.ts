import { constants } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { __x, malformed, Refusal } from '../../http/own';
import { clientLeft } from '../../http/thrown';
import { unsupported } from './charset';

/** How long the rest of a refused body is discarded. Closing at once would reset the connection, and our answer. */
const DISCARD_MS = 5_000;
const MOST_CODINGS = 2;

export function tooLarge(limit: number): Refusal {
  return new Refusal(413, [__x('The request is larger than {limit BYTES}', { limit })]);
}

export function readBytes(req: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const refuse = (): void => {
      req.off('data', take).resume();
      chunks.length = 0;
      const timer = setTimeout(() => req.complete || req.destroy(), DISCARD_MS).unref();
      req.once('close', () => clearTimeout(timer));
      reject(tooLarge(limit));
    };
    const take = (chunk: Buffer): void => {
      if ((size += chunk.length) > limit) refuse();
      else chunks.push(chunk);
    };
    const left = (): void => reject(clientLeft());
    // It may have left while a hook was waiting.
    if (req.aborted || req.destroyed) return left();
    req.on('error', left);
    if (Number(req.headers['content-length']) > limit) return refuse();
    // In HTTP/2, a body that is broken off has an end too.
    req.on('data', take).on('end', () => (req.aborted ? left() : resolve(Buffer.concat(chunks))));
    req.resume();
  });
}

function unpackOnce(bytes: Buffer, coding: string, limit: number): Promise<Buffer> {
  const zlib = process.getBuiltinModule('node:zlib');
  // Some clients send deflate without the header that it should have.
  const hasHeader = bytes.length > 1 && bytes.readUInt8(0) % 16 === 8 && bytes.readUInt16BE(0) % 31 === 0;
  const inflate = hasHeader ? zlib.inflate : zlib.inflateRaw;
  const inflater: typeof zlib.gunzip =
    coding === 'br'
      ? (zlib.brotliDecompress as typeof zlib.gunzip)
      : coding === 'deflate'
        ? inflate
        : zlib.gunzip;
  return new Promise((resolve, reject) =>
    inflater(bytes, { maxOutputLength: Math.min(limit, constants.MAX_LENGTH) }, (error, unpacked) => {
      if (!error) return resolve(unpacked);
      const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
      reject(isTooLarge ? tooLarge(limit) : malformed(`it is not valid ${coding}`));
    }),
  );
}

/** Undoes a Content-Encoding. The work stops at the limit, however much more there would be. */
export async function unpack(bytes: Buffer, header: string, limit: number): Promise<Buffer> {
  const codings = (header.toLowerCase().match(/[^\s,]+/g) ?? []).filter((coding) => coding !== 'identity');
  if (codings.length > MOST_CODINGS || !codings.every((coding) => /^((x-)?gzip|deflate|br)$/.test(coding)))
    throw unsupported(header, { 'accept-encoding': 'gzip, deflate, br' });
  let unpacked = bytes;
  for (const coding of codings.reverse()) unpacked = await unpackOnce(unpacked, coding, limit);
  return unpacked;
}

import fs from 'node:fs';
import { FileError } from '../support/file-error';

export function readWithin(file: string, limit: number): Buffer {
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new FileError(file, undefined, 'not a regular file');
  if (stats.size > limit)
    throw new FileError(file, undefined, `larger than the limit of ${limit / 1024 ** 2} MiB`);
  return fs.readFileSync(file);
}

/** The encoding that the first bytes prove: by a byte-order mark, or by the zero bytes of UTF-16. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|..00)0000/.test(start)) return 'utf-32le';
  if (/^0000(feff|00)/.test(start)) return 'utf-32be';
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  return /^(feff|00..00)/.test(start) ? 'utf-16be' : undefined;
}

export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

/** Throws, naming the line, where the bytes are not `encoding`. */
export function decodeStrictly(bytes: Buffer, encoding: string, file: string, advice: string): string {
  let text: string;
  if (/^utf-?8$/i.test(encoding)) {
    text = bytes.toString('utf8');
    if ((require('node:buffer') as typeof import('node:buffer')).isUtf8(bytes))
      return text.replace(/^\uFEFF/, '');
  } else {
    const iconv = require('iconv-lite') as typeof import('iconv-lite');
    if (!iconv.encodingExists(encoding))
      throw new FileError(file, undefined, `unknown charset ${String(encoding)}`);
    text = iconv.decode(bytes, encoding);
  }
  // C1 controls in an ISO charset mean that the file is in a Windows code page.
  const bad = text.search(/^utf/i.test(encoding) ? /\uFFFD/ : /[\uFFFD\x80-\x9f]/);
  if (bad >= 0) throw new FileError(file, lineAt(text, bad), `not valid ${encoding}; ${advice}`);
  return text;
}

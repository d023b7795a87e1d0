import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { FileError } from '../support/file-error';
import { lazy } from '../support/lazy';

const iconv = lazy((): typeof import('iconv-lite') => require('iconv-lite'));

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

export interface Decoded {
  readonly text: string;
  /** Finds what stands in the text for bytes that were not valid. Unset if all were. */
  readonly invalid?: RegExp;
}

export function isKnownEncoding(encoding: string): boolean {
  return iconv().encodingExists(encoding);
}

/** Throws only for an encoding that is not known. */
export function decode(bytes: Buffer, encoding: string, file: string): Decoded {
  if (/^utf-?8$/i.test(encoding)) {
    const text = bytes.toString('utf8').replace(/^\uFEFF/, '');
    return isUtf8(bytes) ? { text } : { text, invalid: /\uFFFD/ };
  }
  if (!isKnownEncoding(encoding)) throw new FileError(file, undefined, `unknown charset ${encoding}`);
  const text = iconv().decode(bytes, encoding);
  // C1 controls in an ISO charset mean that the file is in a Windows code page.
  const invalid = /^utf/i.test(encoding) ? /\uFFFD/ : /[\uFFFD\x80-\x9f]/;
  return invalid.test(text) ? { text, invalid } : { text };
}

/** Throws, naming the line, where the bytes are not `encoding`. */
export function decodeStrictly(bytes: Buffer, encoding: string, file: string, advice: string): string {
  const { text, invalid } = decode(bytes, encoding, file);
  if (!invalid) return text;
  throw new FileError(file, lineAt(text, text.search(invalid)), `not valid ${encoding}; ${advice}`);
}

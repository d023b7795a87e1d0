import { isAscii, isUtf8 } from 'node:buffer';
import { decode, type Decoded } from '../decode';

const ADVICE = 'save the file as UTF-8 or correct the charset in its header';
const NOT_ASCII = /[^\x00-\x7f]/;

/** How the bytes of one catalog become text. */
export interface Charset {
  decode(bytes: Buffer): Decoded;
  /** What to say of the places that `decode` marks as invalid. */
  readonly problem: string;
}

/** The charset that a header declares. An unfilled template, or none, means UTF-8. */
export function declaredCharset(header: string): string {
  const name = /content-type[^]{0,80}?charset\s*=[ \t]*([\w.:-]+)/i.exec(header)?.[1];
  return !name || /^(charset|(us-)?ascii|ansi_x3\.4-1968)$/i.test(name) ? 'utf-8' : name;
}

/** Most legacy charsets would take UTF-8, and garble it. */
export function isReallyUtf8(bytes: Buffer, name: string): boolean {
  if (/^utf-?8$/i.test(name) || isAscii(bytes) || !isUtf8(bytes)) return false;
  // A few characters of a double-byte charset can pass for UTF-8 by chance, but not for East Asian text.
  return !/euc|gb|big5|jis|93[26]|949|950/i.test(name) || /[\u3000-\ud7ff]/.test(bytes.toString('utf8'));
}

/** Where `sample` contradicts the name, only what reads the same either way is valid. */
export function charsetOf(name: string, file: string, sample?: Buffer): Charset {
  if (!sample || !isReallyUtf8(sample, name))
    return { decode: (bytes) => decode(bytes, name, file), problem: `not valid ${name}; ${ADVICE}` };
  return {
    decode: (bytes) => ({ text: bytes.toString('utf8'), invalid: isAscii(bytes) ? undefined : NOT_ASCII }),
    problem: `declared as ${name} but written in UTF-8; ${ADVICE}`,
  };
}

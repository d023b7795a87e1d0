import { unicodeEscape } from '../../support/escape';
import { cached } from '../../support/cache';
import { type Check, refuse, text } from '../../support/check';
import { lazy } from '../../support/lazy';

const iconvLite = lazy((): typeof import('iconv-lite') => require('iconv-lite'));

export type Encode = (text: string) => string | Buffer;

export const UTF8: Encode = (text) => text;

/** A character that the charset lacks is written as `\uXXXX`, which loses nothing and is valid in JSON. */
export const checkCharset: Check<Encode> = (value, where) => {
  const name = text(value, where).trim();
  if (/^utf-?8$/i.test(name)) return UTF8;
  const iconv = iconvLite();
  if (!iconv.encodingExists(name) || /^(hex|base64)$/i.test(name)) {
    return refuse(where, value, 'a charset such as utf-8, iso-8859-1 or utf-16le');
  }
  const encode = (plain: string): Buffer => iconv.encode(plain, name, { addBOM: false });
  if (/^(utf|ucs)/i.test(name)) return encode;
  const writable = cached((character) =>
    iconv.decode(encode(character), name) === character
      ? character
      : character.replace(/[^]/g, unicodeEscape),
  );
  return (plain) => encode(plain.replace(/[^\x00-\x7f]/gu, writable));
};

import { unicodeEscape } from '../../support/escape';
import { cached } from '../../support/cache';
import { type Check, refuse, text } from '../../support/check';
import { lazy } from '../../support/lazy';
import { platform } from '../../support/platform';

const iconvLite = lazy((): typeof import('iconv-lite') => require('iconv-lite'));

export type Encode = (text: string) => string | Buffer;

export const UTF8: Encode = (text) => text;

/** The charset in a locale such as `de_DE.ISO-8859-15@euro`. One that names none gets UTF-8. */
function localeCharset(): string {
  const { env } = platform;
  const locale = env('LC_ALL') || env('LC_CTYPE') || env('LANG') || '';
  return /\.([^@]+)/.exec(locale)?.[1] ?? 'utf-8';
}

/** A character that the charset lacks is written as `\uXXXX`, which loses nothing and is valid in JSON. */
export const checkCharset: Check<Encode> = (value, where) => {
  const given = text(value, where).trim();
  const name = given.toLowerCase() === 'locale' ? localeCharset() : given;
  if (/^utf-?8$/i.test(name)) return UTF8;
  const iconv = iconvLite();
  if (!iconv.encodingExists(name) || /^(hex|base64)$/i.test(name)) {
    return refuse(where, name, 'a charset such as utf-8, iso-8859-1 or utf-16le, or "locale"');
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

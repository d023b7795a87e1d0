import { isAscii, isUtf8 } from 'node:buffer';
import { FileError } from '../../support/file-error';
import { decodeStrictly, lineAt } from '../decode';

const ADVICE = 'save the file as UTF-8 or correct the charset in its header';

/** The charset that a header declares. An unfilled template, or none, means UTF-8. */
export function declaredCharset(header: string): string {
  const name = /content-type[^]{0,80}?charset\s*=\s*([\w.:-]+)/i.exec(header)?.[1];
  return !name || /^(charset|(us-)?ascii|ansi_x3\.4-1968)$/i.test(name) ? 'utf-8' : name;
}

/** Refuses UTF-8 that is declared as something else: most legacy charsets would take it and garble it. */
export function checkDeclaration(bytes: Buffer, charset: string, file: string, hasLines: boolean): void {
  if (/^utf-?8$/i.test(charset) || isAscii(bytes) || !isUtf8(bytes)) return;
  const text = bytes.toString('utf8');
  // A few characters of a double-byte charset can pass for UTF-8 by chance, but not for East Asian text.
  if (/euc|gb|big5|jis|93[26]|949|950/i.test(charset) && !/[\u3000-\ud7ff]/.test(text)) return;
  const line = hasLines ? lineAt(text, text.search(/[^\x00-\x7f]/)) : undefined;
  throw new FileError(file, line, `declared as ${charset} but written in UTF-8; ${ADVICE}`);
}

export function decodeCatalog(bytes: Buffer, charset: string, file: string): string {
  return decodeStrictly(bytes, charset, file, ADVICE);
}

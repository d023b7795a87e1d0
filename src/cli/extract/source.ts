import fs from 'node:fs';
import path from 'node:path';
import { isReallyUtf8 } from '../../node/catalogs/charset';
import { decodeStrictly, markedEncoding, readWithin } from '../../node/decode';
import { LIMITS } from '../../support/limits';

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/i;
export const DECLARATIONS = /\.d\.([^./\\]+\.)?[cm]?ts$/i;
export const COMPONENT = /\.(vue|svelte|astro)$/i;
export const TEMPLATE = /\.(njk|nunjucks|eta|ejs|html?|jinja2?|j2|twig|liquid|pug|tt|tmpl)$/i;
/** Languages that can call us, and that we have no reader for. */
export const OTHER_LANGUAGE =
  /\.(mdx|svx|marko|riot|g[jt]s|coffee|civet|hbs|handlebars|mustache|edge|vto|webc)$/i;

/** By its extension, or for a command that has none, by its first line. */
export function isScript(file: string): boolean {
  if (path.extname(file) !== '') return SCRIPT.test(file);
  try {
    const isSmall = fs.statSync(file).size < 1024 ** 2;
    return isSmall && /^(\ufeff)?#!.*\b(node|tsx|deno|bun)\b/.test(fs.readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** `charset` is for a file that does not show its own, by a byte-order mark or by being UTF-8. */
export function readSource(file: string, charset = 'utf-8'): string {
  const bytes = readWithin(file, LIMITS.catalog);
  const encoding = markedEncoding(bytes) ?? (isReallyUtf8(bytes, charset) ? 'utf-8' : charset);
  const text = decodeStrictly(
    bytes,
    encoding,
    file,
    'save the file as UTF-8, or name its charset with --from-code',
  );
  return text.replace(/\r\n?/g, '\n');
}

/** Gives the line of an index. It is quick for rising indexes. */
export function lineCounter(text: string): (index: number) => number {
  let [line, counted] = [1, 0];
  return (index) => {
    if (index < counted) [line, counted] = [1, 0];
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    return line;
  };
}

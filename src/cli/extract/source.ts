import fs from 'node:fs';
import path from 'node:path';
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
    return isSmall && /^#!.*\b(node|tsx|deno|bun)\b/.test(readSource(file));
  } catch {
    return false;
  }
}

export function readSource(file: string): string {
  const bytes = readWithin(file, LIMITS.catalog);
  const text = decodeStrictly(bytes, markedEncoding(bytes) ?? 'utf-8', file, 'save the file as UTF-8');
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

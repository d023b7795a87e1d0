import { parseExpression } from '@babel/parser';
import { type Harvest, noteIn, splitPlural } from './found';
import { literalOf, readSource } from './syntax';

export const TEMPLATE = /\.(njk|nunjucks|eta|ejs|html?|jinja2?|j2|twig|liquid|pug|tt|tmpl)$/i;

const STRING = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|`(?:[^`\\]|\\[^])*`/;
/** A comment of a common engine, or the start of a call. */
const TOKEN = /\{#([^]*?)#\}|<!--([^]*?)-->|<%[-_ ]*(?:#|\/\*)([^]*?)(?:\*\/)?[-_ ]*%>|(?<![\w$])loc\s*\(/g;

/** The arguments of the call that starts at `from`, as text. */
function argumentsAt(text: string, from: number): string[] {
  const part = new RegExp(`${STRING.source}|[^]`, 'y');
  const args = [''];
  part.lastIndex = from;
  for (
    let depth = 0, match = part.exec(text);
    match && match.index < from + 100_000;
    match = part.exec(text)
  ) {
    const [token] = match;
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) && depth-- === 0) break;
    if (token === ',' && depth === 0) args.push('');
    else args[args.length - 1] += token;
  }
  return args;
}

function stringOf(source: string): string | undefined {
  try {
    // A template's string may span lines, which JavaScript's may not.
    return literalOf(parseExpression(source.replace(STRING, (string) => string.replaceAll('\n', '\\n'))));
  } catch {
    return undefined;
  }
}

/** Finds `loc(...)` in a template of any engine whose strings are quoted as in JavaScript. */
export function scanTemplate(file: string, domain: string, harvest: Harvest): void {
  const text = readSource(file);
  let line = 1;
  let counted = 0;
  let last: { note: string | undefined; line: number } | undefined;
  for (const match of text.matchAll(TOKEN)) {
    line += text.slice(counted, match.index).split('\n').length - 1;
    counted = match.index;
    const comment = match[1] ?? match[2] ?? match[3];
    if (comment !== undefined) {
      last = { note: noteIn(comment), line: line + comment.split('\n').length - 1 };
      continue;
    }
    const [first = '', ...rest] = argumentsAt(text, match.index + match[0].length);
    const msgid = stringOf(first);
    const note = last && line - last.line <= 1 ? last.note : undefined;
    last = undefined;
    if (msgid === undefined)
      harvest.warn(file, line, 'the msgid of loc() is not a literal, so it is not extracted');
    else
      harvest.found.push({ domain, file, line, note, ...splitPlural(msgid, /\b_count\b/.test(rest.join())) });
  }
}

import { parseExpression } from '@babel/parser';
import { addCall, CALL, type Harvest, noteIn } from './found';
import { lineCounter } from './source';
import { literalOf } from './syntax';

const STRING = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|`(?:[^`\\]|\\[^])*`/;
/** A comment of a common engine, or of HTML. */
const COMMENT = /\{#([^]*?)#\}|<%[-_ ]*(?:#|\/\*)([^]*?)(?:\*\/)?[-_ ]*%>|<!--([^]*?)-->/;
/** The engine does not know HTML's comments, and runs the tags in them. */
const ENGINE_TAG = /\{\{|[{<[]%|[#!$]\{/;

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

/** Finds the calls in a template of any engine whose strings are quoted as in JavaScript. */
export function scanTemplate(file: string, text: string, domain: string, harvest: Harvest): void {
  const lineAt = lineCounter(text);
  const tokens = new RegExp(`${COMMENT.source}|${CALL.source}`, 'g');
  let last: { note: string | undefined; line: number } | undefined;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [, hash, percent, html, name] = match;
    if (html !== undefined && ENGINE_TAG.test(html) && CALL.test(html)) {
      tokens.lastIndex = match.index + 1;
    } else if (name === undefined) {
      last = { note: noteIn(hash ?? percent ?? html ?? ''), line: lineAt(tokens.lastIndex) };
    } else {
      const line = lineAt(match.index);
      const args = argumentsAt(text, tokens.lastIndex);
      const note = last && line - last.line <= 1 ? last.note : undefined;
      const hasCount = /\b_count\b/.test(args.slice(1).join());
      addCall({ name, domain, texts: args.slice(0, 3).map(stringOf), hasCount, file, line, note }, harvest);
      last = undefined;
    }
  }
}

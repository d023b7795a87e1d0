import { braces } from './braces';
import { ATTRIBUTES, comment, endOf, expression, holdsCode, type Piece } from './piece';

/** A comment, an element whose text is no markup, the end of a block, or the start of an expression. */
const TOKEN = `<!--([^]*?)-->|<(script|style)(?=[\\s>])(${ATTRIBUTES})>|\\{\\s*/\\w+\\s*\\}|\\{`;

/** Puts a comma for the word between a block's expression and the names that it binds. */
function readingsOf(code: string, word: RegExp): string[] {
  return [...code.matchAll(word)].reverse().map(({ 0: found, index }) => {
    // In `item (key)`, the brackets are no call.
    const bound = code.slice(index + found.length).replace(/^([\w$\s,]+)\(/, '$1,(');
    return `[${code.slice(0, index)},${bound}\n]`;
  });
}

function tag(start: number, inside: string): Piece[] {
  const [head = '', name] = /^\s*(?:[#:@](else\s+if|\w+)|(?:let|const)\s)/.exec(inside) ?? [];
  const [at, code] = [start + head.length, inside.slice(head.length)];
  if (name === 'snippet') return [{ start: at, readings: [`(function ${code}\n{})`] }];
  if (name === 'each') return expression(at, code, ...readingsOf(code, /\bas\b/g));
  if (name === 'await') return expression(at, code, ...readingsOf(code, /\b(then|catch)\b/g));
  return expression(at, code, `{let ${code}\n}`);
}

export function sveltePieces(text: string): Piece[] {
  const pieces: Piece[] = [];
  const tokens = new RegExp(TOKEN, 'g');
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token, remark, element, attributes = ''] = match;
    const start = tokens.lastIndex;
    if (remark !== undefined) {
      pieces.push(comment(match.index, remark));
    } else if (element && !attributes.endsWith('/')) {
      tokens.lastIndex = endOf(`</${element}`, text, start);
      if (element === 'script' && holdsCode(attributes))
        pieces.push({ start, readings: [text.slice(start, tokens.lastIndex)] });
    } else if (token === '{') {
      const { code, end } = braces(text, start);
      pieces.push(...tag(start, code));
      tokens.lastIndex = end;
    }
  }
  return pieces;
}

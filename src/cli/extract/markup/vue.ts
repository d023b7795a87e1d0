import { parseExpression } from '@babel/parser';
import type { JSXFragment, JSXText } from '@babel/types';
import { ATTRIBUTES, comment, endOf, expression, holdsCode, MarkupError, type Piece, VOID } from './piece';

const TAG = `<!--([^]*?)-->|<(/?)([a-zA-Z][^\\s/>]*)(${ATTRIBUTES})>`;
/** Pug has backticks as a third kind of quotes. */
const ATTRIBUTE = /([^\s="'(,]+)\s*=\s*("[^"]*"|'[^']*'|`[^`]*`|[^\s"']+)/g;
const REFERENCE = /&(?:#x[\da-f]+|#\d+|\w+);/gi;

/** Vue undoes character references before it reads an expression. So does JSX, whose parser knows their names. */
function decode(code: string): string {
  return code.replace(REFERENCE, (reference) => {
    const { children } = parseExpression(`<>${reference}</>`, { plugins: ['jsx'] }) as JSXFragment;
    return (children[0] as JSXText).value;
  });
}

function directives(attributes: string, from: number): Piece[] {
  return [...attributes.matchAll(ATTRIBUTE)].flatMap(({ 0: all, 1: name = '', 2: value = '', index }) => {
    if (!/^(v-|[:@#.])/.test(name)) return [];
    const start = from + index + all.length - value.length;
    const code = decode(/^["']|^`(?![^]*\$\{)/.test(value) ? value.slice(1, -1) : value);
    if (name === 'v-for') return expression(start, code.replace(/(?<=[\s)\]}])(in|of)(?=\s)/, ','));
    // A handler may be statements, and a slot has parameters.
    return expression(start, code, `{${code}\n}`, `(${code}\n) => 0`);
  });
}

function interpolation(text: string, start: number, end: number): Piece[] {
  return expression(start, decode(text.slice(start, end)));
}

/** Reads the template that starts at `from`, and returns where it ends. */
function readTemplate(text: string, from: number, pieces: Piece[]): number {
  const tokens = new RegExp(`${TAG}|\\{\\{`, 'g');
  tokens.lastIndex = from;
  let templates = 1;
  /** The element with `v-pre`, in which all is text. */
  let verbatim: { name: string; depth: number } | undefined;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [, remark, slash, name, attributes = ''] = match;
    const after = tokens.lastIndex;
    if (remark !== undefined) {
      pieces.push(comment(match.index, remark));
    } else if (name !== undefined) {
      const step = slash ? -1 : attributes.endsWith('/') || VOID.test(name) ? 0 : 1;
      if (name === 'template' && (templates += step) === 0) return after;
      if (/\sv-pre(?![^\s/=])/.test(attributes)) verbatim ??= { name, depth: 0 };
      if (!verbatim) pieces.push(...directives(attributes, after - attributes.length - 1));
      else if (name === verbatim.name && (verbatim.depth += step) === 0) verbatim = undefined;
    } else if (!verbatim) {
      tokens.lastIndex = endOf('}}', text, after);
      pieces.push(...interpolation(text, after, tokens.lastIndex));
    }
  }
  throw new MarkupError('the file ends before </template>', from);
}

/** A template in a language such as Pug has no tags to go by, but the same directives and braces. */
function foreignTemplate(text: string, start: number, end: number): Piece[] {
  const body = text.slice(start, end).replace(/^\s*\/\/.*/gm, (line) => line.replace(/./g, ' '));
  const shown = [...body.matchAll(/\{\{[^]*?\}\}/g)].flatMap(({ 0: all, index }) =>
    interpolation(text, start + index + 2, start + index + all.length - 2),
  );
  return [...directives(body, start), ...shown].sort((a, b) => a.start - b.start);
}

export function vuePieces(text: string): Piece[] {
  const pieces: Piece[] = [];
  const blocks = new RegExp(TAG, 'g');
  for (let match = blocks.exec(text); match; match = blocks.exec(text)) {
    const [, , slash, name, attributes = ''] = match;
    if (name === undefined || slash || attributes.endsWith('/')) continue;
    const start = blocks.lastIndex;
    if (name === 'template' && !/\slang\s*=\s*["']?(?!html)\w/.test(attributes)) {
      blocks.lastIndex = readTemplate(text, start, pieces);
      continue;
    }
    const end = (blocks.lastIndex = endOf(`</${name}`, text, start));
    if (name === 'template') pieces.push(...foreignTemplate(text, start, end));
    else if (name === 'script' && holdsCode(attributes))
      pieces.push({ start, readings: [text.slice(start, end)] });
  }
  return pieces;
}

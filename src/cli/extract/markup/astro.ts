import { parse } from '@babel/parser';
import { braces, type Code, templateLiteral } from './braces';
import { comment, endOf, holdsCode, MarkupError, matchAt, type Piece, VOID } from './piece';

const OPENING = /(?:\s|<!--[^]*?-->)*---/y;
const FENCE = /\n[ \t]*---|---[ \t]*$/gm;
const TAG = /<(\/?)([a-zA-Z][^\s/>{]*|(?=>))/y;
const IN_TAG = /"[^"]*"|'[^']*'|[^"'`{>]+|[^]/y;
const TEXT = /[^][^<{]*/y;
/** More markup right after an element: an expression may have several side by side. */
const SIBLING = /\s*(?=<[a-zA-Z!>])/y;
/** `<T,>(x) =>` and the like start a function. */
const TYPE_PARAMETERS = /<\w+\s*(,|extends\s)/y;

/**
 * Astro's expressions hold HTML, which JSX would refuse. So markup is rewritten as an array of the expressions in
 * it, with the same lines: `<a title={x}>{y}</a>` is `[[x],[y],]`.
 */
class Markup {
  readonly scripts: Piece[] = [];
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** To the end of the file, or in an expression to the end of the element. */
  read(from: number, isInExpression: boolean): Code {
    const open: string[] = [];
    let code = '[';
    let index = from;
    while (index < this.#text.length) {
      const next = this.#next(index, open);
      code += next.code;
      index = next.end;
      if (!isInExpression || open.length > 0) continue;
      const gap = matchAt(SIBLING, this.#text, index);
      if (!gap) break;
      code += this.#skip(index, index + gap[0].length).code;
      index += gap[0].length;
    }
    return { code: `${code}]`, end: index };
  }

  #skip(from: number, end: number): Code {
    return { code: this.#text.slice(from, end).replace(/[^\n]+/g, ''), end };
  }

  #element(index: number): Code | undefined {
    const isMarkup = matchAt(SIBLING, this.#text, index) && !matchAt(TYPE_PARAMETERS, this.#text, index);
    return isMarkup ? this.read(index, true) : undefined;
  }

  #expression(index: number): Code {
    const read = this.#text[index] === '`' ? templateLiteral : braces;
    const { code, end } = read(this.#text, index + 1, (at) => this.#element(at));
    return { code: `[${code}],`, end };
  }

  #next(index: number, open: string[]): Code {
    const text = this.#text;
    if (text[index] === '{') return this.#expression(index);
    if (text.startsWith('<!--', index)) {
      const end = endOf('-->', text, index);
      return { code: comment(index, text.slice(index + 4, end)).readings.join(), end: end + 3 };
    }
    const tag = matchAt(TAG, text, index);
    if (tag) return this.#tag(tag, open);
    return this.#skip(index, index + (matchAt(TEXT, text, index)?.[0].length ?? 1));
  }

  #tag({ 0: head, 1: slash, 2: name = '', index: from }: RegExpExecArray, open: string[]): Code {
    const text = this.#text;
    let code = '';
    let index = from + head.length;
    while (text[index] !== '>') {
      const [token] = matchAt(IN_TAG, text, index) ?? [];
      if (!token) throw new MarkupError(`the tag ${head} has no >`, from);
      const part = /^[{`]/.test(token) ? this.#expression(index) : this.#skip(index, index + token.length);
      code += part.code;
      index = part.end;
    }
    const attributes = text.slice(from + head.length, index++);
    // An end tag also ends what HTML lets be left open inside, such as <li>.
    if (slash && open.includes(name)) open.length = open.lastIndexOf(name);
    if (slash || attributes.endsWith('/') || VOID.test(name)) return { code, end: index };
    open.push(name);
    if (name !== 'script' && name !== 'style' && !/\sis:raw\b/.test(attributes)) return { code, end: index };

    const end = endOf(`</${name}`, text, index);
    if (name === 'script' && holdsCode(attributes))
      this.scripts.push({ start: index, readings: [text.slice(index, end)], isApart: true });
    return { code: code + this.#skip(index, end).code, end };
  }
}

function endsInText(code: string): boolean {
  try {
    parse(code, { plugins: ['typescript'], errorRecovery: true, sourceType: 'module' });
    return false;
  } catch (error) {
    return /^Unterminated(Template|Comment)/.test((error as { reasonCode?: string }).reasonCode ?? '');
  }
}

/** The script at the top. Dashes in one of its comments or template literals do not end it. */
function frontmatter(text: string): { start: number; script: string; end: number } {
  const start = matchAt(OPENING, text, 0)?.[0].length ?? 0;
  const rest = start > 0 ? text.slice(start) : '';
  const fences = [...rest.matchAll(FENCE)];
  const fence = fences.find(
    ({ index }, nth) =>
      nth === fences.length - 1 ||
      !(/\/\/.*$/.test(rest.slice(0, index + 1)) || endsInText(rest.slice(0, index))),
  );
  if (!fence) return { start: 0, script: '', end: 0 };
  return { start, script: rest.slice(0, fence.index), end: start + fence.index + fence[0].length };
}

export function astroPieces(text: string): Piece[] {
  const { start, script, end } = frontmatter(text);
  const markup = new Markup(text);
  const { code } = markup.read(end, false);
  return [{ start, readings: [script] }, { start: end, readings: [code] }, ...markup.scripts];
}

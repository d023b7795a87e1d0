import { MarkupError, matchAt } from './piece';

/** Some of a file as JavaScript with the same lines, and the index after it. */
export interface Code {
  readonly code: string;
  readonly end: number;
}

const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'|[\w$\x80-\uffff]+|\+\+|--|[^]/y;
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*/y;
/** After these, `/` starts a regular expression and `<` an element. */
const BEFORE_OPERAND = /^([-+*/%&|^~=<>?:;,({[]|return|typeof|case|in|of|await|yield|else|if|void)$/;

/** Reads an element in an expression, if one starts at the index. */
type ElementReader = (index: number) => Code | undefined;

/** The template literal whose backtick stands before `from`. */
export function templateLiteral(text: string, from: number, element?: ElementReader): Code {
  let code = '`';
  for (let index = from; ;) {
    const plain = matchAt(TEMPLATE_TEXT, text, index)?.[0] ?? '';
    index += plain.length;
    if (text[index] === '`') return { code: `${code}${plain}\``, end: index + 1 };
    if (text[index] !== '$') throw new MarkupError('a template literal has no end', from);
    const inner = braces(text, index + 2, element);
    code += `${plain}\${${inner.code}}`;
    index = inner.end;
  }
}

/** The code between the `{` before `from` and the `}` that closes it. */
export function braces(text: string, from: number, element?: ElementReader): Code {
  let code = '';
  let depth = 0;
  let wantsOperand = true;
  for (let index = from; index < text.length;) {
    const token: string =
      (wantsOperand && !/^\/[/*]/.test(text.slice(index, index + 2)) && matchAt(REGEXP, text, index)?.[0]) ||
      (matchAt(TOKEN, text, index) as RegExpExecArray)[0];
    if (token === '{') depth++;
    else if (token === '}' && depth-- === 0) return { code, end: index + 1 };

    const nested: Code | undefined =
      token === '`'
        ? templateLiteral(text, index + 1, element)
        : token === '<' && wantsOperand
          ? element?.(index)
          : undefined;
    code += nested?.code ?? token;
    index = nested?.end ?? index + token.length;
    // `!` changes nothing: it stands before an operand, or in TypeScript after one.
    if (!/^(\s|\/[/*]|!)/.test(token)) wantsOperand = !nested && BEFORE_OPERAND.test(token);
  }
  throw new MarkupError('a { has no }', from);
}

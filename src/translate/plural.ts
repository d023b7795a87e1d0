/** A catalog's `Plural-Forms`: how many forms there are, and which one a count takes. */
export interface PluralRule {
  readonly forms: number;
  index(count: number): number;
}

type Expression = (n: number) => number;
type Operator = (a: number, b: number) => number;

export const DEFAULT_PLURAL: PluralRule = { forms: 2, index: (count) => (count === 1 ? 0 : 1) };

const MOST_CHARACTERS = 2_000;

/** C's binary operators, loosest first. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { '||': (a, b) => Number(a !== 0 || b !== 0) },
  { '&&': (a, b) => Number(a !== 0 && b !== 0) },
  { '==': (a, b) => Number(a === b), '!=': (a, b) => Number(a !== b) },
  {
    '<': (a, b) => Number(a < b),
    '<=': (a, b) => Number(a <= b),
    '>': (a, b) => Number(a > b),
    '>=': (a, b) => Number(a >= b),
  },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  {
    '*': (a, b) => a * b,
    '/': (a, b) => (b === 0 ? 0 : Math.trunc(a / b)),
    '%': (a, b) => (b === 0 ? 0 : a % b),
  },
];

function parseExpression(source: string): Expression {
  const tokens = source.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  let at = 0;
  let depth = 0;
  const unexpected = (): never => {
    throw new SyntaxError(`unexpected ${at < tokens.length ? `"${tokens[at]}"` : 'end'} in the plural rule`);
  };
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function primary(): Expression {
    if (take('n')) return (n) => n;
    if (take('!')) {
      const operand = primary();
      return (n) => Number(operand(n) === 0);
    }
    if (take('(')) {
      const inner = conditional();
      return take(')') ? inner : unexpected();
    }
    if (!/^\d/.test(tokens[at] ?? '')) return unexpected();
    const value = Number(tokens[at++]);
    return () => value;
  }

  function binary(level: number): Expression {
    const operators = LEVELS[level];
    if (!operators) return primary();
    let result = binary(level + 1);
    while (Object.hasOwn(operators, tokens[at] ?? '')) {
      const apply = operators[tokens[at++] as string] as Operator;
      const [left, right] = [result, binary(level + 1)];
      result = (n) => apply(left(n), right(n));
    }
    return result;
  }

  function conditional(): Expression {
    if (++depth > 50) throw new SyntaxError('the plural rule is nested too deeply');
    let result = binary(0);
    if (take('?')) {
      const [test, then] = [result, conditional()];
      const otherwise = take(':') ? conditional() : unexpected();
      result = (n) => (test(n) !== 0 ? then(n) : otherwise(n));
    }
    depth--;
    return result;
  }

  const expression = conditional();
  return at === tokens.length ? expression : unexpected();
}

/** Parses `nplurals=2; plural=n != 1;` into closures: nothing is evaluated as code. Throws a SyntaxError. */
export function parsePluralRule(header: string): PluralRule {
  if (header.length > MOST_CHARACTERS) throw new SyntaxError('the plural rule is too long');
  // The placeholder of a template that nobody has filled in.
  if (/nplurals\s*=\s*INTEGER/i.test(header)) return DEFAULT_PLURAL;
  const forms = Number(/nplurals\s*=\s*(\d+)/i.exec(header)?.[1]);
  const source = /\bplural\s*=([^;]*)/i.exec(header)?.[1];
  if (!(forms >= 1 && forms <= 100) || source === undefined) {
    throw new SyntaxError('the plural rule is not of the form "nplurals=2; plural=n != 1;"');
  }
  const expression = parseExpression(source);
  return {
    forms,
    index(count) {
      // Rules are written for whole numbers. A fraction takes the form of "two", as in "1.5 hours".
      const index = expression(Number.isInteger(count) ? Math.abs(count) : 2);
      return index >= 0 && index < forms ? index : 0;
    },
  };
}

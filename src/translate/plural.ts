/** A plural rule's expression: the count, a number, or one of C's operators with its operands. */
export type Expression = 'n' | number | readonly [operator: string, Expression, Expression, Expression?];

/** A catalog's `Plural-Forms`: how many forms there are, and which one a count takes. */
export interface PluralRule {
  readonly forms: number;
  readonly expression: Expression;
  /** What is wrong with it. `index` then does as GNU gettext does. */
  readonly problem?: string;
  /** Whether it is still the template's `nplurals=INTEGER; plural=EXPRESSION;`. */
  readonly isUnfilled?: boolean;
  index(count: number): number;
}

type Operator = (a: number, b: number) => number | boolean;

const MOST_CHARACTERS = 2_000;
/** A rule is tried on the counts up to this one, as msgfmt tries it. */
const LAST_TRIED = 1_000;
const EXAMPLE = '"nplurals=2; plural=n != 1;"';

/** C's binary operators, loosest first. */
const LEVELS = [['||'], ['&&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];
const OPERATORS: Readonly<Record<string, Operator>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
};

function evaluate(expression: Expression, n: number, onZeroDivisor?: () => void): number {
  if (typeof expression !== 'object') return expression === 'n' ? n : expression;
  const [operator, first, second, third] = expression;
  const left = evaluate(first, n, onZeroDivisor);
  if (third !== undefined) return evaluate(left ? second : third, n, onZeroDivisor);
  const right = evaluate(second, n, onZeroDivisor);
  if (right !== 0 || (operator !== '/' && operator !== '%'))
    return Number((OPERATORS[operator] as Operator)(left, right));
  onZeroDivisor?.();
  return 0;
}

/** `!`, `&&` and `||` come out as comparisons and conditions, so that only `?` leaves an operand alone. */
function parseExpression(source: string): Expression {
  const tokens = source.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  let at = 0;
  let depth = 0;
  const unexpected = (): never => {
    throw new SyntaxError(`unexpected ${at < tokens.length ? `"${tokens[at]}"` : 'end'} in the plural rule`);
  };
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function primary(): Expression {
    if (take('n')) return 'n';
    if (take('!')) return ['==', primary(), 0];
    if (take('(')) {
      const inner = conditional();
      return take(')') ? inner : unexpected();
    }
    return /^\d/.test(tokens[at] ?? '') ? Number(tokens[at++]) : unexpected();
  }

  function binary(level: number): Expression {
    const operators = LEVELS[level];
    if (!operators) return primary();
    let result = binary(level + 1);
    for (let operator; (operator = operators.find(take));) {
      const right = binary(level + 1);
      if (operator === '&&') result = ['?', result, ['!=', right, 0], 0];
      else if (operator === '||') result = ['?', result, 1, ['!=', right, 0]];
      else result = [operator, result, right];
    }
    return result;
  }

  function conditional(): Expression {
    if (++depth > 50) throw new SyntaxError('the plural rule is nested too deeply');
    let result = binary(0);
    if (take('?')) result = ['?', result, conditional(), take(':') ? conditional() : unexpected()];
    depth--;
    return result;
  }

  const expression = conditional();
  return at === tokens.length ? expression : unexpected();
}

function ruleOf(forms: number, expression: Expression): PluralRule {
  return {
    forms,
    expression,
    index(count) {
      // Rules are written for whole numbers. A fraction takes the form of "two", as in "1.5 hours".
      const index = evaluate(expression, Number.isInteger(count) ? Math.abs(count) : 2);
      return index >= 0 && index < forms ? index : 0;
    },
  };
}

export const DEFAULT_PLURAL = ruleOf(2, ['!=', 'n', 1]);

function problemOf(forms: number, expression: Expression): string | undefined {
  let problem: string | undefined;
  for (let n = 0; n <= LAST_TRIED && problem === undefined; n++) {
    const index = evaluate(expression, n, () => (problem = `the plural rule divides by zero for n = ${n}`));
    if (!(index >= 0 && index < forms))
      problem ??= `the plural rule gives form ${index} for n = ${n}, which is out of range for nplurals=${forms}`;
  }
  return problem;
}

/** Reads `nplurals=2; plural=n != 1;`, and evaluates nothing as code. What it cannot read gives that very rule. */
export function parsePluralRule(header: string): PluralRule {
  const declared = Number(/nplurals\s*=\s*(\d+)/i.exec(header)?.[1]);
  const forms = declared >= 1 && declared <= 100 ? declared : undefined;
  const source = /\bplural\s*=([^;]*)/i.exec(header)?.[1];
  const unread = (problem: string): PluralRule => ({
    ...ruleOf(forms ?? DEFAULT_PLURAL.forms, DEFAULT_PLURAL.expression),
    problem,
  });
  if (header.length > MOST_CHARACTERS) return unread('the plural rule is too long');
  if (/=\s*(INTEGER|EXPRESSION)/i.test(header))
    return { ...unread(`the plural rule is not filled in; write one such as ${EXAMPLE}`), isUnfilled: true };
  if (forms === undefined || source === undefined)
    return unread(`the plural rule is not of the form ${EXAMPLE}`);
  try {
    const expression = parseExpression(source);
    return { ...ruleOf(forms, expression), problem: problemOf(forms, expression) };
  } catch (error) {
    return unread((error as SyntaxError).message);
  }
}

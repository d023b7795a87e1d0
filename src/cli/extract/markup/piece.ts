/** Some code in a component. */
export interface Piece {
  /** Where it starts in the file. */
  readonly start: number;
  /** The ways in which it might be written as a program, line for line. The first that parses is it. */
  readonly readings: readonly string[];
  /** Whether it has names of its own, as a script for the browser has. */
  readonly isApart?: boolean;
}

/** The markup breaks off, at an index of the file. */
export class MarkupError extends Error {
  constructor(
    problem: string,
    readonly index: number,
  ) {
    super(problem);
  }
}

/** What `pattern`, which must be sticky, matches at `index`. */
export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** The index of the next `end`, which closes what was opened just before `from`. */
export function endOf(end: string, text: string, from: number): number {
  const index = text.indexOf(end, from);
  if (index < 0) throw new MarkupError(`the file ends before ${end}`, from);
  return index;
}

/** The source of a pattern for all between a tag's name and its `>`. */
export const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^"'>])*`;

/** The elements that have no end tag. */
export const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** Whether a script element with these attributes holds code, rather than data. */
export function holdsCode(attributes: string): boolean {
  const [, type = 'module'] = /(?:^|\s)type\s*=\s*["']?([^\s"']+)/.exec(attributes) ?? [];
  return /^module$|script|babel|jsx|partytown/i.test(type);
}

/** An expression of the markup. Only one with a call in it can hold a message. */
export function expression(start: number, code: string, ...readings: string[]): Piece[] {
  return code.includes('(') ? [{ start, readings: [`[${code}\n]`, ...readings] }] : [];
}

/** An HTML comment as one of JavaScript, since it may be a note for translators. */
export function comment(start: number, text: string): Piece {
  return { start, readings: [`/*${text.replaceAll('*/', '* /')}*/`] };
}

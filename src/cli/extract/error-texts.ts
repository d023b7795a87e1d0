import type { Node } from '@babel/types';
import type { Evaluate } from './expressions';
import { type Meaning, memberOf } from './meaning';
import { childrenOf } from './syntax';

/** A message or hint of `defineErrors()`. */
export interface ErrorText {
  /** Unknown if it is computed. */
  readonly text: string | undefined;
  /** For a warning: `the hint of NO_CD`. */
  readonly what: string;
  readonly line: number;
}

function namesIn(meaning: Meaning | undefined): (string | undefined)[] {
  return (meaning?.is === 'object' ? meaning.names?.() : undefined) ?? [undefined];
}

/** The texts in the argument of `defineErrors()`. One that is written outside the call gets the call's `line`. */
export function errorTexts(argument: Node | undefined, of: Evaluate, line: number): ErrorText[] {
  if (!argument) return [];
  const inside = new Set([argument]);
  for (const node of inside) for (const child of childrenOf(node)) inside.add(child);
  const definitions = of(argument);

  return namesIn(definitions).flatMap((code): ErrorText[] => {
    const definition = memberOf(definitions, code);
    if (code === undefined) return [{ text: undefined, what: 'a definition', line }];
    return (namesIn(definition).includes('hint') ? ['message', 'hint'] : ['message']).map((member) => {
      const value = memberOf(definition, member);
      const { text, literal } = value?.is === 'text' ? value : {};
      const own = literal && inside.has(literal) ? literal.loc?.start.line : undefined;
      return { text, what: `the ${member} of ${code}`, line: own ?? line };
    });
  });
}

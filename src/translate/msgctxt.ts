import type { Values } from '../value/values';

type Condition = readonly [key: string, value: string];

/** A msgctxt such as `menu gender=male style=formal,gender=female`: a space means and, a comma means or. */
export interface Choice {
  /** The words that are no conditions: the msgctxt that the code gave. */
  readonly plain: string;
  readonly alternatives: readonly (readonly Condition[])[];
}

/** `undefined` for an ordinary msgctxt, which has no conditions. */
export function parseChoice(msgctxt: string | undefined): Choice | undefined {
  const start = msgctxt?.search(/(?<!\S)\w+=/) ?? -1;
  if (msgctxt === undefined || start < 0) return undefined;
  let key = '';
  const alternatives = msgctxt
    .slice(start)
    .split(',')
    .map((alternative) =>
      alternative
        .split(/\s+/)
        .filter(Boolean)
        .map((term): Condition => {
          const equals = term.indexOf('=');
          if (equals >= 0) key = term.slice(0, equals); // `gender=male,female` goes on with the same key
          return [key, term.slice(equals + 1)];
        }),
    );
  return { plain: msgctxt.slice(0, start).trim(), alternatives };
}

/** How many conditions of its best alternative hold, or 0. Only keys that the message marks count. */
export function score(choice: Choice, markers: readonly string[], context: Values): number {
  const holds = ([key, value]: Condition): boolean =>
    markers.includes(key) && typeof context[key] !== 'object' && String(context[key]) === value;
  return Math.max(0, ...choice.alternatives.map((all) => (all.every(holds) ? all.length : 0)));
}

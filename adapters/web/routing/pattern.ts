import { NO_SESSION, report } from '../../http/own';
import type { Convert } from './built-in-types';
import type { Types } from './types';

/** A `:name` or, without a name, a `*`. */
export interface Hole {
  readonly name?: string;
  readonly convert?: Convert;
  readonly isOptional?: boolean;
}

/** Literal text around holes: there is one more text than there are holes. */
export interface Segment {
  readonly texts: string[];
  readonly holes: Hole[];
}

/** The runs of segments before, between and after each `**`. */
export type Pattern = readonly (readonly Segment[])[];

const MANY = Symbol('**');
/** A string is one character of text, with its backslash if it has been escaped. */
type Token = string | Hole | typeof MANY;

const MOST_OPTIONAL = 6;

function tokenize(path: string, types: Types): Token[] {
  const tokens: Token[] = [];
  const next = /:([\p{L}_][\p{L}\p{N}_]*)|\*\*|\\[:*?#+^(){}<>[\]\\]|[^]/uy;
  for (let match = next.exec(path); match; match = next.exec(path)) {
    const name = match[1];
    if (name === undefined) {
      tokens.push(match[0] === '**' ? MANY : match[0] === '*' ? {} : match[0]);
      continue;
    }
    if (tokens.some((token) => typeof token === 'object' && token.name === name)) {
      throw new TypeError(`in "${path}": the parameter ${name} stands twice`);
    }
    const type = path[next.lastIndex] === '[' ? types.inRoute(path, next.lastIndex) : undefined;
    const end = type?.end ?? next.lastIndex;
    tokens.push({ name, convert: type?.convert, isOptional: path[end] === '?' });
    next.lastIndex = path[end] === '?' ? end + 1 : end;
  }
  return tokens;
}

/** Each way to have or leave out the optional parameters, the fullest first. One goes with its `/` or `.`. */
function variantsOf(tokens: readonly Token[]): Token[][] {
  return tokens.reduce<Token[][]>(
    (starts, token, index) =>
      starts.flatMap((start) => {
        if (typeof token !== 'object' || !token.isOptional) return [[...start, token]];
        const [before, after] = [start.at(-1), tokens[index + 1]];
        const takesSeparator = before === '.' || (before === '/' && (after === undefined || after === '/'));
        const keepsSlash = before === '/' && after === undefined;
        return [
          [...start, token],
          ...(takesSeparator ? [start.slice(0, -1)] : []),
          ...(keepsSlash || !takesSeparator ? [start] : []),
        ];
      }),
    [[]],
  );
}

function toPattern(tokens: readonly Token[], path: string): Pattern {
  const runs: Segment[][] = [[]];
  let segment: Segment | undefined;
  for (const [index, token] of (tokens.length > 0 ? tokens : ['/']).entries()) {
    if (token === '/') {
      segment = tokens[index + 1] === MANY ? undefined : { texts: [''], holes: [] };
      if (segment) runs.at(-1)?.push(segment);
    } else if (token === MANY && tokens[index - 1] === '/') {
      runs.push([]);
    } else if (!segment || token === MANY) {
      throw new TypeError(`in "${path}": ** has to be a whole segment`);
    } else if (typeof token === 'string') {
      segment.texts[segment.holes.length] +=
        token.length > 1 && token.startsWith('\\') ? token.slice(1) : token;
    } else {
      segment.holes.push(token);
      segment.texts.push('');
    }
  }
  return runs;
}

/** What other routers write, and what to write here. In the patterns, `\0` stands for a parameter. */
const OTHER_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/\0\0|:\0/, 'write a colon as \\:, which in a JavaScript string is \\\\:'],
  [/\0[({]/, 'give a parameter its type in square brackets, as in :id[Int] or :id[StrMatch[/^a+$/]]'],
  [/\0[*+](\/|$)|\/\*\p{L}+$|\(\.[*+]\)/u, 'use ** for several segments'],
  [/\{.*\}|<.*>|\/\[.*\]/, 'write a parameter as :name, and an optional one as :name?'],
  [/[?#]/, 'only a parameter can be optional, and a route has no query; declare each path by itself'],
  [/\(.*\|.*\)|^\/\^|\\/, 'give a regular expression as a RegExp'],
];

/** Such a route is valid, and matches those characters to the letter, which is hardly what was meant. */
export function warnOfOtherSyntax(path: string, types: Types): void {
  const shapeOf = (token: Token): string => {
    if (typeof token === 'string') return token.length === 1 ? token : '_';
    return token === MANY ? '**' : token.name === undefined ? '*' : '\0';
  };
  const shape = tokenize(path, types).map(shapeOf).join('');
  const advice = OTHER_SYNTAX.find(([pattern]) => pattern.test(shape))?.[1];
  if (advice)
    report.warning(
      'the route {path} will not match as it would in other routers: {advice}',
      { path, advice },
      { tags: NO_SESSION },
    );
}

/** Throws a TypeError for an unknown type or a path that makes no sense. */
export function parsePath(path: string, types: Types): Pattern[] {
  const tokens = tokenize(path, types);
  if (tokens.filter((token) => typeof token === 'object' && token.isOptional).length > MOST_OPTIONAL) {
    throw new TypeError(`in "${path}": more than ${MOST_OPTIONAL} parameters are optional`);
  }
  return variantsOf(tokens).map((variant) => toPattern(variant, path));
}

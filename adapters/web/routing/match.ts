// Holes are greedy, so each literal is searched for once, from the right. Nothing backtracks, and the
// time is linear in the length of the path.
import { WRONG } from './built-in-types';
import type { Hole, Pattern, Segment } from './pattern';

export interface Captures {
  readonly params: Record<string, unknown>;
  readonly splat: (string | string[])[];
}

/** The texts in the holes of a segment. */
function split({ texts, holes }: Segment, text: string): string[] | undefined {
  const first = texts[0] as string;
  if (holes.length === 0) return text === first ? NOTHING : undefined;
  const last = texts[holes.length] as string;
  if (holes.length === 1 && first === '' && last === '') return text === '' ? undefined : [text];
  if (!text.startsWith(first) || !text.endsWith(last)) return undefined;
  const parts = new Array<string>(holes.length);
  let end = text.length - last.length;
  for (let index = holes.length - 1; index > 0; index--) {
    const literal = texts[index] as string;
    const at = text.lastIndexOf(literal, end - 1 - literal.length);
    if (at <= first.length) return undefined;
    parts[index] = text.slice(at + literal.length, end);
    end = at;
  }
  parts[0] = text.slice(first.length, end);
  return end > first.length ? parts : undefined;
}

const NOTHING: string[] = [];

function capture(run: readonly Segment[], path: readonly string[], start: number, into: Captures): boolean {
  for (let index = 0; index < run.length; index++) {
    const segment = run[index] as Segment;
    const parts = split(segment, path[start + index] as string);
    if (!parts) return false;
    for (let hole = 0; hole < parts.length; hole++) {
      const { name, convert } = segment.holes[hole] as Hole;
      const value = convert ? convert(parts[hole]) : parts[hole];
      if (value === WRONG) return false;
      if (name === undefined) into.splat.push(value as string);
      else into.params[name] = value;
    }
  }
  return true;
}

/** Where each run starts: the first at the start, the last at the end, the others as far right as they fit. */
function place(runs: Pattern, path: readonly string[]): number[] | undefined {
  const starts = runs.map(() => 0);
  const least = (runs[0] as Segment[]).length + 1;
  let end = path.length + 1;
  for (let index = runs.length - 1; index > 0; index--) {
    const run = runs[index] as Segment[];
    const fits = (at: number): boolean =>
      run.every((segment, offset) => split(segment, path[at + offset] as string));
    let at = end - 1 - run.length;
    if (index < runs.length - 1) while (at >= least && !fits(at)) at--;
    if (at < least) return undefined;
    end = starts[index] = at;
  }
  return starts;
}

/** `path` is the decoded segments after the leading slash. */
export function matchPattern(runs: Pattern, path: readonly string[]): Captures | undefined {
  const captures: Captures = { params: {}, splat: [] };
  if (runs.length === 1) {
    const run = runs[0] as Segment[];
    return run.length === path.length && capture(run, path, 0, captures) ? captures : undefined;
  }
  const starts = place(runs, path);
  if (!starts) return undefined;
  let done = 0;
  for (const [index, run] of runs.entries()) {
    const start = starts[index] as number;
    if (index > 0) {
      const between = path.slice(done, start);
      if (between.length === 1 && between[0] === '') return undefined;
      captures.splat.push(between);
    }
    if (!capture(run, path, start, captures)) return undefined;
    done = start + run.length;
  }
  return captures;
}

/** The prefix takes the first segments, and `whole` has to match all the rest. */
export function matchRegExp(
  prefix: readonly Segment[],
  whole: RegExp,
  path: readonly string[],
): Captures | undefined {
  const captures: Captures = { params: {}, splat: [] };
  if (path.length < prefix.length || !capture(prefix, path, 0, captures)) return undefined;
  // An encoded slash stays encoded while the pattern looks, so that it never passes for a separator.
  const rest = path.slice(prefix.length).map((segment) => `/${segment.replace(/[%/]/g, encodeURIComponent)}`);
  const match = whole.exec(rest.join(''));
  if (!match) return undefined;
  const restore = (text: string | undefined): string | undefined =>
    text?.replace(/%2[5F]/g, decodeURIComponent);
  for (const [name, text] of Object.entries(match.groups ?? {})) captures.params[name] = restore(text);
  captures.splat.push(...match.slice(1).map((text) => restore(text) ?? ''));
  return captures;
}

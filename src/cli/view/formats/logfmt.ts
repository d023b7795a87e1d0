import type { Values } from '../../../value/values';

const PAIR = /([^\s="]+)=("[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]*)(?:\s+|$)/gy;
/** What is text even if it looks like a number. */
const TEXT_KEY = /^(msg|domain|tags|_?(code|hint|field)|err|err\.(cause\.)*message)$/;
const DEEPEST_CAUSE = 50;

type Pair = readonly [key: string, value: unknown];

/** logfmt has no types. What the format writes for a number, a truth value or a list is taken for that. */
function valueOf(key: string, written: string): unknown {
  const text = written.startsWith('"') ? (JSON.parse(written) as string) : written;
  if (TEXT_KEY.test(key) || !/^([-\d[]|true$|false$|null$)/.test(text)) return text;
  try {
    const value: unknown = JSON.parse(text);
    return JSON.stringify(value) === text ? value : text;
  } catch {
    return text;
  }
}

/** The object whose members are the pairs below `prefix`. Its cause is an object again. */
function errorBelow(prefix: string, pairs: readonly Pair[], depth = 0): Values | undefined {
  const own = pairs
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]): Pair => [key.slice(prefix.length), value]);
  if (own.length === 0) return undefined;
  const cause = depth < DEEPEST_CAUSE ? errorBelow('cause.', own, depth + 1) : undefined;
  return Object.fromEntries(
    cause ? [...own.filter(([key]) => !key.startsWith('cause.')), ['cause', cause]] : own,
  );
}

/** A line of `key=value` pairs as the object that pino would have written. `undefined` for any other line. */
export function parseLogfmt(text: string): Values | undefined {
  const matches = [...text.matchAll(PAIR)];
  if (matches.length === 0 || matches.reduce((length, [all]) => length + all.length, 0) < text.length)
    return undefined;
  let pairs: Pair[];
  try {
    pairs = matches.map(([, key = '', written = '']) => [key, valueOf(key, written)]);
  } catch {
    return undefined; // an escape that JSON does not have
  }
  const line = Object.fromEntries(pairs.filter(([key]) => !key.startsWith('err.')));
  const error = errorBelow('err.', pairs);
  if (error) line.err = line.err === undefined ? error : { ...error, message: line.err };
  if (typeof line.tags === 'string') line.tags = line.tags.split(',');
  return line;
}

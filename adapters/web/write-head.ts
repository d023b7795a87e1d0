import type { ServerResponse } from 'node:http';
import { listOf } from './headers';

type Pair = [name: string, value: unknown];

function pairsOf(headers: object): Pair[] {
  if (!Array.isArray(headers)) return Object.entries(headers);
  if (Array.isArray(headers[0])) return headers as Pair[];
  return headers.flatMap((name: string, index): Pair[] => (index % 2 ? [] : [[name, headers[index + 1]]]));
}

/** The arguments for `writeHead()`, with one header changed. No object or list of the application's is. */
function withHeader(
  res: ServerResponse,
  args: unknown[],
  name: string,
  change: (theirs: unknown) => string | string[],
): unknown[] {
  const at = args.findLastIndex((arg) => typeof arg === 'object' && arg !== null);
  if (at < 0) {
    res.setHeader(name, change(res.getHeader(name)));
    return args;
  }
  // Headers that are given here replace those that were set before, so ours have to be among them.
  const headers = args[at] as object;
  const isIt = (pair: Pair): boolean => String(pair[0]).toLowerCase() === name;
  const pairs = pairsOf(headers);
  const given = pairs.filter(isIt);
  const theirs = given.length > 0 ? given.flatMap(([, value]) => value) : res.getHeader(name);
  const all: Pair[] = [...pairs.filter((pair) => !isIt(pair)), [name, change(theirs)]];
  if (!Array.isArray(headers)) return args.with(at, Object.fromEntries(all));
  return args.with(at, Array.isArray(headers[0]) ? all : all.flat());
}

const uncacheable = new WeakSet<ServerResponse>();

/** Holds against middleware that sets Cache-Control as the headers go, once `amendHead()` is in place. */
export function forbidCaching(res: ServerResponse): void {
  uncacheable.add(res);
}

/**
 * Asks for cookies at the moment that the headers are written, which every way to answer does through
 * `writeHead()`. Nothing is put off, so the host sees its response in the state that it expects.
 */
export function amendHead(res: ServerResponse, cookies: () => readonly string[]): void {
  const writeHead = res.writeHead as (...args: unknown[]) => ServerResponse;
  res.writeHead = (...given: unknown[]): ServerResponse => {
    if (res.headersSent) return writeHead.apply(res, given);
    const ours = cookies();
    let args = uncacheable.has(res) ? withHeader(res, given, 'cache-control', () => 'no-store') : given;
    if (ours.length > 0)
      args = withHeader(res, args, 'set-cookie', (theirs) => [...new Set([...listOf(theirs), ...ours])]);
    return writeHead.apply(res, args);
  };
}

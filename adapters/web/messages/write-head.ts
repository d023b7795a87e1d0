import type { ServerResponse } from 'node:http';
import { listOf } from '../headers';

type Pair = [name: string, value: unknown];

function pairsOf(headers: object): Pair[] {
  if (!Array.isArray(headers)) return Object.entries(headers);
  if (Array.isArray(headers[0])) return headers as Pair[];
  return headers.flatMap((name: string, index): Pair[] => (index % 2 ? [] : [[name, headers[index + 1]]]));
}

/** The arguments for `writeHead()`, with the cookies added. No object or list of the application's is changed. */
function withCookies(res: ServerResponse, args: unknown[], cookies: readonly string[]): unknown[] {
  const at = args.findLastIndex((arg) => typeof arg === 'object' && arg !== null);
  const joined = (theirs: unknown): string[] => [...new Set([...listOf(theirs), ...cookies])];
  if (at < 0) {
    res.setHeader('set-cookie', joined(res.getHeader('set-cookie')));
    return args;
  }
  // Headers that are given here replace those that were set before, so ours have to be among them.
  const headers = args[at] as object;
  const isCookie = ([name]: Pair): boolean => String(name).toLowerCase() === 'set-cookie';
  const pairs = pairsOf(headers);
  const given = pairs.filter(isCookie);
  const theirs = given.length > 0 ? given.flatMap(([, value]) => value) : res.getHeader('set-cookie');
  const all: Pair[] = [...pairs.filter((pair) => !isCookie(pair)), ['set-cookie', joined(theirs)]];
  if (!Array.isArray(headers)) return args.with(at, Object.fromEntries(all));
  return args.with(at, Array.isArray(headers[0]) ? all : all.flat());
}

/**
 * Asks for cookies at the moment that the headers are written, which every way to answer does through
 * `writeHead()`. Nothing is put off, so the host sees its response in the state that it expects.
 */
export function addCookiesAtHead(res: ServerResponse, cookies: () => readonly string[]): void {
  const writeHead = res.writeHead as (...args: unknown[]) => ServerResponse;
  res.writeHead = (...args: unknown[]): ServerResponse => {
    const ours = res.headersSent ? [] : cookies();
    return writeHead.apply(res, ours.length > 0 ? withCookies(res, args, ours) : args);
  };
}

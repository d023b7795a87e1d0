import type { ServerResponse } from 'node:http';
import type { AnswerHead, AnswerHeaders, HeaderValue } from '../http/headers';

type Pair = [name: string, value: HeaderValue];

/** `writeHead()` takes headers as an object, as a list of pairs, or as a flat list. */
function pairsOf(headers: object): Pair[] {
  if (!Array.isArray(headers)) return Object.entries(headers);
  if (Array.isArray(headers[0])) return headers as Pair[];
  return headers.flatMap((name: string, index): Pair[] => (index % 2 ? [] : [[name, headers[index + 1]]]));
}

function inFormOf(headers: object, pairs: Pair[]): object {
  if (!Array.isArray(headers)) return Object.fromEntries(pairs);
  return Array.isArray(headers[0]) ? pairs : pairs.flat();
}

const nameOf = ([name]: Pair): string => String(name).toLowerCase();

/**
 * Lets `amend` change headers at the moment that they are written, which every way to answer does through
 * `writeHead()`. Nothing is put off, so the host sees its response in the state that it expects. No object or
 * list of the application's is changed. A header for which `amend` gives `undefined` is removed.
 */
export function amendHead(res: ServerResponse, amend: (head: AnswerHead) => AnswerHeaders): void {
  const writeHead = res.writeHead as (...args: unknown[]) => ServerResponse;
  res.writeHead = (...args: unknown[]): ServerResponse => {
    if (res.headersSent) return writeHead.apply(res, args);
    const at = args.findLastIndex((arg) => typeof arg === 'object' && arg !== null);
    const given = at < 0 ? [] : pairsOf(args[at] as object);
    const header = (name: string): HeaderValue | undefined => {
      const values = given.filter((pair) => nameOf(pair) === name).flatMap(([, value]) => value);
      return values.length > 0 ? values.map(String) : res.getHeader(name);
    };
    const changes = amend({ status: Number(args[0]), header });
    if (Object.keys(changes).length === 0) return writeHead.apply(res, args);

    // Headers that are given here replace those that were set before, so ours have to be among them.
    const pairs = given.filter((pair) => !Object.hasOwn(changes, nameOf(pair)));
    for (const [name, value] of Object.entries(changes)) {
      if (value === undefined) res.removeHeader(name);
      else if (at < 0) res.setHeader(name, value);
      else pairs.push([name, value]);
    }
    return writeHead.apply(res, at < 0 ? args : args.with(at, inFormOf(args[at] as object, pairs)));
  };
}

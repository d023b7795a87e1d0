import { LIMITS } from '../support/limits';
import { moreItems, moreKeys } from './values';

/** All items, or as many as leave room for a mark. */
function firstOf<T>(items: Iterable<T>, size: number, mark: (rest: number) => T): T[] {
  const first: T[] = [];
  for (const item of items) {
    if (first.push(item) < LIMITS.breadth - 1 || size <= LIMITS.breadth) continue;
    first.push(mark(size - first.length));
    break;
  }
  return first;
}

export function listView(items: Iterable<unknown>, size: number): unknown[] {
  return firstOf(items, size, moreItems);
}

/** A record if the keys allow it, else a list of pairs. */
export function keyedView(entries: Iterable<[unknown, unknown]>, size = 0): object {
  const pairs = firstOf(entries, size, moreKeys);
  const keys = new Set(pairs.map(([key]) => key));
  const fitsObject = keys.size === pairs.length && pairs.every(([key]) => typeof key === 'string');
  return fitsObject ? (Object.fromEntries(pairs) as object) : pairs;
}

const HEX = Array.from({ length: 256 }, (_, byte) => ` ${byte.toString(16).padStart(2, '0')}`);

export function bytesView(bytes: Uint8Array): string {
  const rest = bytes.length - LIMITS.breadth;
  const hex = Array.from(bytes.subarray(0, LIMITS.breadth), (byte) => HEX[byte]);
  return `<Buffer${hex.join('')}${rest > 0 ? ` …[${rest} more bytes]` : ''}>`;
}

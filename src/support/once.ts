import { interned } from './cache';
import { LIMITS } from './limits';

const noted = new Set<string>();

/** True the first time that it is given `key`. */
export function isFirst(key: string): boolean {
  const start = interned(key.slice(0, 500));
  if (noted.has(start)) return false;
  if (noted.size >= LIMITS.cache) noted.clear();
  noted.add(start);
  return true;
}

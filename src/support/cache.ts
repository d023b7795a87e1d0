import { LIMITS } from './limits';

/**
 * Memoises `compute` within a fixed size. A full cache starts afresh: that keeps a hit down to one
 * look-up, and what is really in use comes back at once.
 */
export function cached<T>(compute: (key: string) => T, size: number = LIMITS.cache): (key: string) => T {
  let known = new Map<string, T>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      if (key.length > LIMITS.cacheKey) return value;
      if (known.size >= size) known = new Map();
      known.set(key, value);
    }
    return value;
  };
}

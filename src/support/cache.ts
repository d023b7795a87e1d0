import { LIMITS } from './limits';
import { needStackRoom } from './stack-room';

/** The engine's one copy of a text, as it has for a member's name. It compares by identity, and is no slice of a longer one. */
export function interned(text: string): string {
  return Object.keys({ __proto__: null, [text]: 0 })[0] as string;
}

/** A cache that has been full takes only one in this many new keys. Most of those never come again. */
const ADMITS = 7;

/**
 * Memoises `compute` for a fixed number of keys, and of characters in them. A full cache starts afresh: that keeps a
 * hit down to one look-up, and what is really in use soon comes back. `passing` may give the result for a key that is
 * not worth remembering.
 */
export function cached<T>(
  compute: (key: string) => T,
  size: number = LIMITS.cache,
  passing?: (key: string) => T | undefined,
): (key: string) => T {
  let known = new Map<string, T>();
  let characters = 0;
  let wasFull = false;
  let misses = 0;
  return (key) => {
    let value = known.get(key) ?? passing?.(key);
    if (value === undefined) {
      needStackRoom();
      if (key.length > LIMITS.cacheKey || (wasFull && ++misses % ADMITS > 0)) return compute(key);
      const own = interned(key);
      value = compute(own);
      if (known.size >= size || characters > LIMITS.cacheText)
        [known, characters, wasFull] = [new Map(), 0, true];
      characters += own.length;
      known.set(own, value);
    }
    return value;
  };
}

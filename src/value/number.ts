const groups = new Array<string | undefined>(1000);

/**
 * The same as `${value}`. V8 caches the text of each number that it converts, so with ids and counters every
 * collection has thousands of those to copy. Joining groups of three digits leaves nothing behind.
 */
export function numberText(value: number): string {
  if (value < 1000 || !Number.isSafeInteger(value)) return `${value}`;
  const last = value % 1000;
  return numberText((value - last) / 1000) + (groups[last] ??= `${last}`.padStart(3, '0'));
}

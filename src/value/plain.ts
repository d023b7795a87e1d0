// Short texts and numbers, which go into a record as they are.

/** What JSON or a text log has to escape. */
const SPECIAL = /[\x00-\x1f"\\\x7f-\x9f\u2028-\u202e\ud800-\udfff]/;

/** Strings come in many inner forms, and looking for the method on each would cost more than the call. */
export const { charCodeAt } = String.prototype;

/** Below this length a loop beats the call of a regular expression. */
const SHORT = 16;

export function isPlainText(text: string): boolean {
  const { length } = text;
  if (length > SHORT) return !SPECIAL.test(text);
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(text, index);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code > 0x7e) return !SPECIAL.test(text);
  }
  return true;
}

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

// What neither JSON nor a text log has to escape. Most text is like that, and then goes out as it is.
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

// Control characters other than tab, the Unicode line breaks, and the marks that reverse text.
const UNSAFE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202d\u202e]/;
const EACH_UNSAFE = new RegExp(`\\r\\n|${UNSAFE.source}`, 'g');

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function replacement(found: string): string {
  if (found.endsWith('\n')) return '\n    ';
  return found < '\u0100' ? `\\x${found.charCodeAt(0).toString(16).padStart(2, '0')}` : unicodeEscape(found);
}

/** Indents line breaks and escapes control characters, so no text can forge a record or drive a terminal. */
export function escapeText(text: string): string {
  return UNSAFE.test(text) ? replaceEach(text.replace(/\r?\n$/, ''), EACH_UNSAFE, replacement) : text;
}

/**
 * The same as `text.replace(pattern, replace)`, for a pattern with the flag `g`. That lists all matches first, which
 * takes a hundred times the memory of a long text that has many.
 */
export function replaceEach(text: string, pattern: RegExp, replace: (...found: string[]) => string): string {
  if (text.length < 10_000) return text.replace(pattern, replace);
  let result = '';
  let pieces: string[] = [];
  let done = 0;
  for (const match of text.matchAll(pattern)) {
    pieces.push(text.slice(done, match.index), replace(...match));
    done = match.index + match[0].length;
    if (pieces.length >= 10_000) [result, pieces] = [result + pieces.join(''), []];
  }
  return result + pieces.join('') + text.slice(done);
}

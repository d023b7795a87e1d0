// How a character is escaped in a JSON string. Each `put` function returns the position after what it wrote.

const HEX = '0123456789abcdef';
const U = 117;

/** For each ASCII code: 0 if it stands as it is in a JSON string, else the letter after its backslash. */
export const ESCAPES = new Uint8Array(128).fill(U, 0, 32).fill(U, 127);
for (const pair of ['\bb', '\tt', '\nn', '\ff', '\rr', '""', '\\\\'])
  ESCAPES[pair.charCodeAt(0)] = pair.charCodeAt(1);

/** Whether any of four ASCII codes is below 32, or is a quote, a backslash or DEL. Each term borrows or carries for one. */
export function needsEscape(word: number): boolean {
  const signs =
    (word - 0x20202020) |
    ((word ^ 0x22222222) - 0x01010101) |
    ((word ^ 0x5c5c5c5c) - 0x01010101) |
    (word + 0x01010101);
  return (signs & 0x80808080) !== 0;
}

export function putAscii(bytes: Uint8Array, at: number, code: number): number {
  const letter = ESCAPES[code] as number;
  if (letter === U) return putEscape(bytes, at, code);
  if (letter !== 0) bytes[at++] = 92;
  bytes[at] = letter || code;
  return at + 1;
}

export function putEscape(bytes: Uint8Array, at: number, code: number): number {
  bytes[at++] = 92;
  bytes[at++] = U;
  for (let shift = 12; shift >= 0; shift -= 4) bytes[at++] = HEX.charCodeAt((code >> shift) & 15);
  return at;
}

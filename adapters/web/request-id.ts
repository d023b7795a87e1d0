import { randomBytes } from 'node:crypto';

const DIGITS = 24;
const IDS_A_DRAW = 128;
let digits = '';
let used = 0;

/** 96 random bits in hex. They are drawn in bulk: a UUID for each request costs 2% of a small route's time. */
export function newRequestId(): string {
  if (used === digits.length) {
    digits = randomBytes((DIGITS / 2) * IDS_A_DRAW).toString('hex');
    used = 0;
  }
  return digits.slice(used, (used += DIGITS));
}

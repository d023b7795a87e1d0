// Random ids and hashes, on every runtime. Web Crypto's hashes are async, and a response cannot wait for its cookie.
import { lazy } from '../../src/setup/for-adapters';

const sha2 = lazy((): typeof import('@noble/hashes/sha2') => require('@noble/hashes/sha2'));
const mac = lazy((): typeof import('@noble/hashes/hmac') => require('@noble/hashes/hmac'));

const HEX_DIGITS = new TextEncoder().encode('0123456789abcdef');
let unused = '';

/** Random hex digits. They are drawn in bulk, since a draw for each request costs 2% of a small route's time. */
export function randomHex(length: number): string {
  if (unused.length < length) {
    const bytes = crypto.getRandomValues(new Uint8Array(4096));
    for (let index = 0; index < bytes.length; index++)
      bytes[index] = HEX_DIGITS[(bytes[index] as number) % 16] as number;
    unused = new TextDecoder().decode(bytes);
  }
  const digits = unused.slice(0, length);
  unused = unused.slice(length);
  return digits;
}

function toBase64Url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

/** 144 random bits, as 24 characters of base64url. */
export function randomId(): string {
  return toBase64Url(crypto.getRandomValues(new Uint8Array(18)));
}

/** SHA-256, in base64url. */
export function hash(text: string): string {
  return toBase64Url(sha2().sha256(text));
}

/** HMAC with SHA-256, in base64url. */
export function sign(text: string, secret: string): string {
  return toBase64Url(mac().hmac(sha2().sha256, secret, text));
}

/** Takes the same time wherever the texts differ, so that a signature cannot be guessed piece by piece. */
export function isSameText(a: string, b: string): boolean {
  let difference = a.length ^ b.length;
  for (let index = 0; index < a.length; index++) difference |= a.charCodeAt(index) ^ b.charCodeAt(index);
  return difference === 0;
}

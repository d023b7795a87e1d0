// The secrets that are known by where they stand, and are kept out of a log without being asked.

export const CENSOR = '[REDACTED]';
export const PINO_CENSOR = '[Redacted]';

/** The keys and indexes that lead to a value, from `values`, `context`, `fields` or `err` down. */
export type Path = readonly (string | number)[];

/** Gives what may be shown of a member: `value` itself unless it holds a secret, and `undefined` to leave it out. */
export type Guard = (value: unknown, owner: object, above: Path) => unknown;

export function isCredentialHeader(name: string): boolean {
  return /^(?:(?:proxy-)?authorization|(?:set-|getSet)?cookie|x-(?:\w+-)?(?:api-key|(?:auth|access|security)-token))$/i.test(
    name,
  );
}

/** Tells `cookie: 'sid=1'` and `authorization: 'Bearer a'` from a biscuit and a permit. */
export function looksLikeHeader(name: string, value: unknown): boolean {
  const text: unknown = Array.isArray(value) ? value[0] : value;
  if (typeof text !== 'string') return false;
  if (/cookie/i.test(name)) return /^[^\s=;]+=/.test(text);
  return (
    /key$/i.test(name) ||
    /^(?:bearer|basic|digest|token|negotiate|ntlm|jwt|\w*-?(?:key|hmac)[\w-]*) \S/i.test(text.slice(0, 80))
  );
}

export function isUrlKey(name: string): boolean {
  return /(?:url|uri|href|dsn|connection_?string)$|^(?::?path|search|location|referr?er|input)$/i.test(name);
}

// No part crosses a slash, so no character is looked at for two URLs. Digits before a query are a port.
const PASSWORD = /(\/\/[^\s/:"]*:)(?!\d+[?#])[^\s/"]+@/g;

/** Any text, without the passwords of the URLs in it. */
export function withoutPasswords(text: string): string {
  return text.includes('@') ? text.replace(PASSWORD, `$1${CENSOR}@`) : text;
}

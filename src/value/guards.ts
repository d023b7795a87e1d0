// The members in which clients and frameworks carry credentials, or text that has keys of its own.
import { CENSOR, isCredentialHeader, isUrlKey, looksLikeHeader, withoutPasswords } from './credentials';
import { isObject, read } from './values';

/** The keys and indexes that lead to a value, from `values`, `context` or `err` down. */
export type Path = readonly (string | number)[];

/** Gives what may be shown of a member: `value` itself unless it holds a secret. */
export type Guard = (value: unknown, owner: object, above: Path) => unknown;

/** What a guard needs of a dispatcher's secrets. */
export interface Judge {
  readonly rules: readonly unknown[];
  key(name: string): { readonly guard: Guard | undefined };
}

/** Applies rules to the keys inside a text. That comes with the code for rules, which most programs never load. */
export const encoded = {} as {
  query(text: string, path: Path, secrets: Judge): string;
  body(text: string, path: Path, secrets: Judge): unknown;
};

/** Of a longer body among the settings that a client's error carries, only the size is shown. */
const LONGEST_BODY = 1_000;

/** An object with headers describes a request, as the options of axios, got and fetch do. */
const isRequest = (owner: object): boolean => isObject(read(owner, 'headers'));
const isConnection = (owner: object): boolean => 'host' in owner && 'port' in owner;

/** What a key needs without any rule for it. Most need nothing. */
export function usualGuard(name: string, secrets: Judge): Guard | undefined {
  if (name === 'rawHeaders') return () => CENSOR;
  if (isCredentialHeader(name)) {
    const isInHeaders = (above: Path): boolean =>
      /headers?$/i.test(String(above.findLast((key) => typeof key === 'string')));
    return (value, _, above) => (isInHeaders(above) || looksLikeHeader(name, value) ? CENSOR : value);
  }
  if (name === 'auth' || name === 'password') {
    return (value, owner, above) =>
      value && (isRequest(owner) || isConnection(owner) || (name === 'auth' && above.at(-1) === 'proxy'))
        ? CENSOR
        : value;
  }
  // ioredis puts the command that failed on its error.
  if (name === 'args')
    return (value, owner, above) =>
      above.at(-1) === 'command' && ['auth', 'hello'].includes(read(owner, 'name') as string)
        ? CENSOR
        : value;
  if (isUrlKey(name)) {
    return (value, owner, above) => {
      if (typeof value !== 'string') return value;
      const isCarried = value.includes('@') && (isRequest(owner) || 'stack' in owner);
      const text = isCarried ? withoutPasswords(value) : value;
      return secrets.rules.length > 0 && text.includes('=')
        ? encoded.query(text, [...above, name], secrets)
        : text;
    };
  }
  if (name !== 'data' && name !== 'body') return undefined;
  // A request's body that has been encoded already still has keys.
  return (value, owner, above) => {
    if (typeof value !== 'string' || !isRequest(owner)) return value;
    const isSettings = above.at(-1) === 'config' || above.at(-1) === 'options';
    if (isSettings && value.length > LONGEST_BODY) return `[${value.length} characters]`;
    return secrets.rules.length > 0 ? encoded.body(value, [...above, name], secrets) : value;
  };
}

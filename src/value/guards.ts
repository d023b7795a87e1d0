// The members that carry credentials in any program, or text that has keys of its own.
import {
  CENSOR,
  type Guard,
  isCredentialHeader,
  isUrlKey,
  looksLikeHeader,
  type Path,
  withoutPasswords,
} from './credentials';
import { redactBody, redactQuery } from './encoded';
import { errorGuardOf } from './error-guards';
import { PACKAGE_GUARDS } from './packages';
import type { Secrets } from './secrets';
import { hasMethods, isObject, read } from './values';

/** Of a longer body among the settings that a client's error carries, only the size is shown. */
const LONGEST_BODY = 1_000;

/** An object with headers describes a request, as the options of HTTP clients do. */
const isRequest = (owner: object): boolean => isObject(read(owner, 'headers'));
const isConnection = (owner: object): boolean =>
  ('host' in owner && 'port' in owner) || hasMethods(owner, 'connect');
const isSettings = (above: Path): boolean => above.at(-1) === 'config' || above.at(-1) === 'options';
const isInHeaders = (above: Path): boolean =>
  /headers?$/i.test(String(above.findLast((key) => typeof key === 'string')));

/** For the members `auth` and `password`. */
export const credential: Guard = (value, owner) =>
  value && value !== true && (isRequest(owner) || isConnection(owner)) ? CENSOR : value;

function generalGuardOf(name: string, secrets: Secrets): Guard | undefined {
  // Node keeps the headers of an HTTP message as text too, in which no rule can find a key.
  if (name === 'rawHeaders') return () => CENSOR;
  if (name === '_header') return (value, owner) => (value && 'headersSent' in owner ? CENSOR : value);
  if (name === 'rawPacket') return (value, owner) => ('stack' in owner ? undefined : value);
  if (name === 'auth' || name === 'password') return credential;
  if (isCredentialHeader(name))
    return (value, _, above) => (isInHeaders(above) || looksLikeHeader(name, value) ? CENSOR : value);
  if (isUrlKey(name)) {
    return (value, owner, above) => {
      if (typeof value !== 'string') return value;
      const isCarried =
        value.includes('@') &&
        (isRequest(owner) || isConnection(owner) || isSettings(above) || 'stack' in owner);
      return redactQuery(isCarried ? withoutPasswords(value) : value, [...above, name], secrets);
    };
  }
  if (name !== 'data' && name !== 'body') return secrets.readsText ? errorGuardOf(name, secrets) : undefined;
  // A request's body that has been encoded already still has keys.
  return (value, owner, above) => {
    if (typeof value !== 'string' || !isRequest(owner)) return value;
    if (isSettings(above) && value.length > LONGEST_BODY) return `[${value.length} characters]`;
    return redactBody(value, [...above, name], secrets);
  };
}

/** What a key needs without any rule for it. Most need nothing. */
export function usualGuardOf(name: string, secrets: Secrets): Guard | undefined {
  const general = generalGuardOf(name, secrets);
  const special = PACKAGE_GUARDS.get(name);
  if (!general || !special) return general ?? special;
  return (value, owner, above) => general(special(value, owner, above), owner, above);
}

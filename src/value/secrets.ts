import { cached } from '../support/cache';
import type { Check, Checked } from '../support/check';
import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import type { Piece } from './bytes';
import { CENSOR, isCredentialHeader, isUrlKey, looksLikeHeader, withoutPasswords } from './credentials';
import type { Mask } from './masks';
import type { Path, Rule } from './redact-rules';
import { cut, isObject, read } from './values';

const redactRules = lazy((): typeof import('./redact-rules') => require('./redact-rules'));
const masking = lazy((): typeof import('./masks') => require('./masks'));

export const SECRET_OPTIONS: { redact: Check<Rule[]>; mask: Check<Mask[]> } = {
  redact: (value, where) => redactRules().checkRedact(value, where),
  mask: (value, where) => masking().checkMask(value, where),
};

/** Gives what may be shown of a member: `value` itself unless it holds a secret. */
type Guard = (value: unknown, owner: object, above: Path) => unknown;

/** What is known of a key, worked out when it is first met. */
export interface Key {
  /** As it is shown. */
  readonly name: string;
  /** Most keys need none. */
  readonly guard: Guard | undefined;
  /** For the JSON writer to keep its bytes in. */
  json: Piece | undefined;
  /** The same for the text format. */
  pair: string | undefined;
}

/** Of a longer body among the settings that a client's error carries, only the size is shown. */
const LONGEST_BODY = 1_000;

/** An object with headers describes a request, as the options of axios, got and fetch do. */
const isRequest = (owner: object): boolean => isObject(read(owner, 'headers'));
const isConnection = (owner: object): boolean => 'host' in owner && 'port' in owner;

function decoded(name: string): string {
  try {
    return decodeURIComponent(name.replaceAll('+', ' '));
  } catch {
    return name;
  }
}

/** What one dispatcher keeps out of its records. */
export class Secrets {
  readonly rules: readonly Rule[];
  readonly masks: readonly Mask[];
  /** Whether the application named any. Only then does a back-end get a redacted copy of the entry. */
  readonly areNamed: boolean;
  readonly key: (name: string) => Key;
  readonly #hidesCredentials: boolean;
  #masksAlone: Secrets | undefined;

  constructor(rules: readonly Rule[], masks: readonly Mask[], hidesCredentials = true) {
    this.rules = rules;
    this.masks = masks;
    this.areNamed = rules.length + masks.length > 0;
    this.#hidesCredentials = hidesCredentials;
    this.key = cached((name) => ({
      name: cut(this.text(name), LIMITS.cacheKey),
      guard: this.#guardOf(name),
      json: undefined,
      pair: undefined,
    }));
  }

  get masksAlone(): Secrets {
    return (this.#masksAlone ??= new Secrets([], this.masks, false));
  }

  /** What may be shown of the member `name` of `owner`. Its own members are yet to be looked at. */
  member(name: string, value: unknown, owner: object, above: Path): unknown {
    const { guard } = this.key(name);
    return guard && value !== undefined ? guard(value, owner, above) : value;
  }

  text(text: string): string {
    for (let index = 0; index < this.masks.length; index++) text = (this.masks[index] as Mask)(text);
    return text;
  }

  /** A URL without its password, and without the parameters that a rule names. */
  url(text: string, path: Path): string {
    return this.#query(this.#hidesCredentials ? withoutPasswords(text) : text, path);
  }

  #query(text: string, path: Path): string {
    if (this.rules.length === 0) return text;
    // A framework calls these parameters `query`, beside the `url` that they came in.
    const paths = [path, [...path.slice(0, -1), 'query'], [...path, 'searchParams']];
    const isHidden = (name: string): boolean => {
      const keys = [name, ...name.split(/[.[\]]+/, LIMITS.depth)].filter(Boolean);
      return paths.some((above) =>
        keys.some((key, index) => this.member(key, 0, {}, [...above, ...keys.slice(1, index)]) === CENSOR),
      );
    };
    // A value may itself be a URL with parameters.
    return text.replace(/[^&#]+/g, (parameter) => {
      for (const { 0: start, 1: name = '', index } of parameter.matchAll(/(?:^|\?)([^?=]+)=/g)) {
        if (isHidden(decoded(name))) return parameter.slice(0, index) + start + CENSOR;
      }
      return parameter;
    });
  }

  #guardOf(name: string): Guard | undefined {
    // A flattened key such as `db.password` counts by its last part too.
    const last = name.slice(name.lastIndexOf('.') + 1);
    const verdicts = this.rules.map((rule) => rule(last) === true || rule(name));
    if (verdicts.includes(true)) return () => CENSOR;
    const paths = verdicts.filter((verdict) => typeof verdict === 'function');
    const usual = this.#hidesCredentials ? this.#usualGuard(name) : undefined;
    if (paths.length === 0) return usual;
    return (value, owner, above) => {
      if (paths.some((isBelow) => isBelow(above))) return CENSOR;
      return usual ? usual(value, owner, above) : value;
    };
  }

  #usualGuard(name: string): Guard | undefined {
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
        return this.rules.length > 0 && text.includes('=') ? this.#query(text, [...above, name]) : text;
      };
    }
    if (name !== 'data' && name !== 'body') return undefined;
    // A request's body that has been encoded already still has keys.
    return (value, owner, above) => {
      if (typeof value !== 'string' || !isRequest(owner)) return value;
      const isSettings = above.at(-1) === 'config' || above.at(-1) === 'options';
      if (isSettings && value.length > LONGEST_BODY) return `[${value.length} characters]`;
      if (this.rules.length === 0) return value;
      try {
        return /^\s*[[{]/.test(value) ? JSON.parse(value) : this.#query(value, [...above, name]);
      } catch {
        return value;
      }
    };
  }
}

/** For text that is not made for a log. */
export const NO_SECRETS = new Secrets([], [], false);
/** What no log shows. */
export const USUAL_SECRETS = new Secrets([], []);

export function secretsOf({ redact = [], mask = [] }: Checked<typeof SECRET_OPTIONS>): Secrets {
  return redact.length + mask.length > 0 ? new Secrets(redact, mask) : USUAL_SECRETS;
}

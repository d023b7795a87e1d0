import { cached } from '../support/cache';
import type { Check, Checked } from '../support/check';
import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import type { Piece } from './bytes';
import { CENSOR, withoutPasswords } from './credentials';
import { encoded, type Guard, type Path, usualGuard } from './guards';
import type { Mask } from './masks';
import type { Rule } from './redact-rules';
import { cut } from './values';

const redactRules = lazy((): typeof import('./redact-rules') => require('./redact-rules'));
const masking = lazy((): typeof import('./masks') => require('./masks'));

export const SECRET_OPTIONS: { redact: Check<Rule[]>; mask: Check<Mask[]> } = {
  redact: (value, where) => redactRules().checkRedact(value, where),
  mask: (value, where) => masking().checkMask(value, where),
};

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
    const clean = this.#hidesCredentials ? withoutPasswords(text) : text;
    return this.rules.length > 0 ? encoded.query(clean, path, this) : clean;
  }

  #guardOf(name: string): Guard | undefined {
    const usual = this.#hidesCredentials ? usualGuard(name, this) : undefined;
    if (this.rules.length === 0) return usual;
    // A flattened key such as `db.password` counts by its last part too.
    const last = name.slice(name.lastIndexOf('.') + 1);
    const verdicts = this.rules.map((rule) => (last !== name && rule(last) === true) || rule(name));
    if (verdicts.includes(true)) return () => CENSOR;
    const paths = verdicts.filter((verdict) => typeof verdict === 'function');
    if (paths.length === 0) return usual;
    return (value, owner, above) => {
      if (paths.some((isBelow) => isBelow(above))) return CENSOR;
      return usual ? usual(value, owner, above) : value;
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

import { cached } from '../support/cache';
import type { Checked } from '../support/check';
import { LIMITS } from '../support/limits';
import type { Piece } from './bytes';
import { CENSOR, type Guard, type Path, PINO_CENSOR, withoutPasswords } from './credentials';
import { redactQuery } from './encoded';
import { usualGuardOf } from './guards';
import { checkMask, type Mask } from './masks';
import { charCodeAt } from './plain';
import { checkRedact, type Rule } from './redact-rules';
import { cut } from './values';

export const SECRET_OPTIONS = { redact: checkRedact, mask: checkMask };

/** What is known of a key, worked out when it is first met. */
export interface Key {
  /** As it is shown. */
  readonly name: string;
  /** Most keys need none. */
  readonly guard: Guard | undefined;
  /** An id seldom comes again, so nothing is kept for it. */
  readonly isId: boolean;
  readonly candidates: Candidates;
  /** For the JSON writer to keep its bytes in. */
  json: Piece | undefined;
  /** The same for the text format. */
  pair: string | undefined;
}

/** The rules that may name a key, each with its test of the path above that key. */
type Candidates = readonly { readonly rule: Rule; readonly verdict: true | ((above: Path) => boolean) }[];

const NO_CANDIDATES: Candidates = [];

interface Manner {
  /** Whether the credentials that no log shows are hidden too. Default `true`. */
  readonly hidesCredentials?: boolean;
  /** Whether JSON shows values as pino does, by the rules of `JSON.stringify`. Default `false`. */
  readonly likeStringify?: boolean;
}

/** What one dispatcher or logger keeps out of its records. */
export class Secrets {
  readonly rules: readonly Rule[];
  readonly masks: readonly Mask[];
  /** Whether the application named any. Only then does a back-end get a redacted copy of the entry. */
  readonly areNamed: boolean;
  /** Whether rules apply to the keys inside a URL's query and an encoded body. */
  readonly readsText: boolean;
  /** Whether a censor is a function of the application, which must see each value once. */
  readonly computes: boolean;
  readonly likeStringify: boolean;
  /** Only pino's paths have it: they are hidden in an object before its `toJSON()` runs. */
  readonly beforeToJson: Rule['beforeToJson'];
  readonly key: (name: string) => Key;
  readonly #hidesCredentials: boolean;
  #masksAlone: Secrets | undefined;
  #joined: WeakMap<Secrets, Secrets> | undefined;

  constructor(rules: readonly Rule[], masks: readonly Mask[], manner: Manner = {}) {
    this.rules = rules;
    this.masks = masks;
    this.areNamed = rules.length + masks.length > 0;
    this.readsText = rules.some((rule) => !rule.isExact);
    this.computes = rules.some((rule) => rule.computes);
    this.beforeToJson = rules.find((rule) => rule.isExact)?.beforeToJson;
    this.likeStringify = manner.likeStringify ?? false;
    this.#hidesCredentials = manner.hidesCredentials ?? true;
    this.key = cached((name) => this.#keyOf(name), LIMITS.cache, this.areNamed ? undefined : idKey);
  }

  get masksAlone(): Secrets {
    return (this.#masksAlone ??= new Secrets([], this.masks, { hidesCredentials: false }));
  }

  /** These and `other` together. */
  and(other: Secrets): Secrets {
    if (other === this || !other.areNamed) return this;
    const joined =
      this.#joined?.get(other) ??
      new Secrets([...this.rules, ...other.rules], [...this.masks, ...other.masks]);
    (this.#joined ??= new WeakMap()).set(other, joined);
    return joined;
  }

  /**
   * What may be shown of the member `name` of `owner`, or `undefined` if it is removed. Its own members are yet to be
   * looked at. It throws what the application's censor throws.
   */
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
    return redactQuery(this.#hidesCredentials ? withoutPasswords(text) : text, path, this);
  }

  /** What hides the member `name` at this place, if a rule names it. */
  censorFor(name: string, above: Path): ((value: unknown) => unknown) | undefined {
    const rule = ruleAt(this.key(name).candidates, above);
    return rule && ((value): unknown => censored(rule, value, above, name));
  }

  #keyOf(name: string): Key {
    // A flattened key such as `db.password` counts by its last part too.
    const last = name.slice(name.lastIndexOf('.') + 1);
    const candidates = this.rules.flatMap((rule) => {
      const verdict = (last !== name && !rule.isExact && rule(last) === true) || rule(name);
      return verdict ? [{ rule, verdict }] : [];
    });
    return newKey(cut(this.text(name), LIMITS.cacheKey), false, candidates, this.#guardOf(name, candidates));
  }

  #guardOf(name: string, candidates: Candidates): Guard | undefined {
    const usual = this.#usualGuardOf(name);
    if (candidates.length === 0) return usual;
    return (value, owner, above) => {
      const rule = ruleAt(candidates, above);
      if (rule) return censored(rule, value, above, name);
      return usual ? usual(value, owner, above) : value;
    };
  }

  #usualGuardOf(name: string): Guard | undefined {
    const guard = this.#hidesCredentials ? usualGuardOf(name, this) : undefined;
    if (!guard || !this.likeStringify) return guard;
    return (value, owner, above) => {
      const shown = guard(value, owner, above);
      return shown === CENSOR ? PINO_CENSOR : shown;
    };
  }
}

function newKey(name: string, isId: boolean, candidates: Candidates, guard?: Guard): Key {
  return { name, isId, candidates, guard, json: undefined, pair: undefined };
}

/**
 * A number or a UUID mostly has a digit among its last three characters. No credential has such a name, and
 * remembering ids would only push the usual keys out.
 */
function idKey(name: string): Key | undefined {
  const { length } = name;
  for (let index = Math.max(0, length - 3); index < length && length <= LIMITS.cacheKey; index++) {
    const code = charCodeAt.call(name, index);
    if (code >= 48 && code <= 57) return newKey(name, true, NO_CANDIDATES);
  }
  return undefined;
}

function ruleAt(candidates: Candidates, above: Path): Rule | undefined {
  return candidates.find(({ verdict }) => verdict === true || verdict(above))?.rule;
}

function censored({ censor }: Rule, value: unknown, above: Path, name: string): unknown {
  return censor ? censor(value, above, name) : CENSOR;
}

/** For text that is not made for a log. */
export const NO_SECRETS = new Secrets([], [], { hidesCredentials: false });
/** What no log shows. */
export const USUAL_SECRETS = new Secrets([], []);

export function secretsOf({ redact = [], mask = [] }: Checked<typeof SECRET_OPTIONS>): Secrets {
  return redact.length + mask.length > 0 ? new Secrets(redact, mask) : USUAL_SECRETS;
}

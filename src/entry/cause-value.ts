// In `report.fault('cannot save', { cause })` the Error is given as a value and logged as the cause, under `err`.
// A redaction rule that names it as a value, such as `cause` or `values.cause.sql`, has to hide it there too.
import type { Path } from '../value/credentials';
import type { Rule } from '../value/redact-rules';
import { Redaction } from '../value/redaction';
import { Secrets } from '../value/secrets';
import type { Entry } from './entry';

function hides(rule: Rule, key: string, above: Path): boolean {
  const verdict = rule(key);
  return typeof verdict === 'function' ? verdict(above) : verdict;
}

/** The rule without what it will hide under `err` anyway, since a censor function must see each value only once. */
function onlyAsValue(rule: Rule): Rule {
  const isLeftToErr = (key: string, above: Path): boolean =>
    above.length > 1 && hides(rule, key, ['err', ...above.slice(2)]);
  const test: Rule = (key) => (above) => hides(rule, key, above) && !isLeftToErr(key, above);
  return Object.assign(test, { ...rule });
}

function causeAsValue(cause: unknown, rules: readonly Rule[]): unknown {
  const walk = new Redaction(new Secrets(rules.map(onlyAsValue), []));
  return walk.under('values', () => walk.record({ cause })).cause;
}

/** The entry with its cause as the rules for values leave it, if the cause was given as a value. */
export function redactCauseValue(entry: Entry, { rules }: Secrets): Entry {
  if (!entry.isCauseAValue || rules.length === 0) return entry;
  const cause = causeAsValue(entry.cause, rules);
  return cause === entry.cause ? entry : entry.shownAs(entry.message, entry.bound, cause);
}

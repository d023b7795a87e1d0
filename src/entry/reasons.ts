import { type Check, oneOf, record, refuse } from '../support/check';

/** In rising order, which ranges use. */
export const REASONS = [
  'TRACE',
  'ASSERT',
  'INFO',
  'NOTICE',
  'WARNING',
  'MISTAKE',
  'ERROR',
  'FAULT',
  'ALERT',
  'FAILURE',
  'PANIC',
] as const;

/** Why something is reported. */
export type Reason = (typeof REASONS)[number];

/** A reason as callers may write it. */
export type ReasonName = Reason | Lowercase<Reason>;

/** A reason, a range (`NOTICE-`, `-INFO`, `WARNING-ERROR`), a group, or a comma list or array of those. */
export type Accept = string | readonly string[];

/** A set of reasons: bit n stands for `REASONS[n]`. */
export type ReasonSet = number;

const BITS = Object.fromEntries(REASONS.map((reason, rank) => [reason, 1 << rank])) as Record<
  Reason,
  ReasonSet
>;

/** A reason's place in `REASONS`, by its bit. */
export function rankOf(bit: ReasonSet): number {
  return 31 - Math.clz32(bit);
}

export function bitOf(reason: Reason): ReasonSet {
  return BITS[reason];
}

export function setOf(...reasons: Reason[]): ReasonSet {
  return reasons.reduce((mask, reason) => mask | bitOf(reason), 0);
}

export const ALL: ReasonSet = setOf(...REASONS);
export const FATAL: ReasonSet = setOf('ERROR', 'FAULT', 'FAILURE', 'PANIC');

/** `reason` and all above it. */
export function from(reason: Reason): ReasonSet {
  return ALL & -bitOf(reason);
}

const GROUPS = new Map([
  ['ALL', ALL],
  ['NONE', 0],
  ['FATAL', FATAL],
  ['USER', setOf('MISTAKE', 'ERROR')],
  ['SYSTEM', setOf('FAULT', 'ALERT', 'FAILURE')],
  ['PROGRAM', setOf('TRACE', 'ASSERT', 'INFO', 'NOTICE', 'WARNING', 'PANIC')],
]);

export const checkReason: Check<Reason> = oneOf(REASONS);

function parseTerm(term: string, where: string): ReasonSet {
  const [low = '', high, extra] = term.split('-').map((word) => word.trim().toUpperCase());
  const rank = (word: string): number => REASONS.indexOf(word as Reason);
  if (high === undefined && GROUPS.has(low)) return GROUPS.get(low) as ReasonSet;
  const first = low === '' ? 0 : rank(low);
  const last = high === '' ? REASONS.length - 1 : rank(high ?? low);
  if (first < 0 || last < 0 || extra !== undefined || (low === '' && !high)) {
    const groups = [...GROUPS.keys()].join(', ');
    return refuse(where, term, `a reason (${REASONS.join(', ')}), a range of them, or a group (${groups})`);
  }
  if (first > last) return refuse(where, term, `a rising range, such as ${high}-${low}`);
  return (2 << last) - (1 << first);
}

export const checkAccept: Check<ReasonSet> = (value, where) => {
  let mask = 0;
  for (const item of Array.isArray(value) ? value : [value]) {
    if (typeof item !== 'string')
      return refuse(where, item, 'a string such as "NOTICE-", or a list of those');
    for (const term of item.split(',')) mask |= parseTerm(term, where);
  }
  return mask;
};

/** A table from reasons to a back-end's levels. Its keys are `accept` expressions; a later one wins. */
export function reasonTable<T>(checkLevel: Check<T>): Check<Partial<Record<Reason, T>>> {
  return (value, where) => {
    const table: Partial<Record<Reason, T>> = {};
    for (const [accept, level] of Object.entries(record(value, where))) {
      const mask = checkAccept(accept, where);
      for (const reason of REASONS)
        if (mask & bitOf(reason)) table[reason] = checkLevel(level, `${where}.${accept}`);
    }
    return table;
  };
}

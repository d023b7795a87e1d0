import { type Gate, gateOf } from '../entry/gates';
import { ALL, bitOf, from, type ReasonSet, type Reason } from '../entry/reasons';
import { PINO_LEVELS } from '../format/levels';
import { type Check, oneOf } from '../support/check';

/** Each reason here has that level in a JSON record. */
export const REASON_OF = {
  trace: 'TRACE',
  debug: 'ASSERT',
  info: 'NOTICE',
  warn: 'WARNING',
  error: 'ERROR',
  fatal: 'ALERT',
} as const satisfies Record<string, Reason>;

export type Level = keyof typeof REASON_OF;

export const NAMES = Object.keys(REASON_OF) as Level[];

/** As pino has them: `silent` can be looked up, but is not listed. */
export const LEVEL_TABLE = {
  values: Object.defineProperty<Record<string, number>>({ ...PINO_LEVELS }, 'silent', { value: Infinity }),
  labels: Object.fromEntries(NAMES.map((name) => [PINO_LEVELS[name], name])),
};

const checkName = oneOf([...NAMES, 'silent']);

export const checkLevel: Check<Level | 'silent'> = (value, where) =>
  checkName(value === Infinity ? 'silent' : (LEVEL_TABLE.labels[value as number] ?? value), where);

/** What a logger lets through, and to which dispatchers. */
export interface Threshold {
  /** Without one the dispatchers alone decide. */
  readonly level: Level | 'silent' | undefined;
  readonly mask: ReasonSet;
  readonly gate: Gate;
}

export function thresholdOf(domain: string, level: Threshold['level']): Threshold {
  if (level === undefined) return { level, mask: ALL, gate: gateOf(domain) };
  const mask = level === 'silent' ? 0 : from(REASON_OF[level]);
  // Every mode shows NOTICE and up, so only what lies below has to be asked for.
  return { level, mask, gate: gateOf(domain, mask & ~from('NOTICE')) };
}

/** The level that was set, or else the lowest that a dispatcher takes. */
export function levelOf({ level, gate }: Threshold): Level | 'silent' {
  return level ?? NAMES.find((name) => gate.needs & bitOf(REASON_OF[name])) ?? 'silent';
}

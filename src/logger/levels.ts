// pino's levels, the reasons that they stand for, and a logger's threshold.
import { type Gate, gateOf } from '../entry/gates';
import { bitOf, from, type Reason } from '../entry/reasons';
import { PINO_LEVELS } from '../format/levels';
import { type Check, oneOf, record, refuse } from '../support/check';

/** Each reason here has that level in a JSON record. */
const REASON_OF = {
  trace: 'TRACE',
  debug: 'ASSERT',
  info: 'NOTICE',
  warn: 'WARNING',
  error: 'ERROR',
  fatal: 'ALERT',
} as const satisfies Record<string, Reason>;

type Level = keyof typeof REASON_OF;

/** The standard level that is nearest to `value`; halfway between two, the lower. They are 10 apart. */
export function standardLevelOf(value: number): Level {
  return (
    (Object.keys(REASON_OF) as Level[]).find((name) => value <= (PINO_LEVELS[name] as number) + 5) ?? 'fatal'
  );
}

export function reasonOf(value: number): Reason {
  return REASON_OF[standardLevelOf(value)];
}

/** Level numbers by name, and names by number. */
export interface Levels {
  values: Record<string, number>;
  labels: Record<number, string>;
}

/** `known` with the custom levels added. As in pino, `silent` can be looked up but is not listed. */
export function levelsWith(
  custom: Readonly<Record<string, number>> = {},
  known: Readonly<Record<string, number>> = PINO_LEVELS,
): Levels {
  const pairs = [...Object.entries(known), ...Object.entries(custom)];
  const labels = Object.fromEntries(pairs.map(([name, value]) => [value, name]));
  return {
    labels: Object.defineProperty(labels, Infinity, { value: 'silent', enumerable: false }),
    values: Object.defineProperty(Object.fromEntries(pairs), 'silent', {
      value: Infinity,
      enumerable: false,
    }),
  };
}

export const STANDARD_LEVELS = levelsWith();

/** The number of a level that is given by its number, or by its name in any letter case. */
export function checkLevel(level: unknown, { values, labels }: Levels, where: string): number {
  if (typeof level === 'number' && labels[level] !== undefined) return level;
  const isExact = typeof level === 'string' && Object.hasOwn(values, level);
  return values[isExact ? level : oneOf([...Object.keys(values), 'silent'])(level, where)] as number;
}

/** What a logger lets through, and to which dispatchers. */
export interface Threshold {
  /** The lowest level that is logged. `-Infinity` leaves it to the dispatchers. */
  readonly value: number;
  readonly gate: Gate;
}

export function thresholdOf(domain: string, value = -Infinity): Threshold {
  // Every mode shows NOTICE and up, so only what lies below has to be asked for.
  const loggerLevel = value === -Infinity ? 0 : from(reasonOf(value)) & ~from('NOTICE');
  return { value, gate: gateOf(domain, loggerLevel) };
}

/** The level that was set, or else the lowest that a dispatcher takes. */
export function levelOf({ value, gate }: Threshold): number {
  if (value !== -Infinity) return value;
  return Object.values(PINO_LEVELS).find((each) => gate.needs & bitOf(reasonOf(each))) ?? Infinity;
}

export const checkCustomLevels: Check<Record<string, number>> = (value, where) => {
  const levels = record(value, where);
  for (const [name, number] of Object.entries(levels))
    if (typeof number !== 'number' || Number.isNaN(number)) refuse(`${where}.${name}`, number, 'a number');
  return levels as Record<string, number>;
};

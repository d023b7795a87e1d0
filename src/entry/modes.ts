import { type Check, refuse } from '../support/check';
import { ALL, bitOf, from, type ReasonSet, setOf } from './reasons';

/** How much a dispatcher shows. */
export type Mode = 'NORMAL' | 'VERBOSE' | 'ASSERT' | 'DEBUG';

/** A mode as callers may write it. */
export type ModeName = Mode | Lowercase<Mode> | 0 | 1 | 2 | 3;

export interface Detail {
  readonly shown: ReasonSet;
  /** The reasons that come with the caller's location. */
  readonly location: ReasonSet;
  /** The reasons that come with the call stack. */
  readonly stack: ReasonSet;
}

const QUIET = { location: from('ALERT'), stack: bitOf('PANIC') };

export const MODES: Readonly<Record<Mode, Detail>> = {
  NORMAL: { shown: from('NOTICE'), ...QUIET },
  VERBOSE: { shown: from('INFO'), ...QUIET },
  ASSERT: {
    shown: from('ASSERT'),
    location: setOf('ASSERT', 'WARNING') | from('ERROR'),
    stack: from('ALERT'),
  },
  DEBUG: { shown: ALL, location: bitOf('ASSERT') | from('WARNING'), stack: from('ERROR') },
};

export const checkMode: Check<Mode> = (value, where) => {
  const names = Object.keys(MODES) as Mode[];
  const word = typeof value === 'object' ? '' : String(value).trim().toUpperCase();
  return (
    names.find((name, number) => word === name || word === String(number)) ??
    refuse(where, value, `one of ${names.join(', ')}, or its number from 0 to 3`)
  );
};

import { checkMode, MODES } from '../entry/modes';
import { checkAccept, from, REASONS, type ReasonSet } from '../entry/reasons';
import { FORMAT_OPTIONS } from '../format/options';
import { type Check, type Checked, flag, integer, oneOf, quantity, text } from '../support/check';
import { SECRET_OPTIONS } from '../value/secrets';
import { checkDomains } from './domain-patterns';

/** An amount, `true` for the usual one, or `false` or 0 for none. */
function switchable(usual: number, check: Check<number>): Check<number> {
  return (value, where) => {
    if (value === 0 || value === '0') return 0;
    const isWord = typeof value === 'boolean' || (typeof value === 'string' && /^\s*[a-z]+\s*$/i.test(value));
    return isWord ? Number(flag(value, where)) * usual : check(value, where);
  };
}

const duration = quantity(
  { ms: 1, s: 1000, m: 60_000, h: 3_600_000 },
  'milliseconds, or a time such as "30s" or "5m"',
);

/** The levels of other loggers, and of our JSON. Each takes the reasons of that level and above. */
export const USUAL_LEVELS: Readonly<Record<string, ReasonSet>> = {
  trace: from('TRACE'),
  debug: from('ASSERT'),
  info: from('INFO'),
  warn: from('WARNING'),
  error: from('ERROR'),
  fatal: from('ALERT'),
  silent: 0,
};

const LEVELS: Readonly<Record<string, ReasonSet>> = {
  ...USUAL_LEVELS,
  ...Object.fromEntries(REASONS.map((reason) => [reason.toLowerCase(), from(reason)])),
  normal: MODES.NORMAL.shown,
  verbose: MODES.VERBOSE.shown,
  off: 0,
};

/** An empty one, as `LOG_LEVEL=` gives, counts as not given. */
export const checkLevel: Check<ReasonSet | undefined> = (value, where) =>
  value === '' ? undefined : LEVELS[oneOf(Object.keys(LEVELS))(value, where)];

export const COMMON_OPTIONS = {
  type: text,
  mode: checkMode,
  accept: checkAccept,
  level: checkLevel,
  domains: checkDomains,
  location: checkAccept,
  ...FORMAT_OPTIONS,
  ...SECRET_OPTIONS,
  backlog: switchable(100, integer(1, 100_000)),
  throttle: switchable(10_000, (value, where) => integer(1, 2 ** 31 - 1)(duration(value, where), where)),
};

export type Settings = Checked<typeof COMMON_OPTIONS> & {
  /** Whether a domain is in mode DEBUG, whatever the options say. */
  readonly isDebugged?: (domain: string) => boolean;
};

import { checkMode, type Detail, type Mode, MODES } from '../entry/modes';
import { checkAccept, from, type ReasonSet } from '../entry/reasons';
import { FORMAT_OPTIONS } from '../format/format';
import { type Check, type Checked, flag, integer, oneOf, quantity, record, text } from '../support/check';
import { SECRET_OPTIONS } from '../value/secrets';

/** Longest name first, so that the first match is the right one. */
const domains: Check<[name: string, accept: ReasonSet][]> = (value, where) =>
  Object.entries(record(value, where))
    .map(([name, accept]): [string, ReasonSet] => [name.trim(), checkAccept(accept, `${where}.${name}`)])
    .sort(([a], [b]) => b.length - a.length);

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

/** Each level of JSON takes the reasons of that level and above. */
const LEVELS = {
  trace: from('TRACE'),
  debug: from('ASSERT'),
  info: from('INFO'),
  warn: from('WARNING'),
  error: from('ERROR'),
  fatal: from('ALERT'),
  silent: 0,
};

/** An empty one, as `LOG_LEVEL=` gives, counts as not given. */
const level: Check<ReasonSet | undefined> = (value, where) =>
  value === '' ? undefined : LEVELS[oneOf(Object.keys(LEVELS) as (keyof typeof LEVELS)[])(value, where)];

export const COMMON_OPTIONS = {
  type: text,
  mode: checkMode,
  accept: checkAccept,
  level,
  domains,
  location: checkAccept,
  ...FORMAT_OPTIONS,
  ...SECRET_OPTIONS,
  backlog: switchable(100, integer(1, 100_000)),
  throttle: switchable(10_000, (value, where) => integer(1, 2 ** 31 - 1)(duration(value, where), where)),
};

export type Settings = Checked<typeof COMMON_OPTIONS>;

/** What the options say is taken from a domain. Where they say nothing, the mode decides. */
export function acceptOf({ domains, accept }: Settings, domain: string): ReasonSet | undefined {
  return domains?.find(([name]) => domain === name || domain.startsWith(`${name}.`))?.[1] ?? accept;
}

export function detailOf({ location = 0 }: Settings, mode: Mode): Detail {
  return { ...MODES[mode], location: MODES[mode].location | location };
}

// The options of createLogger(): ours, and those of pino's that say nothing of where or how lines are written.
import { checkOptions, flag, record, text } from '../support/check';
import { membersOf } from '../value/members';
import { checkLevel, type Threshold } from './levels';
import type { LoggerOptions } from './types';

const asGiven = (value: unknown): unknown => value;

const OPTIONS = {
  domain: text,
  context: record,
  // An empty one, as `LOG_LEVEL=` gives, counts as not given.
  level: (value: unknown, where: string) => (value === '' ? undefined : checkLevel(value, where)),
  serializers: asGiven,
  msgPrefix: asGiven,
  redact: asGiven,
  name: text,
  base: (value: unknown, where: string) => (value === null ? {} : record(value, where)),
  enabled: flag,
};

/** What serves in place of pino's and winston's other options. */
const MOVED: readonly (readonly [RegExp, string])[] = [
  [/^transports?$/, 'dispatchers.open()'],
  [/^(format|formatters|messageKey|errorKey|timestamp)$/, 'the dispatcher option "format"'],
  [/^mixin$/, 'dispatchers.addContext()'],
  [/^hooks$/, 'dispatchers.filter()'],
  [/^defaultMeta$/, 'the option "context"'],
];

export interface Root {
  readonly domain: string | undefined;
  readonly level: Threshold['level'];
  readonly bindings: object;
}

/** `serializers`, `msgPrefix` and `redact` are left to `shapingOf()`. */
export function rootOf(options: LoggerOptions): Root {
  // As in `transport: isDev ? pretty : undefined`.
  const given = Object.entries(record(options, 'createLogger')).filter(([, value]) => value !== undefined);
  for (const [key] of given) {
    const instead = MOVED.find(([names]) => names.test(key))?.[1];
    if (instead) throw new TypeError(`createLogger: unknown option "${key}"; use ${instead}`);
  }
  const checked = checkOptions(Object.fromEntries(given), OPTIONS, 'createLogger');
  const { domain, context = {}, level, name, base = {}, enabled } = checked;
  return {
    domain,
    level: enabled === false ? 'silent' : level,
    // The format decides on pid and hostname.
    bindings: {
      ...membersOf(base),
      pid: undefined,
      hostname: undefined,
      ...(name && { name }),
      ...membersOf(context),
    },
  };
}

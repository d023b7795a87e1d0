// The options that change what a call says: serializers, msgPrefix, redact and formatters.log.
import { announce } from '../dispatch/announce';
import { callable, isRecord, record, text } from '../support/check';
import { isFirst } from '../support/once';
import { wordsAndPatterns } from '../value/patterns';
import { checkRedact, type Rule } from '../value/redact-rules';
import { Secrets } from '../value/secrets';
import { failed, NO_VALUES, type Values } from '../value/values';
import { checkPinoRedact } from './pino-paths';
import { isStandardForErrors, pinoError, type Serializer } from './serializers';

/** What shapes a logger's calls. A child without options shares its parent's. */
export interface Shaping {
  readonly serializers: ReadonlyMap<string, Serializer>;
  readonly prefix: string;
  /** What the logger's own `redact` names. */
  readonly secrets: Secrets | undefined;
  /** Whether `redact` applies to the message. In createLogger() that takes the path `msg` or `*`: a pattern is for values. */
  readonly redactsMessage: boolean;
  /** pino's `formatters.log`. */
  readonly formatValues: ((values: Values) => Values) | undefined;
  /** Whether errors and other values are shown as pino shows them, which they are at a logger's own destination. */
  readonly isForLines: boolean;
  /** Whether `pino()` made the logger. Then `redact` has pino's exact paths, and children and mistakes are as in pino. */
  readonly actsAsPino: boolean;
}

export const PLAIN: Shaping = {
  serializers: new Map(),
  prefix: '',
  secrets: undefined,
  redactsMessage: false,
  formatValues: undefined,
  isForLines: false,
  actsAsPino: false,
};

export const FOR_LINES: Shaping = { ...PLAIN, serializers: new Map([['err', pinoError]]), isForLines: true };

interface ShapingOptions {
  readonly serializers?: unknown;
  readonly msgPrefix?: unknown;
  readonly redact?: unknown;
  readonly formatters?: { readonly log?: unknown };
}

function serializersOf(
  { serializers, isForLines }: Shaping,
  given: unknown,
  where: string,
): Shaping['serializers'] {
  const all = new Map(serializers);
  const added = record(given, where);
  // Fastify hands a plugin's serializers over as inherited members.
  for (const key in added) {
    const serializer = added[key] ? callable<Serializer>()(added[key], `${where}.${key}`) : undefined;
    if (serializer && !isStandardForErrors(serializer)) all.set(key, serializer);
    else if (serializer && isForLines) all.set(key, pinoError);
    else all.delete(key);
  }
  return all;
}

/**
 * The long form of `redact`, with only `paths`, `censor` and `remove`. pino and 0.2.0 pass over any other member, and
 * over a `remove` that is no boolean, so those are not refused.
 */
function usableOptions(given: Values, { actsAsPino }: Shaping, where: string): Values {
  const { paths, censor, remove, ...rest } = given;
  const unused = [...Object.keys(rest), ...(remove && remove !== true ? ['remove'] : [])];
  for (const key of actsAsPino ? [] : unused)
    if (isFirst(`${where}.${key}`))
      announce('WARNING', `${where}: "${key}" has no effect; use paths, censor and remove: true`);
  return { paths, censor, remove: remove === true };
}

/** In pino a child's paths take the place of its parent's. Otherwise they are added. */
function redactionOf(parent: Shaping, given: unknown, where: string): Partial<Shaping> {
  const options = isRecord(given) && 'paths' in given ? usableOptions(given, parent, where) : undefined;
  const [option, paths] = options ? [options, options.paths] : [given, given];
  const secretsOf = (rules: readonly Rule[]): Secrets | undefined =>
    rules.length > 0 ? new Secrets(rules, [], { likeStringify: parent.isForLines }) : undefined;
  if (parent.actsAsPino) return { secrets: secretsOf(checkPinoRedact(option, where)), redactsMessage: true };
  if (paths == null) return {};
  const secrets = secretsOf([...(parent.secrets?.rules ?? []), ...checkRedact(option, where)]);
  const namesMessage = wordsAndPatterns(paths, where, 'paths').some((path) => path === 'msg' || path === '*');
  return { secrets, redactsMessage: parent.redactsMessage || namesMessage };
}

export function shapingOf(parent: Shaping, options: ShapingOptions, where: string): Shaping {
  const { serializers, msgPrefix, redact } = options;
  const log = options.formatters?.log;
  if (!serializers && !msgPrefix && !redact && !log) return parent;
  return {
    ...parent,
    serializers: serializers
      ? serializersOf(parent, serializers, `${where}.serializers`)
      : parent.serializers,
    prefix: parent.prefix + (msgPrefix ? text(msgPrefix, `${where}.msgPrefix`) : ''),
    ...(Boolean(redact) && redactionOf(parent, redact, `${where}.redact`)),
    formatValues: log
      ? callable<(values: Values) => Values>()(log, `${where}.formatters.log`)
      : parent.formatValues,
  };
}

/** The values after pino's `formatters.log`. If that throws they are left out: it may be what hides a secret. */
export function formattedValues(values: Values, { formatValues }: Shaping): Values {
  if (formatValues === undefined) return values;
  try {
    return formatValues(values === NO_VALUES ? {} : values) ?? NO_VALUES;
  } catch (error) {
    return { formatters: failed("a logger's formatters.log", error) };
  }
}

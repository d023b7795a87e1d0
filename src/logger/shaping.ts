// The options that change what a call says: serializers, msgPrefix, redact and formatters.log.
import { callable, record, text } from '../support/check';
import { checkPinoRedact, checkRedact } from '../value/redact-rules';
import { Secrets } from '../value/secrets';
import { failed, NO_VALUES, type Values } from '../value/values';
import { isStandardForErrors, pinoError, type Serializer } from './serializers';

/** What shapes a logger's calls. A child without options shares its parent's. */
export interface Shaping {
  readonly serializers: ReadonlyMap<string, Serializer>;
  readonly prefix: string;
  /** What the logger's own `redact` names. */
  readonly secrets: Secrets | undefined;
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

/** In pino a child's paths take the place of its parent's. Otherwise they are added. */
function secretsOf(
  { secrets, isForLines, actsAsPino }: Shaping,
  given: unknown,
  where: string,
): Secrets | undefined {
  const rules = actsAsPino
    ? checkPinoRedact(given, where)
    : [...(secrets?.rules ?? []), ...checkRedact(given, where)];
  return rules.length > 0 ? new Secrets(rules, [], { likeStringify: isForLines }) : undefined;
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
    secrets: redact ? secretsOf(parent, redact, `${where}.redact`) : parent.secrets,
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

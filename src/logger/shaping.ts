import { callable, isRecord, record } from '../support/check';
import { checkRedact } from '../value/redact-rules';
import { Secrets } from '../value/secrets';
import type { ChildOptions, Serializers } from './types';

type Serializer = (value: unknown) => unknown;

/** What shapes a logger's calls. A child without options shares its parent's. */
export interface Shaping {
  readonly serializers: ReadonlyMap<string, Serializer>;
  readonly prefix: string;
  readonly secrets: Secrets | undefined;
}

export const PLAIN: Shaping = { serializers: new Map(), prefix: '', secrets: undefined };

/**
 * Fastify and pino-http pass pino's own. It writes to the error, and makes text of it before any redaction has
 * seen it, so such an error is shown our way.
 */
function isPinosForErrors(serializer: Serializer): boolean {
  return serializer.name === 'errSerializer' && String(serializer).includes('pinoErrProto');
}

function withSerializers(
  inherited: Shaping['serializers'],
  given: Serializers,
  where: string,
): Shaping['serializers'] {
  const serializers = new Map(inherited);
  for (const [key, value] of Object.entries(record(given, where))) {
    const serializer = value == null ? undefined : callable<Serializer>()(value, `${where}.${key}`);
    if (serializer && !isPinosForErrors(serializer)) serializers.set(key, serializer);
    else serializers.delete(key);
  }
  return serializers;
}

export function shapingOf(
  parent: Shaping,
  { serializers, msgPrefix, redact }: ChildOptions,
  where: string,
): Shaping {
  if (serializers == null && msgPrefix == null && redact == null) return parent;
  const paths = isRecord(redact) && 'paths' in redact ? redact.paths : redact;
  const rules = paths == null ? [] : checkRedact(paths, `${where}.redact`);
  return {
    serializers: serializers
      ? withSerializers(parent.serializers, serializers, `${where}.serializers`)
      : parent.serializers,
    prefix: parent.prefix + (msgPrefix ?? ''),
    secrets:
      rules.length > 0 ? new Secrets([...(parent.secrets?.rules ?? []), ...rules], []) : parent.secrets,
  };
}

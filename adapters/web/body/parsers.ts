// Only the router reads bodies, so the parsers of the built-in formats are here, and the other adapters do without.
import type { Limits } from '../../http/content/limits';
import { dumper, perlYaml, type Serializer, type Serializers, yaml } from '../../http/content/serializers';
import { parseDumper } from './dumper';
import { parseYaml } from './yaml';

type Parser = (text: string, limits: Limits) => unknown;

const BUILT_IN = new Map<Serializer | undefined, Parser>([
  [yaml, parseYaml],
  [perlYaml, (text, limits) => parseYaml(text, limits, true)],
  [dumper, parseDumper],
]);

function parserOf(serializer: Serializer | undefined): Parser | undefined {
  return BUILT_IN.get(serializer) ?? serializer?.parse?.bind(serializer);
}

/** What reads a body of this media type. One without a type is read in the format that the client accepts, or as JSON. */
export function parserFor(
  serializers: Serializers,
  type: string,
  accept: string | undefined,
): Parser | undefined {
  if (type !== '') return parserOf(serializers.find(type));
  return (
    parserOf(serializers.writerFor({ accept }).serializer) ?? parserOf(serializers.find('application/json'))
  );
}

// Locale names meet by what they mean, not by how they are spelt. This file is pure, so adapters may share it.
import { type Meaning, meaningOf } from '../support/locale';

export { meaningOf };

/** From this distance on, a locale was made for other readers: those of another region or variant. */
export const FOREIGN = 10;

/** Spanish in the Americas, and Portuguese outside Brazil, follow a norm other than their language's usual one. */
function widerRegion({ language, region = '' }: Meaning): string | undefined {
  if (language === 'es' && !['', 'ES', 'GQ', 'PH'].includes(region)) return '419';
  return language === 'pt' && !['', 'BR'].includes(region) ? 'PT' : undefined;
}

/** How badly a locale of the reader's language suits them. */
export function distance(reader: Meaning, offered: Meaning): number {
  const { region, variant } = offered;
  const byVariant = variant === reader.variant ? 0 : variant === undefined ? 4 : 2 * FOREIGN;
  if (region === undefined) return byVariant + 2;
  if (region === reader.region) return byVariant;
  if (region === widerRegion(reader)) return byVariant + (region === '419' ? 1 : FOREIGN);
  if (widerRegion(reader) && widerRegion(offered)) return byVariant + FOREIGN + 1;
  return byVariant + FOREIGN + (region === reader.usualRegion ? 2 : 3);
}

/**
 * Those of `offered` that are in the reader's language, best first: their own region, no region, one of the same
 * norm, the usual region, any other. Another script is given only if none is in their own.
 */
export function closestLocales(wanted: string, offered: readonly string[]): string[] {
  const reader = meaningOf(wanted);
  if (!reader) return [];
  const code = (name: string): string => name.toLowerCase().replace(/[^a-z].*/, '');
  const spoken = offered.flatMap((name) => {
    const meaning = meaningOf(name);
    if (meaning?.language !== reader.language) return [];
    // Between `no` and `nb`, the reader's own spelling decides.
    const rank = distance(reader, meaning) + (code(name) === code(wanted) ? 0 : 0.5);
    return [{ name, script: meaning.script, rank }];
  });
  const legible = spoken.filter(({ script }) => script === reader.script);
  return (legible.length > 0 ? legible : spoken).sort((a, b) => a.rank - b.rank).map(({ name }) => name);
}

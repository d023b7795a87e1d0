// Locale names meet by what they mean, not by how they are spelt. This file is pure, so adapters may share it.

export interface Meaning {
  /** Its current code: `he` for `iw`, and `nb` for `no`. */
  readonly language: string;
  /** The one that is named, or else the usual one for the language in that region. */
  readonly script: string | undefined;
  /** Only if it is named. */
  readonly region: string | undefined;
  /** The one that is named, or else the usual one for the language. */
  readonly likelyRegion: string | undefined;
}

const SCRIPT_MODIFIERS = new Map([
  ['latin', 'Latn'],
  ['cyrillic', 'Cyrl'],
  ['devanagari', 'Deva'],
]);

/** Reads a BCP 47 tag or a POSIX name such as `sr_RS.UTF-8@latin`. `undefined` for `C`, and for what is no locale. */
export function meaningOf(name: string): Meaning | undefined {
  const tag = name.replace(/[.@].*/s, '').replaceAll('_', '-');
  if (!/^[a-z]{2,3}(-|$)/i.test(tag) || /^und\b/i.test(tag)) return undefined;
  try {
    const modifier = /@([a-z]+)/i.exec(name)?.[1] ?? '';
    const named = new Intl.Locale(tag, { script: SCRIPT_MODIFIERS.get(modifier.toLowerCase()) });
    const { script, region: likelyRegion } = named.maximize();
    return {
      language: named.language === 'no' ? 'nb' : named.language,
      script,
      region: named.region,
      likelyRegion,
    };
  } catch {
    return undefined;
  }
}

/**
 * Those of `offered` that are in the reader's language, best first: their own region, no region, the usual region,
 * any other. Another script is given only if none is in their own.
 */
export function closestLocales(wanted: string, offered: readonly string[]): string[] {
  const reader = meaningOf(wanted);
  if (!reader) return [];
  const spoken = offered.flatMap((name) => {
    const meaning = meaningOf(name);
    return meaning?.language === reader.language ? [{ name, ...meaning }] : [];
  });
  const legible = spoken.filter(({ script }) => script === reader.script);
  const rank = ({ region }: Meaning): number =>
    region === reader.region ? 0 : region === undefined ? 1 : region === reader.likelyRegion ? 2 : 3;
  return (legible.length > 0 ? legible : spoken).sort((a, b) => rank(a) - rank(b)).map(({ name }) => name);
}

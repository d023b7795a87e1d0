// What a locale's name means. This file keeps no state, so adapters may share it.

export interface Meaning {
  /** The name as Intl takes it, with any extensions. */
  readonly tag: string;
  /** Its current code: `he` for `iw`, and `nb` for `no`. */
  readonly language: string;
  /** The one that is named, or else the usual one for the language in that region. */
  readonly script: string | undefined;
  /** Only if it is named. */
  readonly region: string | undefined;
  /** The usual one for the language in that script. */
  readonly usualRegion: string | undefined;
  /** Such as `valencia`, from `ca@valencia` or `ca-ES-valencia`. */
  readonly variant: string | undefined;
}

/** A locale's name in its parts, spelt as gettext spells them. */
export interface LocaleParts {
  readonly language: string;
  readonly script: string | undefined;
  readonly region: string | undefined;
  readonly modifier: string | undefined;
  /** `-u-nu-arab`, or nothing. */
  readonly extensions: string;
}

const LOCALE =
  /^([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}|\d{3}))?(?:-(\w{2,8})(?:-\w{2,8}){0,2})?(-\w(?:-\w{1,8}){1,20})?(?:\.[\w-]{1,30})?(?:@(\w{1,20}))?(?:\.[\w-]{1,30})?$/;

/** The scripts that gettext writes as a modifier. */
export const SCRIPT_MODIFIERS = [
  ['Latn', 'latin'],
  ['Cyrl', 'cyrillic'],
  ['Deva', 'devanagari'],
] as const;

/** Reads a BCP 47 tag or a POSIX name such as `sr_RS.UTF-8@latin`. `undefined` for `C`, and for what is no locale. */
export function partsOf(name: string): LocaleParts | undefined {
  const [, language, script, region, variant, extensions = '', modifier = variant] =
    LOCALE.exec(name.toLowerCase().replaceAll('_', '-')) ?? [];
  if (!language) return undefined;
  const titled = script && script.charAt(0).toUpperCase() + script.slice(1);
  return { language, script: titled, region: region?.toUpperCase(), modifier, extensions };
}

function localeOf(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag);
  } catch {
    return undefined;
  }
}

export function meaningOf(name: string): Meaning | undefined {
  const parts = partsOf(name);
  if (!parts || parts.language === 'und') return undefined;
  const { modifier = '' } = parts;
  // `sr@Latn` is an older spelling, and `sr@ijekavianlatin` names a variant too.
  const [script, word = ''] =
    SCRIPT_MODIFIERS.map(([code, long]) => [code, modifier.endsWith(long) ? long : code.toLowerCase()]).find(
      ([, spelt]) => modifier.endsWith(spelt as string),
    ) ?? [];
  const base = [parts.language, parts.script ?? script, parts.region].filter(Boolean).join('-');
  const named = localeOf(base + parts.extensions) ?? new Intl.Locale(base);
  const likelyScript = named.maximize().script;
  return {
    tag: named.toString(),
    language: named.language === 'no' ? 'nb' : named.language,
    script: likelyScript,
    region: named.region,
    usualRegion: new Intl.Locale(named.language, { script: likelyScript }).maximize().region,
    variant: modifier.replace(word, '') || undefined,
  };
}

/** The name of the locale in which no text is translated. */
export const SOURCE = 'C';

/** The names in a colon list, as LANGUAGE is, up to one that means the source text. */
export function namesIn(list: string): string[] {
  const names = list.split(':', 20).map((name) => name.trim());
  const end = names.findIndex((name) => /^(C|POSIX)([.@]|$)/i.test(name));
  return end < 0 ? names : names.slice(0, end);
}

import { cached } from '../support/cache';

const LOCALE =
  /^([a-z]{2,3})((?:[-_][a-z0-9]{2,8}){0,3})(?:\.[\w-]{1,30})?(?:@([a-z0-9]{1,20}))?(?:\.[\w-]{1,30})?$/i;
const SCRIPTS = new Map([
  ['latn', 'latin'],
  ['cyrl', 'cyrillic'],
]);

/** Where the search for a translation stops. */
export const SOURCE = 'C';

function variants(name: string): string[] {
  if (/^(C|POSIX)([.@]|$)/i.test(name)) return [SOURCE];
  const match = LOCALE.exec(name);
  if (!match) return [];
  const language = (match[1] as string).toLowerCase();
  const subtags = (match[2] as string).toLowerCase().split(/[-_]/).filter(Boolean);
  const script = /^[a-z]{4}$/.test(subtags[0] ?? '') ? subtags.shift() : undefined;
  const regions = subtags[0] ? [`_${subtags[0].toUpperCase()}`, ''] : [''];
  const modifier = match[3]?.toLowerCase() ?? SCRIPTS.get(script ?? '');
  const titled = script && `_${script.charAt(0).toUpperCase()}${script.slice(1)}`;
  return [
    ...(titled ? regions.map((region) => language + titled + region) : []),
    ...(modifier ? regions.map((region) => `${language}${region}@${modifier}`) : []),
    ...regions.map((region) => language + region),
  ];
}

/**
 * The locales to try, narrowest first, in gettext's spelling: `de-DE` and `de_DE.UTF-8` give `de_DE`
 * and `de`. Takes a colon list, as LANGUAGE is. What is no locale gives nothing.
 */
export const fallbacks = cached((locale): readonly string[] => [
  ...new Set(locale.split(':', 20).flatMap((name) => variants(name.trim()))),
]);

import { fallbacks } from '../../translate/locale';
import { parsePluralRule } from '../../translate/plural';

const EAST_SLAVIC = 'n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2';

/** The rule that gettext catalogs customarily use, and the languages that use it. */
const RULES: readonly (readonly [forms: number, rule: string, languages: string])[] = [
  [1, '0', 'bo dz id ja jv km ko lo ms my th vi yo zh'],
  [
    2,
    'n != 1',
    'af az bg ca da de el en eo es et eu fi fo fy gl he hu it ka kk ky lb ml mn mr nb ne nl nn no pt_PT sq sv sw ta te tr ur uz',
  ],
  [2, 'n > 1', 'am bn fa fr gu hi hy kn pa pt zu'],
  [2, 'n%10 != 1 || n%100 == 11', 'is mk'],
  [3, EAST_SLAVIC, 'be bs hr ru sr uk'],
  [3, 'n==1 ? 0 : n>=2 && n<=4 ? 1 : 2', 'cs sk'],
  [3, 'n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2', 'pl'],
  [3, 'n%10==1 && n%100!=11 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2', 'lt'],
  [3, 'n%10==1 && n%100!=11 ? 0 : n != 0 ? 1 : 2', 'lv'],
  [3, 'n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2', 'ro'],
  [4, 'n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3', 'sl'],
  [5, 'n==1 ? 0 : n==2 ? 1 : n>=3 && n<=6 ? 2 : n>=7 && n<=10 ? 3 : 4', 'ga'],
  [6, 'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n==3 ? 3 : n==6 ? 4 : 5', 'cy'],
  [6, 'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5', 'ar'],
];

/** For a language that is not listed: a listed rule that sorts whole numbers as Unicode's data for it does. */
function ruleLike(language: string): string | undefined {
  if (Intl.PluralRules.supportedLocalesOf(language).length === 0) return undefined;
  const unicode = new Intl.PluralRules(language);
  const counts = [...Array(1200).keys()];
  const kinds = new Set(counts.map((count) => unicode.select(count))).size;
  return RULES.filter(([forms]) => forms === kinds)
    .map(header)
    .find((rule) => {
      const { index } = parsePluralRule(rule);
      return new Set(counts.map((count) => `${unicode.select(count)} ${index(count)}`)).size === kinds;
    });
}

function header([forms, rule]: (typeof RULES)[number]): string {
  return `nplurals=${forms}; plural=${rule === '0' ? rule : `(${rule})`};`;
}

/** The `Plural-Forms` for a new catalog, if the language is known. */
export function pluralFormsOf(locale: string): string | undefined {
  const names = fallbacks(locale);
  const listed = names
    .map((name) => RULES.find(([, , languages]) => languages.split(' ').includes(name)))
    .find(Boolean);
  return listed ? header(listed) : ruleLike(names.at(-1) ?? 'und');
}

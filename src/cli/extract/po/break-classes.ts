import { cached } from '../../../support/cache';

/**
 * The line-breaking classes of Unicode 14 (UAX #14), which JavaScript has no property for. OPW is a wide OP.
 * Hangul and emoji are counted as ID.
 */
const CODE_POINTS = {
  SP: '20',
  BK: 'a-d 85 2028-2029',
  ZW: '200b',
  ZWJ: '200d',
  WJ: '2060 feff',
  GL: 'a0 34f 35c-362 f08 f0c f12 fd9-fda 180e 2007 2011 202f',
  B2: '2014 2e3a-2e3b',
  BA: `9 7c ad 58a 5be 964-965 e5a-e5b f0b f34 f7f f85 fbe-fbf fd2 104a-104b 1361 1400 1680 16eb-16ed
    1735-1736 17d4-17d5 17d8 17da 1804-1805 1b5a-1b5b 1b5d-1b60 1b7d-1b7e 1c3b-1c3f 1c7e-1c7f 2000-2006
    2008-200a 2010 2012-2013 2027 2056 2058-205b 205d-205f 2cfa-2cfc 2cff 2d70 2e0e-2e15 2e17 2e19
    2e2a-2e2d 2e30-2e31 2e33-2e34 2e3c-2e3e 2e40-2e41 2e43-2e4a 2e4c 2e4e-2e4f 2e5d 3000 a4fe-a4ff a60d
    a60f a6f3-a6f7 a8ce-a8cf a92e-a92f a9c7-a9c9 aa5d-aa5f aaf0-aaf1 abeb`,
  BB: 'b4 2c8 2cc 2df c77 c84 f01-f04 f06-f07 f09-f0a fd0-fd1 fd3 1806 1ffd a874-a875 a8fc',
  HY: '2d',
  CL: `7d f3b f3d 169c 2046 207e 208e 2309 230b 232a 2769 276b 276d 276f 2771 2773 2775 27c6 27e7 27e9 27eb
    27ed 27ef 2984 2986 2988 298a 298c 298e 2990 2992 2994 2996 2998 29d9 29db 29fd 2e23 2e25 2e27 2e29
    2e56 2e58 2e5a 2e5c 3001-3002 3009 300b 300d 300f 3011 3015 3017 3019 301b 301e-301f fd3e fe11-fe12
    fe18 fe36 fe38 fe3a fe3c fe3e fe40 fe42 fe44 fe48 fe50 fe52 fe5a fe5c fe5e ff09 ff0c ff0e ff3d ff5d
    ff60-ff61 ff63-ff64`,
  CP: '29 5d',
  EX: `21 3f 5c6 61b 61d-61f 6d4 7f9 f0d-f11 f14 1802-1803 1808-1809 1944-1945 2762-2763 2cf9 2cfe 2e2e
    2e53-2e54 a60e a876-a877 fe15-fe16 fe56-fe57 ff01 ff1f`,
  IN: '2024-2026 22ef fe19',
  NS: `17d6 203c-203d 2047-2049 3005 301c 303b-303c 3041 3043 3045 3047 3049 3063 3083 3085 3087 308e
    3095-3096 309b-309e 30a0-30a1 30a3 30a5 30a7 30a9 30c3 30e3 30e5 30e7 30ee 30f5-30f6 30fb-30fe
    31f0-31ff a015 fe54-fe55 ff1a-ff1b ff65 ff67-ff70 ff9e-ff9f 1f679-1f67b`,
  OP: `28 5b 7b a1 bf f3a f3c 169b 201a 201e 2045 207d 208d 2308 230a 2768 276a 276c 276e 2770 2772 2774
    27c5 27e6 27e8 27ea 27ec 27ee 2983 2985 2987 2989 298b 298d 298f 2991 2993 2995 2997 29d8 29da 29fc
    2e18 2e22 2e24 2e26 2e28 2e42 2e55 2e57 2e59 2e5b fd3f`,
  OPW: `2329 3008 300a 300c 300e 3010 3014 3016 3018 301a 301d fe17 fe35 fe37 fe39 fe3b fe3d fe3f fe41 fe43
    fe47 fe59 fe5b fe5d ff08 ff3b ff5b ff5f ff62`,
  QU: '22 27 ab bb 2018-2019 201b-201d 201f 2039-203a 275b-2760 2e00-2e0d 2e1c-2e1d 2e20-2e21 1f676-1f678',
  IS: '2c 2e 3a-3b 37e 589 60c-60d 7f8 2044 fe10 fe13-fe14',
  PO: `25 a2 b0 609-60b 66a 9f2-9f3 9f9 d79 2030-2037 20a7 20b6 20bb 20be 20c0 2103 2109 a838 fdfc fe6a
    ff05 ffe0`,
  PR: `24 2b 5c a3-a5 b1 58f 7fe-7ff 9fb af1 bf9 e3f 17db 20a0-20a6 20a8-20b5 20b7-20ba 20bc-20bd 20bf
    20c1-20cf 2116 2212-2213 fe69 ff04 ffe1 ffe5-ffe6`,
  SY: '2f',
  HL: '5d0-5ea 5ef-5f2 fb1d fb1f-fb28 fb2a-fb36 fb38-fb3c fb3e fb40-fb41 fb43-fb44 fb46-fb4f',
  RI: '1f1e6-1f1ff',
  ID: `1100-115f 231a-231b 23f0-23f3 2600-2603 2614-2615 2618 261a-261f 2639-263b 2668 267f 26bd-26c8 26cd
    26cf-26d1 26d3-26d4 26d8-26d9 26dc 26df-26e1 26ea 26f1-26f5 26f7-26fa 26fd-2704 2708-270d 2764
    2e80-2e99 2e9b-2ef3 2f00-2fd5 2ff0-2ffb 3003-3004 3006-3007 3012-3013 3020-3029 3030-3034 3036-303a
    303d-303f 3042 3044 3046 3048 304a-3062 3064-3082 3084 3086 3088-308d 308f-3094 309f 30a2 30a4 30a6
    30a8 30aa-30c2 30c4-30e2 30e4 30e6 30e8-30ed 30ef-30f4 30f7-30fa 30ff 3105-312f 3131-318e 3190-31e3
    3200-321e 3220-3247 3250-4dbf 4e00-a014 a016-a48c a490-a4c6 a960-a97c ac00-d7a3 f900-faff fe30-fe34
    fe45-fe46 fe49-fe4f fe51 fe58 fe5f-fe66 fe68 fe6b ff02-ff03 ff06-ff07 ff0a-ff0b ff0d ff0f-ff19
    ff1c-ff1e ff20-ff3a ff3c ff3e-ff5a ff5c ff5e ff66 ff71-ff9d ffa0-ffbe ffc2-ffc7 ffca-ffcf ffd2-ffd7
    ffda-ffdc ffe2-ffe4 fffc 1f000-1f0ff 1f10d-1f10f 1f16d-1f16f 1f1ad-1f1e5 1f200-1f39b 1f39e-1f3b4
    1f3b7-1f3bb 1f3bd-1f3fa 1f400-1f49f 1f4a1 1f4a3 1f4a5-1f4ae 1f4b0 1f4b3-1f4ff 1f507-1f516
    1f525-1f531 1f54a-1f5d3 1f5dc-1f5f3 1f5fa-1f64f 1f680-1f6ff 1f774-1f77f 1f7d5-1f7ff 1f80c-1f80f
    1f848-1f84f 1f85a-1f85f 1f888-1f88f 1f8ae-1f8ff 1f90c-1f9ff 1fa54-1faff 20000-3fffd`,
};

export type BreakClass = keyof typeof CODE_POINTS | 'AL' | 'CM' | 'NU';

const RANGES = Object.entries(CODE_POINTS).flatMap(([name, list]) =>
  list.split(/\s+/).map((range) => {
    const [first = 0, last = first] = range.split('-').map((hex) => parseInt(hex, 16));
    return { name: name as BreakClass, first, last };
  }),
);

/** Scripts without spaces between words, whose marks count as letters. */
const SOUTH_EAST_ASIAN = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u1950-\u19df\u1a20-\u1a7e\uaa60-\uaadf]/;
const COMBINING = /[\p{M}\p{Cc}\p{Emoji_Modifier}\u1160-\u11ff]|(?![\u0600-\u0605\u2061-\u2064])\p{Cf}/u;

/** How many different characters the catalogs of a project may have, with Chinese, Japanese and Korean. */
export const CHARACTERS = 20_000;

export const breakClassOf = cached((character): BreakClass => {
  const code = character.codePointAt(0) ?? 0;
  const listed = RANGES.find(({ first, last }) => code >= first && code <= last);
  if (listed) return listed.name;
  if (/[\p{Nd}\u066b\u066c]/u.test(character)) return 'NU';
  return COMBINING.test(character) && !SOUTH_EAST_ASIAN.test(character) ? 'CM' : 'AL';
}, CHARACTERS);

/** One use of a message in the source. */
export interface Found {
  readonly domain: string;
  readonly msgid: string;
  readonly plural?: string;
  readonly msgctxt?: string;
  readonly isMessageFormat?: boolean;
  /** As a catalog names it. It is empty for a message that is kept without knowing where it came from. */
  readonly file: string;
  readonly line: number;
  /** From a `TRANSLATORS:` comment. */
  readonly note?: string;
  /** Whether it is a script's call that went by its name alone. */
  readonly isUntraced?: boolean;
}

export interface Harvest {
  readonly found: Found[];
  /** By file, the texts given to calls that may be ours but could not be followed to their domain. */
  readonly doubts: Map<string, Set<string>>;
  warn(file: string, line: number, text: string): void;
}

type Role = 'msgctxt' | 'msgid' | 'plural';

/** What the leading arguments of each function are. */
export const ROLES = new Map<string, readonly Role[]>([
  ...['__', '__x', '__mf', 'N__', 'N__w', 'loc'].map((name) => [name, ['msgid']] as const),
  ...['__n', '__nx', '__xn', 'N__n'].map((name) => [name, ['msgid', 'plural']] as const),
  ...['__p', '__px'].map((name) => [name, ['msgctxt', 'msgid']] as const),
  ...['__np', '__npx'].map((name) => [name, ['msgctxt', 'msgid', 'plural']] as const),
]);

/** Its messages are the members `message` and `hint` of each definition in its argument. */
export const DEFINE_ERRORS = 'defineErrors';

/** The start of a call of one of the functions in ROLES, in any language. It captures the name. */
export const CALL = new RegExp(`(?<![\\w$])(${[...ROLES.keys()].join('|')})\\s*(?:\\?\\.)?\\(`);

/** A call of one of those functions. */
export interface Call extends Pick<Found, 'file' | 'line' | 'note' | 'isUntraced'> {
  readonly name: string;
  /** Unknown if it is computed. */
  readonly domain: string | undefined;
  /** The value of each argument that is a literal. */
  readonly texts: readonly (string | undefined)[];
  /** Whether `_count` is among the values, which makes `loc('one|many')` a plural. */
  readonly hasCount: boolean;
}

export function addCall({ name, domain, texts, hasCount, ...place }: Call, harvest: Harvest): void {
  const skip = (problem: string): void =>
    harvest.warn(place.file, place.line, `${problem}, so it is not extracted`);
  const given: Partial<Record<Role, string>> = {};
  for (const [index, role] of (ROLES.get(name) ?? (['msgid'] as const)).entries()) {
    const text = (given[role] = texts[index]);
    if (text === undefined) return skip(`the ${role} of ${name}() is not a literal`);
    if (/[\0\x04\p{Surrogate}]/u.test(text))
      return skip(`the ${role} of ${name}() has a character that no catalog can hold`);
  }
  if (domain === undefined) return skip(`the domain of ${name}() is not a literal`);

  const use = { ...place, ...given, domain, isMessageFormat: name === '__mf' };
  const { msgid = '' } = given;
  const bar = name === 'loc' && hasCount ? msgid.indexOf('|') : -1;
  if (bar >= 0) harvest.found.push({ ...use, msgid: msgid.slice(0, bar), plural: msgid.slice(bar + 1) });
  else
    for (const word of name === 'N__w' ? msgid.split(/\s+/) : [msgid])
      harvest.found.push({ ...use, msgid: word });
}

export function noteIn(comment: string): string | undefined {
  const start = comment.search(/TRANSLATORS:/i);
  if (start < 0) return undefined;
  const lines = comment.slice(start).split('\n');
  return lines
    .map((line) => line.replace(/^\s*\*?/, '').trim())
    .filter(Boolean)
    .join('\n');
}

import { DEFAULT_PLURAL, parsePluralRule, type PluralRule } from './plural';

/** One entry of a PO or MO file. */
export interface CatalogEntry {
  msgctxt?: string;
  msgid: string;
  plural?: string;
  msgstr: string[];
  /** The translator's own comments. */
  comments: string[];
  /** Comments taken from the source. */
  extracted: string[];
  references: string[];
  flags: string[];
  /** The `#|` lines: what the msgid was before it changed. */
  previous: string[];
  isObsolete: boolean;
  line?: number;
}

export interface Catalog {
  readonly header: CatalogEntry | undefined;
  readonly entries: readonly CatalogEntry[];
  readonly rule: PluralRule;
  /** What is wrong with the file, each as `FILE:LINE: problem`. The plural rule tells its own. */
  readonly flaws: readonly string[];
  /** How many entries those flaws have kept out of `entries`. */
  readonly lost: number;
}

export function blankEntry(): CatalogEntry {
  return {
    msgctxt: undefined,
    msgid: '',
    plural: undefined,
    msgstr: [],
    comments: [],
    extracted: [],
    references: [],
    flags: [],
    previous: [],
    isObsolete: false,
    line: undefined,
  };
}

/** What a look-up goes by, for which an empty msgctxt is the same as none. */
export function entryKey({ msgctxt, msgid }: Pick<CatalogEntry, 'msgctxt' | 'msgid'>): string {
  return msgctxt ? `${msgctxt}\x04${msgid}` : msgid;
}

/** What no two entries of a file may share, obsolete ones included. Here an empty msgctxt differs from none. */
export function identityOf({ msgctxt, msgid }: CatalogEntry): string {
  return msgctxt === undefined ? msgid : `${msgctxt}\x04${msgid}`;
}

export function headerField(header: string | undefined, name: string): string | undefined {
  return new RegExp(`^[ \\t]*${name}[ \\t]*:(.*)$`, 'im').exec(header ?? '')?.[1]?.trim();
}

export function isHeader({ msgid, msgctxt, isObsolete }: CatalogEntry): boolean {
  return msgid === '' && !msgctxt && !isObsolete;
}

/** Whether readers get to see it. */
export function isFinished({ msgstr, flags, isObsolete }: CatalogEntry): boolean {
  return !isObsolete && !flags.includes('fuzzy') && msgstr.some(Boolean);
}

export function toCatalog(all: readonly CatalogEntry[], flaws: readonly string[] = [], lost = 0): Catalog {
  const header = all.find(isHeader);
  const forms = headerField(header?.msgstr[0], 'Plural-Forms');
  const rule = forms ? parsePluralRule(forms) : DEFAULT_PLURAL;
  return { header, entries: all.filter((entry) => entry !== header), rule, flaws, lost };
}

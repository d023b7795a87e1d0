import { FileError } from '../support/file-error';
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
}

export function blankEntry(): CatalogEntry {
  return {
    msgid: '',
    msgstr: [],
    comments: [],
    extracted: [],
    references: [],
    flags: [],
    previous: [],
    isObsolete: false,
  };
}

export function entryKey({ msgctxt, msgid }: Pick<CatalogEntry, 'msgctxt' | 'msgid'>): string {
  return `${msgctxt ?? ''}\x04${msgid}`;
}

export function headerField(header: string | undefined, name: string): string | undefined {
  return new RegExp(`^[ \\t]*${name}[ \\t]*:(.*)$`, 'im').exec(header ?? '')?.[1]?.trim();
}

export function toCatalog(all: readonly CatalogEntry[], file: string): Catalog {
  const header = all.find((entry) => entry.msgid === '' && !entry.msgctxt && !entry.isObsolete);
  const forms = headerField(header?.msgstr[0], 'Plural-Forms');
  try {
    return {
      header,
      entries: all.filter((entry) => entry !== header),
      rule: forms ? parsePluralRule(forms) : DEFAULT_PLURAL,
    };
  } catch (error) {
    throw new FileError(file, header?.line, (error as Error).message);
  }
}

/** Marks the entries of `__mf`. */
export const MESSAGE_FORMAT_FLAG = 'messageformat2';

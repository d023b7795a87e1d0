// Our own reader, since gettext-parser gives no line numbers, mangles octal and hex escapes, ignores the index in
// msgstr[n] and accepts truncated files. An entry that a flaw may have touched is left out, and reading goes on.
import {
  blankEntry,
  type Catalog,
  type CatalogEntry,
  identityOf,
  isHeader,
  toCatalog,
} from '../../translate/catalog';
import { type Decoded, markedEncoding } from '../decode';
import { type Charset, charsetOf, declaredCharset } from './charset';
import { Flaws } from './flaws';

const ESCAPES: Readonly<Record<string, string>> = {
  ...{ n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' },
  ...{ '\\': '\\', '"': '"', "'": "'", '?': '?' },
};
const KEYWORD = /^(msgctxt|msgid_plural|msgid|msgstr)(?:\s*\[\s*(\d{1,2})\s*\])?(?=[\s"]|$)\s*/;
const BYTE = /\\([0-7]{1,3})|\\x([0-9a-f]{1,2})/gi;
const BYTES_OR_ESCAPE = new RegExp(`((?:${BYTE.source})+)|\\\\(.)`, 'gis');
const COMMENT_LISTS = { '.': 'extracted', ':': 'references', '|': 'previous' } as const;

class PoReader {
  readonly #entries: CatalogEntry[] = [];
  readonly #flaws: Flaws;
  /** That of escaped bytes. */
  readonly #charset: Charset;
  readonly #seen = new Map<string, number | undefined>();
  #entry = blankEntry();
  #isDamaged = false;
  #line = 0;
  /** What the line before was. Stray text damages the entries that it adjoins, being perhaps a part of them. */
  #before: 'blank' | 'stray' | 'other' = 'blank';
  /** The field being read. Its escapes are undone at its end, since a character's bytes may span lines. */
  #field: { keyword: string; line: number; raw: string | undefined } | undefined;

  constructor(file: string, charset: Charset) {
    this.#flaws = new Flaws(file);
    this.#charset = charset;
  }

  read({ text, invalid }: Decoded, problem: string): Catalog {
    const lines = text.split(/\r\n?|\n/);
    for (let index = 0; index < lines.length; index++) {
      this.#line = index + 1;
      let whole = (lines[index] as string).trimStart();
      // As in C, a backslash at the end of a line joins it to the next.
      while (whole[0] !== '#' && lines[index]?.endsWith('\\'))
        whole = whole.slice(0, -1) + (lines[++index] ?? '');
      const isObsolete = whole.startsWith('#~');
      const line = isObsolete ? whole.replace(/^#~\|/, '#|').replace(/^#~\s*/, '') : whole;
      let isStray = false;
      if (line.startsWith('#')) this.#comment(line);
      else if (!/^(\x1a|domain\s+"[^"]*")?\s*$/.test(line))
        isStray = !this.#statement(line.trimEnd(), isObsolete);
      this.#before = isStray ? 'stray' : line === '' ? 'blank' : 'other';
      if (!invalid?.test(line)) continue;
      if (line.startsWith('#')) this.#flaws.add(this.#line, problem);
      else this.#damage(problem);
    }
    this.#endEntry('the file ends before this entry has its msgstr');
    // Comments after the last entry stay with it, so that a merge keeps them.
    this.#entries.at(-1)?.comments.push(...this.#entry.comments);
    return toCatalog(this.#entries, this.#flaws.listed, this.#flaws.lost);
  }

  /** Only an entry's first flaw is listed: the rest mostly follow from it. */
  #damage(problem: string, line = this.#line): void {
    if (!this.#isDamaged) this.#flaws.add(line, problem);
    this.#isDamaged = true;
  }

  #comment(line: string): void {
    const kind = line.charAt(1);
    if (this.#field?.keyword === 'msgstr' || (this.#field && kind === ',')) this.#endEntry();
    const rest = line.slice(2).trim();
    if (kind === ',') this.#entry.flags.push(...rest.split(/\s*,\s*/).filter(Boolean));
    else if (kind === '.' || kind === ':' || kind === '|') this.#entry[COMMENT_LISTS[kind]].push(rest);
    else this.#entry.comments.push(line.replace(/^# ?/, ''));
  }

  /** False if the line is stray text, and no statement. */
  #statement(line: string, isObsolete: boolean): boolean {
    let rest = line;
    for (;;) {
      const match = KEYWORD.exec(rest);
      if (match) {
        this.#begin(match[1] as string, match[2], isObsolete);
        rest = rest.slice(match[0].length);
      } else if (this.#field && rest.startsWith('"')) {
        let end = 1;
        while (end < rest.length && rest[end] !== '"') end += rest[end] === '\\' ? 2 : 1;
        if (end >= rest.length) this.#damage('a string has no closing quote');
        this.#field.raw = (this.#field.raw ?? '') + rest.slice(1, end);
        rest = rest.slice(end + 1).trimStart();
      } else break;
    }
    if (rest === line) {
      this.#stray(`unexpected ${JSON.stringify(line.slice(0, 30))}`);
      return false;
    }
    if (rest.startsWith('#')) this.#entry.comments.push(rest.replace(/^# ?/, ''));
    else if (rest !== '') this.#damage(`unexpected ${JSON.stringify(rest.slice(0, 30))}`);
    return true;
  }

  #stray(problem: string): void {
    if (this.#field?.keyword === 'msgstr' && this.#before === 'blank') this.#endEntry();
    if (this.#field) this.#damage(problem);
    else if (this.#before !== 'stray') this.#flaws.add(this.#line, problem);
  }

  #begin(keyword: string, index: string | undefined, isObsolete: boolean): void {
    const isFirst = keyword === 'msgctxt' || (keyword === 'msgid' && this.#field?.keyword !== 'msgctxt');
    if (isFirst) this.#endEntry();
    const before = this.#field?.keyword;
    this.#endField();
    if (this.#before === 'stray') this.#isDamaged = true;
    const { msgstr, plural } = this.#entry;
    const isInOrder =
      keyword === 'msgstr'
        ? plural === undefined
          ? before === 'msgid' && index === undefined
          : Number(index) === msgstr.length
        : keyword !== 'msgid_plural' || before === 'msgid';
    if (!isInOrder) this.#damage(`${keyword}${index === undefined ? '' : `[${index}]`} is out of place`);
    if (keyword === 'msgid') [this.#entry.line, this.#entry.isObsolete] = [this.#line, isObsolete];
    this.#field = { keyword, line: this.#line, raw: undefined };
  }

  #endField(): void {
    if (!this.#field) return;
    const { keyword, line, raw } = this.#field;
    this.#field = undefined;
    if (raw === undefined) this.#damage(`${keyword} has no string`, line);
    const text = this.#unescape(raw ?? '', line);
    if (keyword === 'msgstr') this.#entry.msgstr.push(text);
    else this.#entry[keyword === 'msgid_plural' ? 'plural' : (keyword as 'msgid' | 'msgctxt')] = text;
  }

  #endEntry(unfinished = 'this entry has no msgstr'): void {
    if (!this.#field) return;
    if (this.#field.keyword !== 'msgstr') this.#damage(unfinished, this.#field.line);
    this.#endField();
    const entry = this.#entry;
    const key = identityOf(entry);
    if (!entry.isObsolete && this.#seen.has(key))
      this.#damage(`this msgid is already defined on line ${this.#seen.get(key)}`, entry.line);
    // What can be read of a damaged header is kept for its plural rule. It is never shown.
    const isTheHeader = this.#entries.length === 0 && entry.line !== undefined && isHeader(entry);
    if (this.#isDamaged && !isTheHeader) {
      this.#flaws.lost++;
    } else {
      this.#entries.push(entry);
      if (!entry.isObsolete) this.#seen.set(key, entry.line);
    }
    this.#entry = blankEntry();
    this.#isDamaged = false;
  }

  #unescape(raw: string, line: number): string {
    if (!raw.includes('\\')) return raw;
    return raw.replace(BYTES_OR_ESCAPE, (all, run: string | undefined, _octal, _hex, letter: string) => {
      if (run === undefined) {
        if (!ESCAPES[letter]) this.#damage(`unknown escape ${all}`, line);
        return ESCAPES[letter] ?? all;
      }
      const bytes = Array.from(run.matchAll(BYTE), ([, octal, hex]) =>
        octal ? parseInt(octal, 8) : parseInt(hex as string, 16),
      );
      const { text, invalid } = this.#charset.decode(Buffer.from(bytes));
      if (invalid) this.#damage(`the escaped bytes ${run.slice(0, 24)} are ${this.#charset.problem}`, line);
      return text;
    });
  }
}

/** Throws a FileError only for a charset that is not known. */
export function parsePo(bytes: Buffer, file: string): Catalog {
  // What an editor has marked wins over the header, which it does not update.
  const marked = markedEncoding(bytes);
  const start = bytes.toString('latin1', 0, 1 << 20).replace(/^[ \t]*#.*$/gm, '');
  const header = /msgid\s*""\s*msgstr((?:\s*".*)+)/.exec(start)?.[1]?.replace(/"\s+"/g, '') ?? '';
  const declared = marked ? 'utf-8' : declaredCharset(header);
  const charset = marked ? charsetOf(marked, file) : charsetOf(declared, file, bytes);
  return new PoReader(file, charsetOf(declared, file)).read(charset.decode(bytes), charset.problem);
}

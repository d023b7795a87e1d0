// gettext-parser writes our PO files but does not read them: it gives no line numbers, mangles octal and
// hex escapes, ignores the index in msgstr[n] and accepts truncated files.
import { FileError } from '../../support/file-error';
import { blankEntry, type Catalog, type CatalogEntry, entryKey, toCatalog } from '../../translate/catalog';
import { markedEncoding } from '../decode';
import { checkDeclaration, declaredCharset, decodeCatalog } from './charset';

const ESCAPES: Readonly<Record<string, string>> = {
  ...{ n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' },
  ...{ '\\': '\\', '"': '"', "'": "'", '?': '?' },
};
const KEYWORD = /^(msgctxt|msgid_plural|msgid|msgstr)(?:\s*\[\s*(\d{1,2})\s*\])?(?=[\s"]|$)\s*/;
const BYTE = /\\([0-7]{1,3})|\\x([0-9a-f]{1,2})/gi;
const BYTES_OR_ESCAPE = new RegExp(`((?:${BYTE.source})+)|\\\\(.)`, 'gis');
const COMMENT_LISTS = { '.': 'extracted', ':': 'references', '|': 'previous' } as const;

class PoReader {
  readonly entries: CatalogEntry[] = [];
  readonly #file: string;
  readonly #charset: string;
  readonly #seen = new Map<string, number | undefined>();
  #entry = blankEntry();
  #line = 0;
  /** The field being read. Its escapes are undone at its end, since a character's bytes may span lines. */
  #field: { keyword: string; line: number; raw: string | undefined } | undefined;

  constructor(file: string, charset: string) {
    this.#file = file;
    this.#charset = charset;
  }

  read(text: string): void {
    for (const whole of text.split(/\r\n?|\n/)) {
      this.#line++;
      const isObsolete = /^\s*#~/.test(whole);
      const line = whole
        .replace(/^\s*#~\|/, '#|')
        .replace(/^\s*#~/, '')
        .trim();
      if (line.startsWith('#')) this.#comment(line);
      else if (line !== '' && line !== '\x1a') this.#statement(line, isObsolete);
    }
    this.#endEntry();
    // Comments after the last entry stay with it, so that a merge keeps them.
    this.entries.at(-1)?.comments.push(...this.#entry.comments);
  }

  #fail(problem: string, line = this.#line): never {
    throw new FileError(this.#file, line, problem);
  }

  #comment(line: string): void {
    if (this.#field?.keyword === 'msgstr') this.#endEntry();
    const kind = line.charAt(1);
    const rest = line.slice(2).trim();
    if (kind === ',') this.#entry.flags.push(...rest.split(/\s*,\s*/).filter(Boolean));
    else if (kind === '.' || kind === ':' || kind === '|') this.#entry[COMMENT_LISTS[kind]].push(rest);
    else this.#entry.comments.push(line.replace(/^# ?/, ''));
  }

  #statement(line: string, isObsolete: boolean): void {
    const match = KEYWORD.exec(line);
    if (match) this.#begin(match[1] as string, match[2], isObsolete);
    let rest = line.slice(match?.[0].length ?? 0);
    while (rest !== '' && !rest.startsWith('#')) {
      if (!this.#field || !rest.startsWith('"'))
        this.#fail(`unexpected ${JSON.stringify(rest.slice(0, 30))}`);
      let end = 1;
      while (end < rest.length && rest[end] !== '"') end += rest[end] === '\\' ? 2 : 1;
      if (end >= rest.length) this.#fail('a string has no closing quote');
      this.#field.raw = (this.#field.raw ?? '') + rest.slice(1, end);
      rest = rest.slice(end + 1).trimStart();
    }
    if (rest !== '') this.#entry.comments.push(rest.replace(/^# ?/, ''));
  }

  #begin(keyword: string, index: string | undefined, isObsolete: boolean): void {
    if (this.#field?.keyword === 'msgstr' && keyword !== 'msgstr') this.#endEntry();
    const before = this.#field?.keyword;
    this.#endField();
    const { msgstr, plural } = this.#entry;
    const isInOrder = {
      msgctxt: before === undefined,
      msgid: before === undefined || before === 'msgctxt',
      msgid_plural: before === 'msgid',
      msgstr:
        plural === undefined ? before === 'msgid' && index === undefined : Number(index) === msgstr.length,
    }[keyword];
    if (!isInOrder) this.#fail(`${keyword}${index === undefined ? '' : `[${index}]`} is out of place`);
    if (keyword === 'msgid') Object.assign(this.#entry, { line: this.#line, isObsolete });
    this.#field = { keyword, line: this.#line, raw: undefined };
  }

  #endField(): void {
    if (!this.#field) return;
    const { keyword, line, raw } = this.#field;
    this.#field = undefined;
    const text = this.#unescape(raw ?? this.#fail(`${keyword} has no string`, line), line);
    if (keyword === 'msgstr') this.#entry.msgstr.push(text);
    else this.#entry[keyword === 'msgid_plural' ? 'plural' : (keyword as 'msgid' | 'msgctxt')] = text;
  }

  #endEntry(): void {
    if (!this.#field) return;
    if (this.#field.keyword !== 'msgstr')
      this.#fail('the file ends before this entry has its msgstr', this.#field.line);
    this.#endField();
    const entry = this.#entry;
    if (!entry.isObsolete) {
      const key = entryKey(entry);
      if (this.#seen.has(key))
        this.#fail(`this msgid is already defined on line ${this.#seen.get(key)}`, entry.line);
      this.#seen.set(key, entry.line);
    }
    this.entries.push(entry);
    this.#entry = blankEntry();
  }

  #unescape(raw: string, line: number): string {
    return raw.replace(BYTES_OR_ESCAPE, (_, run: string | undefined, _octal, _hex, letter: string) => {
      if (run === undefined) return ESCAPES[letter] ?? this.#fail(`unknown escape \\${letter}`, line);
      const bytes = Array.from(run.matchAll(BYTE), ([, octal, hex]) =>
        octal ? parseInt(octal, 8) : parseInt(hex as string, 16),
      );
      try {
        return decodeCatalog(Buffer.from(bytes), this.#charset, this.#file);
      } catch {
        return this.#fail(`the escaped bytes ${run.slice(0, 24)} are not valid ${this.#charset}`, line);
      }
    });
  }
}

/** Throws a FileError that names the line. */
export function parsePo(bytes: Buffer, file: string): Catalog {
  // What an editor has marked wins over the header, which it does not update.
  const marked = markedEncoding(bytes);
  const start = bytes.toString('latin1', 0, 1 << 20).replace(/^[ \t]*#.*$/gm, '');
  const header = /msgid\s*""\s*msgstr((?:\s*".*")+)/.exec(start)?.[1]?.replace(/"\s+"/g, '') ?? '';
  const charset = marked ? 'utf-8' : declaredCharset(header);
  if (!marked) checkDeclaration(bytes, charset, file, true);
  const reader = new PoReader(file, charset);
  reader.read(decodeCatalog(bytes, marked ?? charset, file));
  return toCatalog(reader.entries, file);
}

import type { CatalogEntry } from '../../../translate/catalog';
import { referencesOf } from '../references';
import { byMsgid, DEFAULT_STYLE, PAGE_WIDTH, type Style } from './style';
import { surelyFits, wrap } from './wrap';

const ESCAPES = new Map(
  Object.entries({ '\x07': 'a', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v' }),
);

function escape(text: string): string {
  return text.replace(/[\x07-\r"\\]/g, (character) => `\\${ESCAPES.get(character) ?? character}`);
}

/** A keyword with its string, which starts on the next line if it takes more than one. */
function field(prefix: string, keyword: string, escaped: string, pageWidth: number): string {
  const width = pageWidth - prefix.length - 2;
  const line = `${prefix}${keyword} "${escaped}"\n`;
  if (!escaped.includes('\\n') && surelyFits(escaped, width - keyword.length - 1)) return line;
  const parts = escaped.replace(/\\./g, (pair) => (pair === '\\n' ? '\\n\n' : pair)).split(/\n(?!$)/);
  const pieces = parts.flatMap((part) => wrap(part.replace('\n', ''), width, 0));
  if (pieces.length === 1 && wrap(escaped, width, keyword.length + 1).length === 1) return line;
  return `${prefix}${keyword} ""\n${pieces.map((piece) => `${prefix}"${piece}"\n`).join('')}`;
}

/** The `#|` lines. They are wrapped anew, since an obsolete entry leaves them less room. */
function previousLines(prefix: string, lines: readonly string[], pageWidth: number): string {
  return lines
    .join('\n')
    .replace(/"\n"/g, '')
    .split('\n')
    .filter(Boolean)
    .map((line) => {
      const [, keyword, escaped = ''] = /^(msg\w+) "(.*)"$/s.exec(line) ?? [];
      return keyword ? field(prefix, keyword, escaped, pageWidth) : `${prefix}${line}\n`;
    })
    .join('');
}

function referenceLines(entry: CatalogEntry, { locations, prefix, isOnePerLine }: Style): string {
  let text = '';
  let column = 0;
  for (const name of referencesOf(entry, locations)) {
    const width = 1 + prefix.length + Buffer.byteLength(name);
    if (text === '' || isOnePerLine || column + width > PAGE_WIDTH) {
      text += text === '' ? '#:' : '\n#:';
      column = 2;
    }
    text += ` ${prefix}${name}`;
    column += width;
  }
  return text && `${text}\n`;
}

/** gettext joins a line that ends in a backslash to the next, so a space is put after it. */
function comment(mark: string, text: string): string {
  return text === '' ? `${mark}\n` : `${mark} ${text}${text.endsWith('\\') ? ' ' : ''}\n`;
}

function flagLine({ flags, msgstr }: CatalogEntry): string {
  const isFuzzy = flags.includes('fuzzy') && msgstr.some(Boolean);
  const all = [...(isFuzzy ? ['fuzzy'] : []), ...new Set(flags.filter((flag) => flag !== 'fuzzy'))];
  return all.length > 0 ? `#, ${all.join(', ')}\n` : '';
}

function entryText(entry: CatalogEntry, wraps: boolean, style: Style): string {
  const { msgctxt, msgid, plural, msgstr, flags, previous, isObsolete } = entry;
  const pageWidth = wraps && !flags.includes('no-wrap') ? PAGE_WIDTH : Infinity;
  const string = (keyword: string, text: string | undefined): string =>
    text === undefined ? '' : field(isObsolete ? '#~ ' : '', keyword, escape(text), pageWidth);
  let text = '';
  for (const line of entry.comments) text += comment('#', line);
  for (const line of entry.extracted) text += comment('#.', line);
  text += referenceLines(entry, style);
  if (flags.length > 0) text += flagLine(entry);
  if (previous.length > 0) text += previousLines(isObsolete ? '#~| ' : '#| ', previous, pageWidth);
  text += string('msgctxt', msgctxt) + string('msgid', msgid) + string('msgid_plural', plural);
  if (plural === undefined) return text + string('msgstr', msgstr[0]);
  return text + msgstr.map((form, index) => string(`msgstr[${index}]`, form)).join('');
}

/** The text of a PO file, laid out as GNU gettext's tools do it. */
export function layOut(entries: readonly CatalogEntry[], wraps: boolean, style = DEFAULT_STYLE): string {
  const text = entries
    .toSorted((a, b) => Number(a.isObsolete) - Number(b.isObsolete) || (style.isSorted ? byMsgid(a, b) : 0))
    .map((entry) => entryText(entry, wraps, style))
    .join('\n');
  return style.lineEnd === '\n' ? text : text.replaceAll('\n', style.lineEnd);
}

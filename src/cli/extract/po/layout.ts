import type { CatalogEntry } from '../../../translate/catalog';
import { referencesOf } from '../references';
import { DEFAULT_STYLE, PAGE_WIDTH, type Style } from './style';
import { wrap } from './wrap';

const ESCAPES = new Map(
  Object.entries({ '\x07': 'a', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v' }),
);

function escape(text: string): string {
  return text.replace(/[\x07-\r"\\]/g, (character) => `\\${ESCAPES.get(character) ?? character}`);
}

/** A keyword with its string, which starts on the next line if it takes more than one. */
function field(prefix: string, keyword: string, escaped: string, pageWidth: number): string[] {
  const width = pageWidth - prefix.length - 2;
  const parts = escaped.replace(/\\./g, (pair) => (pair === '\\n' ? '\\n\n' : pair)).split(/\n(?!$)/);
  const [first = '', ...others] = parts.map((part) => part.replace('\n', ''));
  if (others.length === 0 && wrap(first, width, keyword.length + 1).length === 1)
    return [`${prefix}${keyword} "${first}"`];
  const lines = [first, ...others].flatMap((part) => wrap(part, width, 0));
  return [`${prefix}${keyword} ""`, ...lines.map((line) => `${prefix}"${line}"`)];
}

/** The `#|` lines. They are wrapped anew, since an obsolete entry leaves them less room. */
function previousLines(prefix: string, lines: readonly string[], pageWidth: number): string[] {
  return lines
    .join('\n')
    .replace(/"\n"/g, '')
    .split('\n')
    .filter(Boolean)
    .flatMap((line) => {
      const [, keyword, escaped = ''] = /^(msg\w+) "(.*)"$/s.exec(line) ?? [];
      return keyword ? field(prefix, keyword, escaped, pageWidth) : [prefix + line];
    });
}

function referenceLines(entry: CatalogEntry, { locations, prefix, isOnePerLine }: Style): string[] {
  const lines: string[] = [];
  for (const reference of referencesOf(entry, locations).map((name) => prefix + name)) {
    const longer = `${lines.at(-1)} ${reference}`;
    if (lines.length > 0 && !isOnePerLine && Buffer.byteLength(longer) <= PAGE_WIDTH)
      lines[lines.length - 1] = longer;
    else lines.push(`#: ${reference}`);
  }
  return lines;
}

/** gettext joins a line that ends in a backslash to the next, so a space is put after it. */
function comment(mark: string, text: string): string {
  return text === '' ? mark : `${mark} ${text}${text.endsWith('\\') ? ' ' : ''}`;
}

function entryText(entry: CatalogEntry, wraps: boolean, style: Style): string {
  const { msgctxt, msgid, plural, msgstr, isObsolete } = entry;
  const pageWidth = wraps && !entry.flags.includes('no-wrap') ? PAGE_WIDTH : Infinity;
  const string = (keyword: string, text: string | undefined): string[] =>
    text === undefined ? [] : field(isObsolete ? '#~ ' : '', keyword, escape(text), pageWidth);
  const flags = new Set([
    ...(entry.flags.includes('fuzzy') && msgstr.some(Boolean) ? ['fuzzy'] : []),
    ...entry.flags.filter((flag) => flag !== 'fuzzy'),
  ]);
  return [
    ...entry.comments.map((text) => comment('#', text)),
    ...entry.extracted.map((text) => comment('#.', text)),
    ...referenceLines(entry, style),
    ...(flags.size > 0 ? [`#, ${[...flags].join(', ')}`] : []),
    ...previousLines(isObsolete ? '#~| ' : '#| ', entry.previous, pageWidth),
    ...string('msgctxt', msgctxt),
    ...string('msgid', msgid),
    ...string('msgid_plural', plural),
    ...msgstr.flatMap((text, index) => string(plural === undefined ? 'msgstr' : `msgstr[${index}]`, text)),
    '',
  ].join('\n');
}

/** The text of a PO file, laid out as GNU gettext's tools do it. */
export function layOut(entries: readonly CatalogEntry[], wraps: boolean, style = DEFAULT_STYLE): string {
  return entries
    .toSorted((a, b) => Number(a.isObsolete) - Number(b.isObsolete))
    .map((entry) => entryText(entry, wraps, style))
    .join('\n')
    .replaceAll('\n', style.lineEnd);
}

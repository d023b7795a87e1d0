// The habits of the tool or team that wrote a catalog, which a rewrite keeps.
import type { CatalogEntry } from '../../../translate/catalog';
import { type Locations, placesOf } from '../references';

export interface Style {
  readonly lineEnd: string;
  readonly locations: Locations;
  /** What stands before each file's name: `../` where references start from the catalog's folder. */
  readonly prefix: string;
  /** Whether each reference has a line of its own. */
  readonly isOnePerLine: boolean;
  /** Whether the entries are sorted by msgid, as by gettext's `--sort-output`, and not in the order of the source. */
  readonly isSorted: boolean;
}

export const DEFAULT_STYLE: Style = {
  lineEnd: '\n',
  locations: 'full',
  prefix: '',
  isOnePerLine: false,
  isSorted: false,
};

export const PAGE_WIDTH = 79;

/** Fewer entries may be in order by chance. */
const FEWEST_SORTED = 8;

export function byMsgid(a: CatalogEntry, b: CatalogEntry): number {
  const compare = (one = '', other = ''): number => (one < other ? -1 : one > other ? 1 : 0);
  return compare(a.msgid, b.msgid) || compare(a.msgctxt, b.msgctxt);
}

function prefixOf(lines: readonly string[], sources: readonly string[]): string {
  const [prefix = ''] = /^(\.\.?\/)*/.exec(lines[0] ?? '') ?? [];
  if (prefix === '' || !lines.every((line) => line.startsWith(prefix))) return '';
  // The sources may really be in the folder above.
  const names = new Set(sources);
  const places = placesOf({ references: lines.map((line) => line.slice(prefix.length)) });
  return places.some(({ file }) => names.has(file)) ? prefix : '';
}

/** `sources` are the names of the files that were scanned. What a catalog does not show is as in `usual`. */
export function styleOf(
  bytes: Buffer,
  entries: readonly CatalogEntry[],
  sources: readonly string[],
  usual: Style,
): Style {
  // The zero bytes are those of UTF-16 and UTF-32.
  const [firstEnd] = /(\r\0*)?\n/.exec(bytes.toString('latin1', 0, 1 << 16)) ?? [usual.lineEnd];
  const lineEnd = firstEnd === '\n' ? '\n' : '\r\n';
  const live = entries.filter(({ isObsolete }) => !isObsolete);
  if (live.length === 0) return { ...usual, lineEnd };
  const lines = live.flatMap(({ references }) => references);
  const wouldFit = ({ references: [first, second] }: CatalogEntry): boolean =>
    second !== undefined && Buffer.byteLength(`#: ${first} ${second}`) <= PAGE_WIDTH;
  return {
    lineEnd,
    locations: lines.length === 0 ? 'never' : lines.some((line) => /:\d+( |$)/.test(line)) ? 'full' : 'file',
    prefix: prefixOf(lines, sources),
    isOnePerLine: !lines.some((line) => line.includes(' ')) && live.some(wouldFit),
    isSorted:
      live.length >= FEWEST_SORTED &&
      live.every((entry, index) => byMsgid(live[index - 1] ?? entry, entry) <= 0),
  };
}

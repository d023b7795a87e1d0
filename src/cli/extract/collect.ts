import { unescape } from 'node:querystring';
import { compile } from '../../message/template';
import { blankEntry, type CatalogEntry, entryKey } from '../../translate/catalog';
import type { Found, Harvest } from './found';

/** Marks the entries of `__mf`. It is a comment, since msgmerge drops the flags that it does not know. */
export const MESSAGE_FORMAT_NOTE = 'MessageFormat 2';
/** The mark in catalogs of version 0.1. */
export const MESSAGE_FORMAT_FLAG = 'messageformat2';

export function isMarkedMessageFormat({ extracted, flags }: CatalogEntry): boolean {
  return extracted.includes(MESSAGE_FORMAT_NOTE) || flags.includes(MESSAGE_FORMAT_FLAG);
}

/** White space parts one reference from the next, so a name's own is written as in a URL. */
function referenceTo({ file, line }: Found): string {
  const name = file.replace(/\s/g, encodeURIComponent);
  return line > 0 ? `${name}:${line}` : name;
}

/** Where an entry's references point. Line 0 stands for none. */
export function placesOf({ references }: CatalogEntry): Pick<Found, 'file' | 'line'>[] {
  return references
    .flatMap((text) => text.match(/:\d/.test(text) ? /\S.*?(:\d+(?!\S)|$)/g : /\S+/g) ?? [])
    .map((reference) => {
      const [, name = '', line = 0] = /^(?:\.\/)?(.*?)(?::(\d+))?$/.exec(reference) ?? [];
      return { file: unescape(name.replace(/[\u2068\u2069]/g, '')), line: Number(line) };
    });
}

/** The alternatives of each context key: `gender` has `male` and `female`. */
export type Alternatives = ReadonlyMap<string, readonly string[]>;

/** The msgctxt of each entry that a use needs: its own, and one for each combination of alternatives. */
function contextsOf(
  use: Found,
  markers: readonly string[],
  alternatives: Alternatives,
  warn: Harvest['warn'] | undefined,
): (string | undefined)[] {
  let combinations = [use.msgctxt ?? ''];
  for (const marker of [...new Set(markers)].sort()) {
    const values = alternatives.get(marker);
    if (values)
      combinations = combinations.flatMap((start) =>
        values.map((value) => `${start} ${marker}=${value}`.trimStart()),
      );
    else
      warn?.(use.file, use.line, `the marker <${marker} has no alternatives; give --context ${marker}=a,b`);
  }
  return [...new Set([use.msgctxt || undefined, ...combinations.map((msgctxt) => msgctxt || undefined)])];
}

function addOnce(list: string[], item: string): void {
  if (!list.includes(item)) list.push(item);
}

/** The entries of one domain's template, in the order of the source. */
export function templateEntries(
  uses: readonly Found[],
  alternatives: Alternatives,
  warn?: Harvest['warn'],
): CatalogEntry[] {
  const entries = new Map<string, CatalogEntry>();
  for (const use of uses) {
    const parse = (text: string): { msgid: string; markers: readonly string[] } =>
      use.isMessageFormat ? { msgid: text, markers: [] } : compile(text);
    const [one, many] = [parse(use.msgid), use.plural === undefined ? undefined : parse(use.plural)];
    const [msgid, plural] = [one.msgid.trim(), many?.msgid.trim()];
    if (msgid === '') continue; // that is the header's msgid

    for (const msgctxt of contextsOf(use, [...one.markers, ...(many?.markers ?? [])], alternatives, warn)) {
      const entry = entries.get(entryKey({ msgctxt, msgid })) ?? { ...blankEntry(), msgctxt, msgid };
      entries.set(entryKey(entry), entry);
      entry.plural ??= plural;
      if (plural !== undefined && plural !== entry.plural)
        warn?.(use.file, use.line, 'this msgid has another plural elsewhere');
      if (use.file) addOnce(entry.references, referenceTo(use));
      for (const line of use.note?.split('\n') ?? []) addOnce(entry.extracted, line.trim());
      if (use.isMessageFormat) addOnce(entry.extracted, MESSAGE_FORMAT_NOTE);
    }
  }
  return [...entries.values()];
}

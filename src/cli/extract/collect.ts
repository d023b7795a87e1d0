import { compile } from '../../message/template';
import { blankEntry, type CatalogEntry, entryKey } from '../../translate/catalog';
import type { Found, Harvest } from './found';
import { referenceTo } from './references';
import type { Spell } from './spelling';

/** Marks the entries of `__mf`. It is a comment, since msgmerge drops the flags that it does not know. */
export const MESSAGE_FORMAT_NOTE = 'MessageFormat 2';
/** The mark in catalogs of version 0.1. */
export const MESSAGE_FORMAT_FLAG = 'messageformat2';

export function isMarkedMessageFormat({ extracted, flags }: CatalogEntry): boolean {
  return extracted.includes(MESSAGE_FORMAT_NOTE) || flags.includes(MESSAGE_FORMAT_FLAG);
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

function addUse({ references, extracted }: CatalogEntry, use: Found): void {
  if (use.file) addOnce(references, referenceTo(use));
  for (const line of use.note?.split('\n') ?? []) addOnce(extracted, line.trim());
  if (use.isMessageFormat) addOnce(extracted, MESSAGE_FORMAT_NOTE);
}

/** The entries of one domain's template, in the order of the source. */
export function templateEntries(
  uses: readonly Found[],
  alternatives: Alternatives,
  spell: Spell,
  warn?: Harvest['warn'],
): CatalogEntry[] {
  const entries = new Map<string, CatalogEntry>();
  for (const use of uses) {
    const parse = (text: string): { msgid: string; markers: readonly string[] } =>
      use.isMessageFormat ? { msgid: text, markers: [] } : compile(text);
    const [one, many] = [parse(use.msgid), use.plural === undefined ? undefined : parse(use.plural)];
    const contexts = contextsOf(use, [...one.markers, ...(many?.markers ?? [])], alternatives, warn);
    for (const { msgid, plural } of spell({ msgctxt: use.msgctxt, msgid: one.msgid, plural: many?.msgid })) {
      for (const msgctxt of contexts) {
        const entry = entries.get(entryKey({ msgctxt, msgid })) ?? { ...blankEntry(), msgctxt, msgid };
        entries.set(entryKey(entry), entry);
        entry.plural ??= plural;
        if (plural !== undefined && plural.trim() !== entry.plural?.trim())
          warn?.(use.file, use.line, 'this msgid has another plural elsewhere');
        addUse(entry, use);
      }
    }
  }
  return [...entries.values()];
}

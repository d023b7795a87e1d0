import path from 'node:path';
import { compile } from '../../message/template';
import { blankEntry, type CatalogEntry, entryKey, MESSAGE_FORMAT_FLAG } from '../../translate/catalog';
import type { Found, Harvest } from './found';

/** The alternatives of each context key: `gender` has `male` and `female`. */
export type Alternatives = ReadonlyMap<string, readonly string[]>;

/** The msgctxt of each entry that a use needs: its own, and one for each combination of alternatives. */
function contextsOf(
  use: Found,
  markers: readonly string[],
  alternatives: Alternatives,
  harvest: Harvest,
): (string | undefined)[] {
  let combinations = [use.msgctxt ?? ''];
  for (const marker of [...new Set(markers)].sort()) {
    const values = alternatives.get(marker);
    if (values)
      combinations = combinations.flatMap((start) =>
        values.map((value) => `${start} ${marker}=${value}`.trimStart()),
      );
    else
      harvest.warn(
        use.file,
        use.line,
        `the marker <${marker} has no alternatives; give --context ${marker}=a,b`,
      );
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
  harvest: Harvest,
): CatalogEntry[] {
  const entries = new Map<string, CatalogEntry>();
  for (const use of uses) {
    const parse = (text: string): { msgid: string; markers: readonly string[] } =>
      use.isMessageFormat ? { msgid: text, markers: [] } : compile(text);
    const [one, many] = [parse(use.msgid), use.plural === undefined ? undefined : parse(use.plural)];
    const [msgid, plural] = [one.msgid.trim(), many?.msgid.trim()];
    if (msgid === '') continue; // that is the header's msgid

    for (const msgctxt of contextsOf(
      use,
      [...one.markers, ...(many?.markers ?? [])],
      alternatives,
      harvest,
    )) {
      const entry = entries.get(entryKey({ msgctxt, msgid })) ?? { ...blankEntry(), msgctxt, msgid };
      entries.set(entryKey(entry), entry);
      entry.plural ??= plural;
      if (plural !== undefined && plural !== entry.plural)
        harvest.warn(use.file, use.line, 'this msgid has another plural elsewhere');
      addOnce(entry.references, `${path.relative('.', use.file).replaceAll(path.sep, '/')}:${use.line}`);
      for (const line of use.note?.split('\n') ?? []) addOnce(entry.extracted, line);
      if (use.isMessageFormat) addOnce(entry.flags, MESSAGE_FORMAT_FLAG);
    }
  }
  return [...entries.values()];
}

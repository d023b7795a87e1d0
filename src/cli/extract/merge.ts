import { type Catalog, type CatalogEntry, entryKey } from '../../translate/catalog';
import { parseChoice } from '../../translate/msgctxt';
import { MESSAGE_FORMAT_FLAG } from './collect';

export function isWorthKeeping(entry: CatalogEntry): boolean {
  return entry.msgstr.some(Boolean) || entry.comments.length > 0;
}

function update(wanted: CatalogEntry, old: CatalogEntry | undefined, forms: number): CatalogEntry {
  const count = wanted.plural === undefined ? 1 : forms;
  const entry: CatalogEntry = { ...wanted, msgstr: Array<string>(count).fill('') };
  if (!old) return entry;
  entry.comments = old.comments;
  entry.previous = old.previous;
  entry.flags = old.flags.filter((flag) => flag !== MESSAGE_FORMAT_FLAG);
  if (!old.msgstr.some(Boolean)) return entry;
  // The white space around a msgid is put back at run time, so its translation must not bring its own.
  const texts = old.msgid === wanted.msgid ? old.msgstr : old.msgstr.map((text) => text.trim());
  if (old.plural?.trim() === wanted.plural) return { ...entry, msgstr: texts };

  // The plural has come, gone or changed. Forms that have no place any more are kept as comments.
  const spare = old.msgstr
    .slice(count)
    .map((text, index) => `msgstr[${count + index}] ${JSON.stringify(text)}`);
  return {
    ...entry,
    msgstr: entry.msgstr.map((_, index) => texts[index] ?? ''),
    comments: [...entry.comments, ...spare],
    flags: [...new Set(['fuzzy', ...entry.flags])],
  };
}

/** The catalog's entries brought in line with the template's. No translation or translator's comment is lost. */
export function merge(
  template: readonly CatalogEntry[],
  catalog: Catalog,
  cleansUp: boolean,
): CatalogEntry[] {
  // A live entry wins over an obsolete one, and an exact msgid over one with white space around it.
  const byKey = new Map<string, CatalogEntry>();
  const rank = (entry: CatalogEntry): number =>
    Number(entry.isObsolete) * 2 + Number(entry.msgid !== entry.msgid.trim());
  for (const entry of catalog.entries.toSorted((a, b) => rank(b) - rank(a))) {
    byKey.set(entryKey({ ...entry, msgid: entry.msgid.trim() }), entry);
  }
  const left = new Set(catalog.entries);
  const live = template.map((wanted) => {
    const old = byKey.get(entryKey(wanted));
    if (old) left.delete(old);
    return update(wanted, old, catalog.rule.forms);
  });

  const wantedKeys = new Set(template.map(entryKey));
  const rest = [...left].flatMap((entry): CatalogEntry[] => {
    // A translator may add choices that the source does not know of; they live as long as their message.
    const choice = parseChoice(entry.msgctxt);
    const isChoice = choice && wantedKeys.has(entryKey({ msgctxt: choice.plain, msgid: entry.msgid }));
    if (!entry.isObsolete && (isChoice || !cleansUp))
      return [{ ...entry, references: isChoice ? entry.references : [] }];
    const flags = entry.flags.filter((flag) => flag !== MESSAGE_FORMAT_FLAG);
    return isWorthKeeping(entry)
      ? [{ ...entry, isObsolete: true, references: [], extracted: [], flags }]
      : [];
  });
  return [...live, ...rest];
}

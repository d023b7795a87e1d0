import { lazy } from '../../support/lazy';
import { type Catalog, type CatalogEntry, entryKey, identityOf, isFinished } from '../../translate/catalog';
import { parseChoice } from '../../translate/msgctxt';
import { MESSAGE_FORMAT_FLAG } from './collect';

export function isWorthKeeping(entry: CatalogEntry): boolean {
  return entry.msgstr.some(Boolean) || entry.comments.length > 0;
}

/** Comments that hold the translations which `kept` lacks, from the form `start` on. */
function spareForms({ msgstr }: CatalogEntry, kept: readonly string[], start = 0): string[] {
  return msgstr.flatMap((text, index) =>
    index < start || text === '' || text === kept[index] ? [] : `msgstr[${index}] ${JSON.stringify(text)}`,
  );
}

/** Whether an obsolete entry may be shown again without a translator's look. */
function mayReturn({ msgid, plural, msgstr }: CatalogEntry, forms: number): boolean {
  // With white space, the msgid would win over the entry without it, which readers get now.
  if (msgid !== msgid.trim() || msgstr.length !== forms) return false;
  // msgfmt refuses a live entry whose texts have a line break at an end where the msgid has none.
  return ![plural ?? '', ...msgstr].some((text) => /^\n|\n$/.test(text));
}

function update(wanted: CatalogEntry, old: CatalogEntry | undefined, pluralForms: number): CatalogEntry {
  const forms = wanted.plural === undefined ? 1 : pluralForms;
  const blank = Array<string>(forms).fill('');
  if (!old) return { ...wanted, msgstr: blank };
  const hasSamePlural = old.plural?.trim() === wanted.plural?.trim();
  const entry: CatalogEntry = {
    ...wanted,
    msgctxt: old.msgctxt,
    plural: hasSamePlural ? old.plural : wanted.plural,
    msgstr: old.msgstr.some(Boolean) ? old.msgstr : blank,
    comments: old.comments,
    previous: old.previous,
    flags: old.flags.filter((flag) => flag !== MESSAGE_FORMAT_FLAG),
  };
  if (!old.msgstr.some(Boolean)) return entry;
  const hasSameMsgid = old.msgid === wanted.msgid;
  if (hasSameMsgid && hasSamePlural && (!old.isObsolete || mayReturn(old, forms))) return entry;

  // The translation was made for another text, so it turns fuzzy.
  const texts = hasSameMsgid ? old.msgstr : old.msgstr.map((text) => text.trim());
  return {
    ...entry,
    plural: wanted.plural,
    msgstr: blank.map((_, index) => texts[index] ?? ''),
    comments: [...entry.comments, ...spareForms(old, [], forms)],
    flags: [...new Set(['fuzzy', ...entry.flags])],
  };
}

/** Of the entries that share a key, the lowest is the one that a look-up finds. */
function rankOf(entry: CatalogEntry): number {
  return (entry.isObsolete ? 4 : isFinished(entry) ? 0 : 2) + Number(entry.msgctxt === '');
}

/** For each of the template's entries, the catalog's entry that it goes on from. None is given twice. */
function counterparts(
  template: readonly CatalogEntry[],
  entries: readonly CatalogEntry[],
  cleansUp: boolean,
): (CatalogEntry | undefined)[] {
  const byKey = new Map<string, CatalogEntry>();
  for (const entry of entries) {
    const rival = byKey.get(entryKey(entry));
    if (!rival || rankOf(entry) < rankOf(rival)) byKey.set(entryKey(entry), entry);
  }
  const same = template.map((wanted) => byKey.get(entryKey(wanted)));
  if (!cleansUp) return same;

  // An entry that is about to turn obsolete goes to a message that differs from it only in white space.
  const taken = new Set(same);
  const vanished = entries.filter((entry) => !taken.has(entry) && !entry.isObsolete && isWorthKeeping(entry));
  const looseKey = ({ msgctxt, msgid }: CatalogEntry): string => entryKey({ msgctxt, msgid: msgid.trim() });
  const byLooseKey = new Map(vanished.map((entry) => [looseKey(entry), entry]));
  return template.map((wanted, index) => {
    const own = same[index];
    const similar = own && isWorthKeeping(own) ? undefined : byLooseKey.get(looseKey(wanted));
    if (similar) byLooseKey.delete(looseKey(wanted));
    return similar ?? own;
  });
}

/** GNU gettext refuses a file that has a msgid twice. What the later entry adds becomes comments of the earlier. */
function withoutDuplicates(entries: readonly CatalogEntry[]): CatalogEntry[] {
  const unique = new Map<string, CatalogEntry>();
  for (const entry of entries) {
    const first = unique.get(identityOf(entry));
    if (first) first.comments = [...first.comments, ...entry.comments, ...spareForms(entry, first.msgstr)];
    else unique.set(identityOf(entry), entry);
  }
  return [...unique.values()];
}

/** The catalog's entries brought in line with the template's. No translation or translator's comment is lost. */
export function merge(
  template: readonly CatalogEntry[],
  catalog: Catalog,
  cleansUp: boolean,
): CatalogEntry[] {
  const olds = counterparts(template, catalog.entries, cleansUp);
  const live = template.map((wanted, index) => update(wanted, olds[index], catalog.rule.forms));
  const obsolete: CatalogEntry[] = [];
  const taken = new Set(olds);
  const wantedKeys = lazy(() => new Set(template.map(entryKey)));
  for (const entry of catalog.entries.filter((one) => !taken.has(one))) {
    // A translator may add choices that the source does not know of; they live as long as their message.
    const choice = parseChoice(entry.msgctxt);
    const isChoice = choice && wantedKeys().has(entryKey({ msgctxt: choice.plain, msgid: entry.msgid }));
    if (!entry.isObsolete && (isChoice || !cleansUp)) {
      live.push({ ...entry, references: isChoice ? entry.references : [] });
    } else if (isWorthKeeping(entry)) {
      const flags = entry.flags.filter((flag) => flag !== MESSAGE_FORMAT_FLAG);
      obsolete.push({ ...entry, isObsolete: true, references: [], extracted: [], flags });
    }
  }
  return withoutDuplicates([...live, ...obsolete]);
}

import { compile } from '../../message/template';
import { type CatalogEntry, entryKey } from '../../translate/catalog';
import { parseChoice } from '../../translate/msgctxt';
import { isMarkedMessageFormat, MESSAGE_FORMAT_NOTE } from './collect';
import type { Found } from './found';
import { isWorthKeeping } from './merge';
import { placesOf } from './references';

/** What a run did not get to see. */
export interface Gaps {
  /** Files and folders that may hold messages, and failed. */
  readonly unread: readonly string[];
  readonly doubts: ReadonlyMap<string, ReadonlySet<string>>;
  /** Whether a file is still there, and was neither read nor excluded. */
  isLeftOut(file: string): boolean;
}

/** A use that the last run saw, and that this one has no way to confirm or rule out. */
export interface Kept extends Found {
  /** Why, unless that has been said already. */
  readonly reason?: string;
}

function isDoubted(msgid: string, texts: Iterable<string> = []): boolean {
  return [...texts]
    .flatMap((text) => [text, ...text.split('|')])
    .some((text) => compile(text).msgid.trim() === msgid.trim());
}

/**
 * The uses to take over from a domain's old template and catalogs, so that no translation turns obsolete only
 * because its call was out of sight.
 */
export function keptUses(
  domain: string,
  found: readonly CatalogEntry[],
  old: { template: readonly CatalogEntry[]; catalogs: readonly CatalogEntry[] },
  gaps: Gaps,
): Kept[] {
  const wanted = new Set(found.map(entryKey));
  const live = old.catalogs.filter((entry) => !entry.isObsolete);
  const atStake = new Set(
    live
      .filter(isWorthKeeping)
      .map(entryKey)
      .filter((key) => !wanted.has(key)),
  );
  if (atStake.size === 0 && gaps.unread.length === 0) return [];
  // A choice that only a translator knows of follows its message.
  const entries = [...old.template, ...live.filter((entry) => !parseChoice(entry.msgctxt))];
  const placed = new Set(entries.filter((entry) => entry.references.length > 0).map(entryKey));
  // Catalogs may disagree on line numbers, so the first entry that names a file speaks for it.
  const named = new Set<string>();

  return entries.flatMap((entry): Kept[] => {
    const { msgctxt, msgid, plural, extracted } = entry;
    const note = extracted.filter((line) => line !== MESSAGE_FORMAT_NOTE).join('\n') || undefined;
    const use = { domain, msgctxt, msgid, plural, note, isMessageFormat: isMarkedMessageFormat(entry) };
    const isAtStake = atStake.has(entryKey(entry));
    if (!isAtStake && gaps.unread.length === 0) return [];
    if (isAtStake && !placed.has(entryKey(entry))) {
      const mayBeHidden =
        gaps.unread.length > 0 || [...gaps.doubts.values()].some((texts) => isDoubted(msgid, texts));
      return mayBeHidden ? [{ ...use, file: '', line: 0 }] : [];
    }
    const places = placesOf(entry).filter(({ file }) => !named.has(`${entryKey(entry)}\0${file}`));
    for (const { file } of places) named.add(`${entryKey(entry)}\0${file}`);
    return places.flatMap(({ file, line }) => {
      if (gaps.unread.some((place) => `${file}/`.startsWith(`${place}/`))) return [{ ...use, file, line }];
      if (!isAtStake) return [];
      if (gaps.isLeftOut(file))
        return [{ ...use, file, line, reason: 'it was not read; to let them go, give it to --exclude' }];
      const reason = 'some of its calls cannot be followed to their domain';
      return isDoubted(msgid, gaps.doubts.get(file)) ? [{ ...use, file, line, reason }] : [];
    });
  });
}

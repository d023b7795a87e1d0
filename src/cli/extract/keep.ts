import { compile } from '../../message/template';
import { type CatalogEntry, entryKey } from '../../translate/catalog';
import { parseChoice } from '../../translate/msgctxt';
import { isMarkedMessageFormat, MESSAGE_FORMAT_NOTE, placesOf } from './collect';
import type { Found } from './found';
import { isWorthKeeping } from './merge';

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
    .some((text) => compile(text).msgid.trim() === msgid);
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
  const keyOf = (entry: CatalogEntry): string => entryKey({ ...entry, msgid: entry.msgid.trim() });
  const wanted = new Set(found.map(keyOf));
  const live = old.catalogs.filter((entry) => !entry.isObsolete);
  const translated = new Set(live.filter(isWorthKeeping).map(keyOf));
  // A choice that only a translator knows of follows its message.
  const entries = [...old.template, ...live.filter((entry) => !parseChoice(entry.msgctxt))];
  const placed = new Set(entries.filter((entry) => entry.references.length > 0).map(keyOf));

  return entries.flatMap((entry): Kept[] => {
    const { msgctxt, msgid, plural, extracted } = entry;
    const note = extracted.filter((line) => line !== MESSAGE_FORMAT_NOTE).join('\n') || undefined;
    const use = { domain, msgctxt, msgid, plural, note, isMessageFormat: isMarkedMessageFormat(entry) };
    const isAtStake = translated.has(keyOf(entry)) && !wanted.has(keyOf(entry));
    if (isAtStake && !placed.has(keyOf(entry))) {
      const mayBeHidden =
        gaps.unread.length > 0 || [...gaps.doubts.values()].some((texts) => isDoubted(msgid, texts));
      return mayBeHidden ? [{ ...use, file: '', line: 0 }] : [];
    }
    return placesOf(entry).flatMap(({ file, line }) => {
      if (gaps.unread.some((place) => `${file}/`.startsWith(`${place}/`))) return [{ ...use, file, line }];
      if (!isAtStake) return [];
      if (gaps.isLeftOut(file))
        return [{ ...use, file, line, reason: 'it was not read; to let them go, give it to --exclude' }];
      const reason = 'some of its calls cannot be followed to their domain';
      return isDoubted(msgid, gaps.doubts.get(file)) ? [{ ...use, file, line, reason }] : [];
    });
  });
}

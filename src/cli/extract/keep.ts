import { compile } from '../../message/template';
import { type CatalogEntry, entryKey } from '../../translate/catalog';
import { parseChoice } from '../../translate/msgctxt';
import { isMarkedMessageFormat, MESSAGE_FORMAT_NOTE } from './collect';
import type { Found } from './found';
import { isWorthKeeping } from './merge';
import { type Place, placesOf } from './references';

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

/** Each message once, with its places. Catalogs may disagree on line numbers, so the first that names a file gives them. */
function mentionsOf(entries: readonly CatalogEntry[]): Map<string, { entry: CatalogEntry; places: Place[] }> {
  const mentions = new Map<string, { entry: CatalogEntry; places: Place[] }>();
  for (const entry of entries) {
    const known = mentions.get(entryKey(entry));
    if (!known) mentions.set(entryKey(entry), { entry, places: placesOf(entry) });
    else if (entry.references.join() !== known.entry.references.join())
      known.places.push(
        ...placesOf(entry).filter(({ file }) => !known.places.some((place) => place.file === file)),
      );
  }
  return mentions;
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
    live.filter((entry) => !wanted.has(entryKey(entry)) && isWorthKeeping(entry)).map(entryKey),
  );
  // A choice that only a translator knows of follows its message.
  const entries = [...old.template, ...live.filter((entry) => !parseChoice(entry.msgctxt))];

  return [...mentionsOf(entries)].flatMap(([key, { entry, places }]): Kept[] => {
    const { msgctxt, msgid, plural, extracted } = entry;
    const note = extracted.filter((line) => line !== MESSAGE_FORMAT_NOTE).join('\n') || undefined;
    const use = { domain, msgctxt, msgid, plural, note, isMessageFormat: isMarkedMessageFormat(entry) };
    if (atStake.has(key) && places.length === 0) {
      const mayBeHidden =
        gaps.unread.length > 0 || [...gaps.doubts.values()].some((texts) => isDoubted(msgid, texts));
      return mayBeHidden ? [{ ...use, file: '', line: 0 }] : [];
    }
    return places.flatMap(({ file, line }) => {
      if (gaps.unread.some((place) => `${file}/`.startsWith(`${place}/`))) return [{ ...use, file, line }];
      // Another tool may have found the same message in a file of its own kind, such as a dialog's layout.
      if (!atStake.has(key)) return wanted.has(key) && gaps.isLeftOut(file) ? [{ ...use, file, line }] : [];
      if (gaps.isLeftOut(file))
        return [{ ...use, file, line, reason: 'it was not read; to let them go, give it to --exclude' }];
      const reason = 'some of its calls cannot be followed to their domain';
      return isDoubted(msgid, gaps.doubts.get(file)) ? [{ ...use, file, line, reason }] : [];
    });
  });
}

// The `#:` lines of a catalog, which say where a message is used.
import { unescape } from 'node:querystring';
import type { CatalogEntry } from '../../translate/catalog';
import type { Found } from './found';

/** Line 0 stands for none. */
export type Place = Pick<Found, 'file' | 'line'>;

/** What a reference holds, in the words of gettext's `--add-location`. */
export const LOCATIONS = ['full', 'file', 'never'] as const;
export type Locations = (typeof LOCATIONS)[number];

/** White space parts one reference from the next, so a name's own is written as in a URL. */
export function referenceTo({ file, line }: Place): string {
  const name = file.replace(/\s/g, encodeURIComponent);
  return line > 0 ? `${name}:${line}` : name;
}

/** Where an entry's references point. Other tools leave spaces in a name, or write it with backslashes. */
export function placesOf({ references }: Pick<CatalogEntry, 'references'>): Place[] {
  return references
    .flatMap((text) => text.match(/:\d/.test(text) ? /\S.*?(:\d+(?!\S)|$)/g : /\S+/g) ?? [])
    .map((reference) => {
      const [, name = '', line = 0] = /^(?:\.\/)?(.*?)(?::(\d+))?$/.exec(reference) ?? [];
      return {
        file: unescape(name.replace(/[\u2068\u2069]/g, '').replaceAll('\\', '/')),
        line: Number(line),
      };
    });
}

/** An entry's references, cut down to what `locations` asks for. */
export function referencesOf({ references }: CatalogEntry, locations: Locations): string[] {
  if (locations === 'never') return [];
  const all = references.join(' ').match(/[^ \t]+/g) ?? [];
  return locations === 'full' ? all : [...new Set(all.map((reference) => reference.replace(/:\d+$/, '')))];
}

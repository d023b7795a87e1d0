import { refuse } from '../support/check';
import { kindOf } from './values';

const WRITTEN = /^\/(.+)\/([a-z]*)$/s;
const ITEM =
  /\s*\/(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/[])+\/[a-z]*\s*(?=,|$)|(?:\[(?:"[^"]*"|'[^']*'|`[^`]*`|[^[\]]*)\]|[^,])+/g;

/**
 * The items of an option that takes words and patterns: one, a list, or a comma list. A file or the
 * environment writes a pattern as `/…/flags`.
 */
export function wordsAndPatterns(value: unknown, where: string, accepted: string): (string | RegExp)[] {
  return [value].flat().flatMap((given): (string | RegExp)[] => {
    if (kindOf(given) === 'RegExp') return [given as RegExp];
    const items =
      typeof given === 'string' ? (given.match(ITEM) ?? []).map((item) => item.trim()).filter(Boolean) : [];
    if (items.length === 0) return refuse(where, given, accepted);
    return items.map((item) => {
      const [, source, flags] = WRITTEN.exec(item) ?? [];
      try {
        return source === undefined ? item : new RegExp(source, flags);
      } catch {
        return refuse(where, item, 'a valid regular expression');
      }
    });
  });
}

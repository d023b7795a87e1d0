import { looksLikeMessageFormat } from '../../message/message-format';
import type { CatalogEntry } from '../../translate/catalog';
import type { PluralRule } from '../../translate/plural';
import { isMarkedMessageFormat } from '../extract/collect';
import { isValidMessageFormat, messageFormatFaults, shownVariables } from './message-format';
import { placeholdersOf, templateFaults } from './placeholders';

/** The names that a plural's count goes by. */
const COUNT = /^(_count|count|n)$/;
const COUNTS = [...Array(200).keys()];

/** The placeholders that a form has to show. One that is for a number or two may spell it out: "eine Datei". */
function neededIn(form: number, { msgid, plural }: CatalogEntry, rule: PluralRule): string[] {
  if (plural === undefined) return placeholdersOf(msgid);
  const counts = COUNTS.filter((count) => rule.index(count) === form);
  if (counts.length > 2) return placeholdersOf(plural);
  return placeholdersOf(counts.includes(1) ? msgid : plural).filter((name) => !COUNT.test(name));
}

/** What is wrong with an entry's translations. A dropped placeholder counts only if `isStrict`. */
export function faultsOf(entry: CatalogEntry, rule: PluralRule, isStrict: boolean): string[] {
  const { msgid, plural, msgstr } = entry;
  const isMessageFormat =
    isMarkedMessageFormat(entry) || (looksLikeMessageFormat(msgid) && isValidMessageFormat(msgid));
  const faults = msgstr.flatMap((text, form) => {
    if (text === '') return [];
    const wrong = isMessageFormat
      ? messageFormatFaults(msgid, text)
      : templateFaults([msgid, plural ?? ''], text);
    if (wrong.length > 0 || !isStrict) return wrong;
    const [needed, shown] = isMessageFormat
      ? [shownVariables(msgid), shownVariables(text)]
      : [neededIn(form, entry, rule), placeholdersOf(text)];
    return needed
      .filter((name) => !shown.includes(name))
      .map((name) => `the translation drops the placeholder {${isMessageFormat ? '$' : ''}${name}}`);
  });
  if (plural !== undefined && msgstr.some(Boolean) && msgstr.length !== rule.forms)
    faults.push(`${msgstr.length} plural forms, where Plural-Forms asks for ${rule.forms}`);
  return [...new Set(faults)];
}

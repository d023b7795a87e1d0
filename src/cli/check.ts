import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { looksLikeMessageFormat, messageFormat, variablesOf } from '../message/message-format';
import { compile } from '../message/template';
import { cut, messageOf } from '../value/values';
import { type Catalog, type CatalogEntry, MESSAGE_FORMAT_FLAG } from '../translate/catalog';
import { findCatalogs, isPo, readCatalog } from '../node/catalogs/files';
import { fallbacks } from '../translate/locale';
import { type Command, complain, FAILED, listOf, OK, say } from './command';

const HELP = `Usage: reasonlog check [options] [folders or PO files]

Lists, by locale, the entries that are untranslated or fuzzy. Fails on a placeholder that the source
text lacks, a wrong number of plural forms, invalid MessageFormat, or a file that cannot be read.
The default folder is "messages".

  --lexicon DIR   another way to name a folder
  --locale LIST   only these locales
  --strict        also fail on untranslated and fuzzy entries
`;

/** What a translation may show without the source showing it. */
const ALWAYS_THERE = /^(_count$|_context\.)/;

function templateFaults(entry: CatalogEntry, text: string): string[] {
  const sources = [entry.msgid, entry.plural ?? ''];
  const known = sources.flatMap((source) => compile(source).slots);
  const { slots, head } = compile(text);
  const strange = slots.filter(
    ({ key }) => !ALWAYS_THERE.test(key) && !known.some((slot) => slot.key === key),
  );
  // Braces that do not parse are shown as they are: `{name %q}`, `{first name}`.
  const broken = [head, ...slots.map((slot) => slot.tail)]
    .flatMap((part) => part.match(/\{\s*[\p{L}_][^{}]*\}/gu) ?? [])
    .filter((braces) => !sources.some((source) => source.includes(braces)));
  return [...strange.map((slot) => slot.written), ...broken].map(
    (name) => `the source text has no placeholder ${name}`,
  );
}

function messageFormatFaults(entry: CatalogEntry, text: string): string[] {
  const { parseMessage, validate } = messageFormat();
  try {
    const known = variablesOf(entry.msgid);
    const used = [...validate(parseMessage(text)).variables];
    return used
      .filter((name) => !known.includes(name))
      .map((name) => `the source text has no placeholder {$${name}}`);
  } catch (error) {
    return [`invalid MessageFormat: ${messageOf(error)}`];
  }
}

function faultsOf(entry: CatalogEntry, { rule }: Catalog): string[] {
  const isMessageFormat = entry.flags.includes(MESSAGE_FORMAT_FLAG) || looksLikeMessageFormat(entry.msgid);
  const texts = entry.msgstr.filter(Boolean);
  const faults = texts.flatMap((text) =>
    (isMessageFormat ? messageFormatFaults : templateFaults)(entry, text),
  );
  if (entry.plural !== undefined && texts.length > 0 && entry.msgstr.length !== rule.forms) {
    faults.push(`${entry.msgstr.length} plural forms, where Plural-Forms asks for ${rule.forms}`);
  }
  return [...new Set(faults)];
}

function checkFile(file: string, locale: string, isStrict: boolean): boolean {
  const catalog = readCatalog(file);
  const counts = { translated: 0, fuzzy: 0, untranslated: 0 };
  const notes: string[] = [];
  const errors: string[] = [];
  for (const entry of catalog.entries.filter(({ isObsolete }) => !isObsolete)) {
    const state = entry.flags.includes('fuzzy')
      ? 'fuzzy'
      : entry.msgstr.every(Boolean)
        ? 'translated'
        : 'untranslated';
    const place = entry.line === undefined ? file : `${file}:${entry.line}`;
    const name = JSON.stringify(cut(entry.msgid, 100)) + (entry.msgctxt ? ` (${entry.msgctxt})` : '');
    counts[state]++;
    if (state !== 'translated') notes.push(`  ${place}: ${state}: ${name}`);
    // A fuzzy entry is never shown, so it can do no harm yet.
    if (state !== 'fuzzy')
      errors.push(...faultsOf(entry, catalog).map((fault) => `${place}: error: ${fault} in ${name}`));
  }
  say(
    `${locale}: ${file}: ${Object.entries(counts)
      .map(([state, count]) => `${count} ${state}`)
      .join(', ')}`,
  );
  notes.forEach(say);
  errors.forEach(complain);
  return errors.length === 0 && !(isStrict && notes.length > 0);
}

export const check: Command = {
  help: HELP,
  run(args) {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: {
        lexicon: { type: 'string', multiple: true },
        locale: { type: 'string', multiple: true },
        strict: { type: 'boolean' },
      },
    });
    const given = [...positionals, ...(values.lexicon ?? [])];
    const places = given.length > 0 ? given : ['messages'];
    const locales = listOf(values.locale).map((locale) => fallbacks(locale)[0]);
    const files = places
      .flatMap((place) => {
        if (!fs.statSync(place).isDirectory()) return [{ file: place, locale: 'file' }];
        const found = findCatalogs(place).filter(
          ({ locale }) => locales.length === 0 || locales.includes(locale),
        );
        return found.some(({ file }) => isPo(file)) ? found.filter(({ file }) => isPo(file)) : found;
      })
      .sort((a, b) => a.locale.localeCompare(b.locale));
    if (files.length === 0) throw new Error(`no catalogs in ${places.join(', ')}`);

    const results = files.map(({ file, locale }) => {
      try {
        return checkFile(file, locale, values.strict ?? false);
      } catch (error) {
        complain(messageOf(error));
        return false;
      }
    });
    return results.every(Boolean) ? OK : FAILED;
  },
};

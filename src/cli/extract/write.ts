import fs from 'node:fs';
import path from 'node:path';
import { blankEntry, type CatalogEntry } from '../../translate/catalog';

interface Compiler {
  po: { compile(table: object): Buffer };
}

function toBlock({
  msgctxt,
  msgid,
  plural,
  msgstr,
  comments,
  extracted,
  references,
  flags,
  previous,
}: CatalogEntry): object {
  const [translator, reference] = [comments.join('\n'), references.join('\n')];
  const notes = {
    translator,
    reference,
    extracted: extracted.join('\n'),
    flag: flags.join(', '),
    previous: previous.join('\n'),
  };
  return { msgctxt, msgid, msgid_plural: plural, msgstr, comments: notes };
}

/** A header without dates, so that a second run changes nothing. */
export function newHeader(domain: string, locale: string, pluralForms: string): CatalogEntry {
  const fields = [
    `Project-Id-Version: ${domain}`,
    'PO-Revision-Date: ',
    'Last-Translator: ',
    'Language-Team: ',
    `Language: ${locale}`,
    'MIME-Version: 1.0',
    'Content-Type: ',
    'Content-Transfer-Encoding: 8bit',
    `Plural-Forms: ${pluralForms}`,
  ];
  return { ...blankEntry(), msgstr: [fields.join('\n')] };
}

/** The bytes of a PO file. It is always UTF-8, since a new msgid may hold any character. */
export function compilePo(header: CatalogEntry, entries: readonly CatalogEntry[]): Buffer {
  const headers = new Map<string, string>();
  for (const line of (header.msgstr[0] ?? '').split('\n').filter((text) => text.trim())) {
    const [name = '', ...value] = line.split(':');
    headers.set(/^\s*content-type\s*$/i.test(name) ? 'Content-Type' : name.trim(), value.join(':').trim());
  }
  headers.set('Content-Type', 'text/plain; charset=UTF-8');
  // The compiler only walks its tables. Lists keep our order, and let a msgid be `__proto__`.
  const blocks = (isObsolete: boolean): object[] =>
    entries.filter((entry) => entry.isObsolete === isObsolete).map(toBlock);
  return (require('gettext-parser') as Compiler).po.compile({
    headers: Object.fromEntries(headers),
    translations: { '': { '': toBlock(header) }, all: blocks(false) },
    obsolete: { all: blocks(true) },
  });
}

/** Replaces the file in one step, so that a crash leaves the old or the new. Returns whether it changed. */
export function writeIfChanged(file: string, bytes: Buffer): boolean {
  const exists = fs.existsSync(file);
  if (exists && fs.readFileSync(file).equals(bytes)) return false;
  const target = exists ? fs.realpathSync(file) : file;
  const scratch = `${target}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  try {
    fs.writeFileSync(scratch, bytes, { flush: true });
    if (exists) fs.chmodSync(scratch, fs.statSync(target).mode);
    fs.renameSync(scratch, target);
  } finally {
    fs.rmSync(scratch, { force: true });
  }
  return true;
}

import { blankEntry, type CatalogEntry, headerField } from '../../../translate/catalog';

/** The order that msgmerge gives the fields. Others follow as they stand. */
const FIELDS = [
  'Project-Id-Version',
  'Report-Msgid-Bugs-To',
  'POT-Creation-Date',
  'PO-Revision-Date',
  'Last-Translator',
  'Language-Team',
  'Language',
  'MIME-Version',
  'Content-Type',
  'Content-Transfer-Encoding',
];
const CONTENT_TYPE = 'Content-Type: text/plain; charset=UTF-8';

/** A header without dates, so that a second run changes nothing. */
export function newHeader(domain: string, locale: string, pluralForms: string): CatalogEntry {
  const lines = [
    `Project-Id-Version: ${domain}`,
    'PO-Revision-Date: ',
    'Last-Translator: ',
    'Language-Team: ',
    `Language: ${locale}`,
    'MIME-Version: 1.0',
    CONTENT_TYPE,
    'Content-Transfer-Encoding: 8bit',
    `Plural-Forms: ${pluralForms}`,
  ];
  return { ...blankEntry(), msgstr: [`${lines.join('\n')}\n`] };
}

/** A catalog's own header as msgmerge would leave it. It declares UTF-8, since a new msgid may hold any character. */
export function updateHeader(header: CatalogEntry, locale: string): CatalogEntry {
  const text = header.msgstr[0] ?? '';
  const lines = (text.match(/[^\n]*\n|[^\n]+/g) ?? [])
    .map((line) => line.replace('\n', ''))
    .filter((line) => !/^\s*content-type\s*:/i.test(line) || line.includes('charset=UTF-8'));
  if (headerField(lines.join('\n'), 'Content-Type') === undefined) lines.push(CONTENT_TYPE);
  if (headerField(text, 'Language-Team') !== undefined && headerField(text, 'Language') === undefined)
    lines.push(`Language: ${locale}`);

  const fields = lines.map((line) => {
    const rank = FIELDS.findIndex((name) => line.toLowerCase().startsWith(`${name.toLowerCase()}:`));
    const name = FIELDS[rank] ?? '';
    return { rank: rank < 0 ? FIELDS.length : rank, line: `${name}${line.slice(name.length)}\n` };
  });
  const sorted = fields.sort((a, b) => a.rank - b.rank).map(({ line }) => line);
  return { ...header, msgstr: [sorted.join('')] };
}

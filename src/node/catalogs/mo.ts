import { FileError } from '../../support/file-error';
import { LIMITS } from '../../support/limits';
import { blankEntry, type Catalog, type CatalogEntry, toCatalog } from '../../translate/catalog';
import { charsetOf, declaredCharset } from './charset';
import { Flaws } from './flaws';

const MAGIC = 0x950412de;

/** The bytes of an entry's source and translation. */
interface Pair {
  readonly number: number;
  readonly source: Buffer;
  readonly translated: Buffer;
}

function pairsIn(bytes: Buffer, file: string, flaws: Flaws): Pair[] {
  const fail = (problem: string): never => {
    throw new FileError(file, undefined, problem);
  };
  if (bytes.length < 20 || (bytes.readUInt32LE(0) !== MAGIC && bytes.readUInt32BE(0) !== MAGIC))
    fail('not an MO file');
  const isLittle = bytes.readUInt32LE(0) === MAGIC;
  const word = (offset: number): number => {
    if (offset + 4 > bytes.length) fail('the file is cut short');
    return isLittle ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
  };
  if (word(4) >>> 16 > 1) fail(`MO revision ${word(4) >>> 16} is not supported`);

  let total = 0;
  const string = (table: number, index: number): Buffer | undefined => {
    const [length, offset] = [word(table + index * 8), word(table + index * 8 + 4)];
    // A string that does not end in a zero byte has been cut off, or shifted by a transfer as text.
    if (bytes[offset + length] !== 0) return undefined;
    // Entries may all point at the same bytes.
    if ((total += length) > LIMITS.catalog) fail('its strings add up to more than the size limit');
    return bytes.subarray(offset, offset + length);
  };
  const pairs: Pair[] = [];
  for (let index = 0; index < word(8); index++) {
    const [source, translated] = [string(word(12), index), string(word(16), index)];
    if (source && translated) pairs.push({ number: index + 1, source, translated });
    else if (flaws.lost++ === 0)
      flaws.add(undefined, `the file is cut short or damaged in entry ${index + 1}`);
  }
  return pairs;
}

/** Reads either byte order. A flaw names its entry, since there are no lines. Throws a FileError if none can be read. */
export function parseMo(bytes: Buffer, file: string): Catalog {
  const flaws = new Flaws(file);
  const pairs = pairsIn(bytes, file, flaws);
  const header = pairs.find(({ source }) => source.length === 0)?.translated.toString('latin1') ?? '';
  const shown = pairs.filter(({ source }) => source.length > 0).map(({ translated }) => translated);
  const charset = charsetOf(declaredCharset(header), file, Buffer.concat(shown));

  const entries = pairs.flatMap(({ number, source, translated }): CatalogEntry[] => {
    const [id, text] = [charset.decode(source), charset.decode(translated)];
    // A header often has the translator's name in another charset, and is never shown.
    if (source.length > 0 && (id.invalid || text.invalid)) {
      flaws.add(undefined, `entry ${number}: ${charset.problem}`);
      flaws.lost++;
      return [];
    }
    const [key = '', plural] = id.text.split('\0');
    const split = key.indexOf('\x04');
    const msgctxt = split < 0 ? undefined : key.slice(0, split);
    return [{ ...blankEntry(), msgctxt, msgid: key.slice(split + 1), plural, msgstr: text.text.split('\0') }];
  });
  return toCatalog(entries, flaws.listed, flaws.lost);
}

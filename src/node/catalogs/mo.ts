import { FileError } from '../../support/file-error';
import { LIMITS } from '../../support/limits';
import { blankEntry, type Catalog, type CatalogEntry, toCatalog } from '../../translate/catalog';
import { checkDeclaration, declaredCharset, decodeCatalog } from './charset';

const MAGIC = 0x950412de;

/** Reads either byte order. Throws a FileError that names the entry, since there are no lines. */
export function parseMo(bytes: Buffer, file: string): Catalog {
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
  const string = (table: number, index: number): Buffer => {
    const [length, offset] = [word(table + index * 8), word(table + index * 8 + 4)];
    if (offset + length > bytes.length) fail(`the file is cut short in entry ${index + 1}`);
    // Entries may all point at the same bytes.
    if ((total += length) > LIMITS.catalog) fail('its strings add up to more than the size limit');
    return bytes.subarray(offset, offset + length);
  };
  const pairs: [Buffer, Buffer][] = [];
  for (let index = 0; index < word(8); index++)
    pairs.push([string(word(12), index), string(word(16), index)]);

  const charset = declaredCharset(
    pairs.find(([source]) => source.length === 0)?.[1].toString('latin1') ?? '',
  );
  checkDeclaration(Buffer.concat(pairs.map(([, translated]) => translated)), charset, file, false);
  const entries = pairs.map(([source, translated], index): CatalogEntry => {
    const decode = (text: Buffer): string[] => {
      try {
        return decodeCatalog(text, charset, file).split('\0');
      } catch (error) {
        // A header often has the translator's name in another charset, and is never shown.
        if (source.length === 0) return [text.toString('latin1')];
        return fail(
          `entry ${index + 1}: ${(error as Error).message.slice(file.length).replace(/^(:\d+)?: /, '')}`,
        );
      }
    };
    const [key = '', plural] = decode(source);
    const split = key.indexOf('\x04');
    const msgctxt = split < 0 ? undefined : key.slice(0, split);
    return { ...blankEntry(), msgctxt, msgid: key.slice(split + 1), plural, msgstr: decode(translated) };
  });
  return toCatalog(entries, file);
}

import { z } from 'zod';
import { __x, N__, report } from './texts.mjs';

const text = z.preprocess((field) => String(field ?? '').trim(), z.string());

// N__ marks a text for the catalog. report.validate() translates it for each reader.
const Row = z.object({
  title: text.pipe(z.string().min(1, N__('the title is missing'))),
  artist: text,
  year: text,
  price: text
    // Three digits after the separator could be thousands or decimals, so that is not guessed.
    .pipe(z.string().regex(/^\d+([.,]\d\d?)?$/, N__('the price is not an amount such as 12.50')))
    .transform((price) => Number(price.replace(',', '.'))),
});

/** Checks one row, and reports all its mistakes at once. Its caller decides how bad they are. */
export function toAlbum(row) {
  const { title, artist, year, price } = report.validate(Row, row);
  const hasYear = /^\d{4}(\.0)?$/.test(year);
  if (!hasYear) report.mistake(__x('the year {year UNKNOWN} needs four digits, so it is left out', { year }));

  const album = { title, artist, year: hasYear ? Number(year) : null, price };
  report.info('read {title} by {artist}', album);
  return album;
}

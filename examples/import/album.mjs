import { __, __x, report } from './texts.mjs';

const ROW = { tags: 'row' };

/** Checks one row. It says what is wrong, and leaves it to its caller how bad that is. */
export function toAlbum(row) {
  const field = (name) => String(row[name] ?? '').trim();
  const [title, artist, year, price] = ['title', 'artist', 'year', 'price'].map(field);

  if (!title) report.error(__('the title is missing'), {}, ROW);
  // Three digits after the separator could be thousands or decimals, so that is not guessed.
  if (!/^\d+([.,]\d\d?)?$/.test(price)) {
    report.error(__x('the price {price UNKNOWN} is not an amount such as 12.50', { price }), {}, ROW);
  }
  const hasYear = /^\d{4}(\.0)?$/.test(year);
  if (!hasYear) report.mistake(__x('the year {year UNKNOWN} needs four digits, so it is left out', { year }));

  const album = {
    title,
    artist,
    year: hasYear ? Number(year) : null,
    price: Number(price.replace(',', '.')),
  };
  report.info('read {title} by {artist}', album);
  return album;
}

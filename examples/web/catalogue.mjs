// The model. It knows nothing of HTTP, sessions or languages: it only says why it reports.
import { __, __x, report } from './texts.mjs';

export const cds = [
  { id: 1, title: 'Kind of Blue', artist: 'Miles Davis', year: 1959 },
  { id: 2, title: 'Tapestry', artist: 'Carole King', year: 1971 },
  { id: 3, title: 'Homogenic', artist: 'Björk', year: 1997 },
];

export function findCd(id) {
  return cds.find((cd) => cd.id === id) ?? report.error(__x('There is no CD with the number {id}', { id }));
}

export function addCd(fields) {
  const [title, artist, year] = ['title', 'artist', 'year'].map((name) =>
    String(fields?.[name] ?? '').trim(),
  );
  if (!title) report.error(__('Please enter a title'));
  if (year && !/^\d{4}$/.test(year)) report.error(__x('“{year EL(40)}” is not a year', { year }));
  if (!artist) report.warning(__x('{title} has no artist', { title }));

  const cd = { id: cds.length + 1, title, artist, year: year ? Number(year) : null };
  cds.push(cd);
  return cd;
}

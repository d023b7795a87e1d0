// The model. It knows nothing of HTTP, sessions or languages: it only says why it reports.
import { z } from 'zod';
import { __x, defineErrors, N__, report } from './texts.mjs';

const errors = defineErrors({
  NO_CD: {
    message: 'There is no CD with the number {id}',
    hint: 'All CDs are listed at /api/cds',
    httpStatus: 404,
  },
  DUPLICATE: {
    message: '{title} is on the shelf already',
    hint: 'Each title can be added once',
    httpStatus: 409,
  },
});

// N__ marks a text for the translators. report.validate() has it translated for each reader.
const NO_TITLE = N__('Please enter a title');
const NO_YEAR = N__('A year has four digits');

const NewCd = z.object({
  title: z.string(NO_TITLE).trim().min(1, NO_TITLE),
  artist: z.string().trim().default(''),
  year: z.coerce
    .string()
    .trim()
    .regex(/^(\d{4})?$/, NO_YEAR)
    .nullish(),
});

export const cds = [
  { id: 1, title: 'Kind of Blue', artist: 'Miles Davis', year: 1959 },
  { id: 2, title: 'Tapestry', artist: 'Carole King', year: 1971 },
  { id: 3, title: 'Homogenic', artist: 'Björk', year: 1997 },
];

export function findCd(id) {
  return cds.find((cd) => cd.id === id) ?? report.error(errors.NO_CD({ id }));
}

export function addCd(fields) {
  const { title, artist, year } = report.validate(NewCd, fields ?? {});
  if (cds.some((cd) => cd.title === title)) report.error(errors.DUPLICATE({ title }));
  if (!artist) report.warning(__x('{title} has no artist', { title }));

  const cd = { id: cds.length + 1, title, artist, year: year ? Number(year) : null };
  cds.push(cd);
  return cd;
}

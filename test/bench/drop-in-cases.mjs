// reasonlog/pino against pino: one program with only its import changed, writing to a pipe.
import { EVERYDAY_RECORDS, HARD_LOGGER_RECORDS, HARD_RECORDS } from './records.mjs';

const casesOf = (records, count) =>
  Object.entries(records).map(([name, { title }]) => ({
    name: `reasonlog/pino: ${title}`,
    count,
    contenders: { reasonlog: `drop-in:piped:reasonlog/pino:${name}`, pino: `drop-in:piped:pino:${name}` },
  }));

export const DROP_IN = {
  title: 'reasonlog/pino: the same program with only the import changed, writing to a pipe',
  cases: [
    ...casesOf(EVERYDAY_RECORDS, 60_000),
    ...casesOf(HARD_RECORDS, 20_000),
    ...casesOf({ rows: HARD_LOGGER_RECORDS.rows }, 1_000),
  ],
};

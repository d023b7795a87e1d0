// Imports albums from a CSV, JSON or JSON Lines file:  npm start -- [file] [--log path] [--encoding name]
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { dispatchers, ReportError } from 'reasonlog';
import { toAlbum } from './album.mjs';
import { readRows } from './rows.mjs';
import { __n, __x, report } from './texts.mjs';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { log: { type: 'string', default: 'logs/import.jsonl' }, encoding: { type: 'string' } },
});
const file = positionals[0] ?? `${import.meta.dirname}/albums.csv`;

// The console is open already, in the user's language. The log gets more detail, always in English.
dispatchers.open('log', { type: 'file', to: options.log, format: 'json', mode: 'VERBOSE', locale: 'en' });

const albums = [];
let skipped = 0;
for (const { place, read } of readRows(file, options.encoding)) {
  // The block catches what is reported about the row. A bug is thrown on, and ends the program.
  const attempt = () => report.try(() => toAlbum(read()), { only: ReportError });
  const result = report.scope({ context: place }, attempt);
  if (result.success) {
    albums.push(result.value);
    continue;
  }
  skipped++;
  // To the code that reads a row this was an error. To the import it is a mistake, and work goes on.
  // After INVALID there is nothing to add, since validate() has reported each mistake.
  if (result.died.code !== 'INVALID') result.reportFatal({ reason: 'MISTAKE' });
}

const total = albums.reduce((sum, album) => sum + album.price, 0);
report.success(
  __n('imported one album worth {total%,.2f}', 'imported {_count} albums worth {total%,.2f}', albums, {
    total,
  }),
);
if (skipped > 0) report.notice(__n('skipped one row', 'skipped {_count} rows', skipped));
report.notice(__x('the log is in {path}', { path: resolve(options.log) }));

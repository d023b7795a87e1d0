import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { __, __x, report } from './texts.mjs';

const COLUMNS = ['title', 'artist', 'year', 'price'];
const toKey = (name) => name.trim().toLowerCase();

function readText(file, encoding) {
  let bytes;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    report.fault(__x('cannot read {file}', { file }), error);
  }
  const mark = bytes.toString('hex', 0, 2);
  encoding ??= mark === 'fffe' || mark === 'feff' ? 'utf-16' : 'utf-8';
  const text = iconv.encodingExists(encoding) ? iconv.decode(bytes, encoding) : '\0';
  if (/[\0\uFFFD]/.test(text)) {
    report.error(__x('{file} is not {encoding} text; name its encoding with --encoding', { file, encoding }));
  }
  return text.replace(/\r\n?/g, '\n');
}

function toRow(value) {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    report.error(__('this row is not a JSON object'));
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [toKey(name), field]));
}

function parseLine(line) {
  try {
    return JSON.parse(line);
  } catch (cause) {
    report.error(__('this row is not a JSON object'), cause);
  }
}

function jsonLinesRows(text) {
  const lines = text.split('\n').map((line, index) => ({ line, place: { line: index + 1 } }));
  return lines
    .filter(({ line }) => line.trim())
    .map(({ line, place }) => ({ place, read: () => toRow(parseLine(line)) }));
}

function jsonArrayRows(text, file) {
  let items;
  try {
    items = JSON.parse(text);
  } catch (error) {
    report.error(__x('{file} is not valid JSON', { file }), error);
  }
  if (!Array.isArray(items)) report.error(__x('{file} is not a JSON array of albums', { file }));
  return items.map((item, index) => ({ place: { item: index + 1 }, read: () => toRow(item) }));
}

function csvRows(text, file) {
  // The header is the first line that names the columns; a spreadsheet may put a title above it.
  const lines = text.split('\n');
  const start = lines.findIndex((line) => COLUMNS.every((name) => line.toLowerCase().includes(name)));
  if (start < 0)
    report.error(__x('{file} has no header with the columns {columns}', { file, columns: COLUMNS }));
  const delimiter = /[,;\t|]/.exec(lines[start])?.[0] ?? ',';

  let records;
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, trim: true };
    records = parse(text, { delimiter, from_line: start + 1, info: true, ...lenient });
  } catch (error) {
    report.error(__x('{file} is not valid CSV', { file }), error);
  }
  const [header, ...rows] = records.filter(({ record }) => record.some(Boolean));
  const names = header.record.map(toKey);
  return rows.map(({ record, info }) => ({
    place: { line: info.lines },
    read() {
      if (record.slice(names.length).some(Boolean)) report.error(__('this row has too many fields'));
      return Object.fromEntries(names.map((name, index) => [name, record[index]]));
    },
  }));
}

/**
 * Each row with its place: the number of its line, or of its item in an array. `read` may report an error,
 * so it belongs inside the row's try block.
 */
export function readRows(file, encoding) {
  const text = readText(file, encoding);
  if (/^\s*\[\s*[{\]]/.test(text)) return jsonArrayRows(text, file);
  if (/^\s*\{[ \t]*\S/.test(text) || /\.(jsonl|ndjson)$/i.test(file)) return jsonLinesRows(text);
  return /^\s*\{/.test(text) || /\.json$/i.test(file) ? jsonArrayRows(text, file) : csvRows(text, file);
}

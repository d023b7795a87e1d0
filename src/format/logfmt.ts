import type { Location } from '../entry/locations';
import { isRecord } from '../support/check';
import { LIMITS } from '../support/limits';
import type { Bytes } from '../value/bytes';
import { finish, takeWriter, toJson } from '../value/json';
import { cut, type Values } from '../value/values';
import { contextAndValues, type EntryData } from './data';
import { fieldsData, type Format } from './fields';
import type { Recipe } from './format';
import { writeJson } from './json';
import { stackText } from './stack';

/** What may stand neither in a key nor in a value without quotes. */
const NOT_BARE = /[\s\x00-\x1f"=\\\x7f-\x9f\u202d\u202e\ufffd\p{Surrogate}]/gu;
/** Each dotted key repeats the keys above it. Those repeats may take this many characters. */
const MOST_REPEATED = 256 * 1024;

type Pair = [key: string, value: unknown];

/** An object's members get dotted keys. One that there is no room for stays whole. */
function flattened(values: Values, prefix = '', room = { left: MOST_REPEATED }): Pair[] {
  return Object.entries(values).flatMap(([name, value]): Pair[] => {
    const key = prefix + (name.replace(NOT_BARE, '_') || '_');
    const repeated = isRecord(value) ? (key.length + 1) * Object.keys(value).length : 0;
    if (repeated === 0 || repeated > room.left) return [[key, value]];
    room.left -= repeated;
    return flattened(value as Values, `${key}.`, room);
  });
}

/** An error is its message under `err`, where Go's loggers have it, and then its fields. */
function errorPairs(err: unknown): Pair[] {
  if (!isRecord(err) || typeof err.message !== 'string') return flattened({ err });
  const { message, ...rest } = err;
  return [['err', message], ...flattened(rest, 'err.')];
}

/** The pairs with `_` before each key that is taken. Where that would go on and on, a key gets a number. */
function distinct(pairs: readonly Pair[], others: readonly Pair[]): Pair[] {
  const taken = new Set(others.map(([key]) => key));
  return pairs.map(([key, value]) => {
    while (taken.has(key)) key = key.startsWith('___') ? `${key}_${taken.size}` : `_${key}`;
    taken.add(key);
    return [key, value];
  });
}

function writePair(out: Bytes, [key, value]: Pair): void {
  const text = typeof value === 'string' ? value : toJson(value);
  const quote = text === '' || text.search(NOT_BARE) >= 0 ? '"' : '';
  if (out.length > 0) out.ascii(' ');
  out.escaped(key);
  out.ascii(`=${quote}`);
  out.escaped(cut(text, LIMITS.text));
  out.ascii(quote);
}

/** The data of `json` as `key=value` pairs, with values and context at the top. */
export function logfmtFormat({ fields, secrets, style: { locale } }: Recipe): Format {
  const own = ['time', 'level', 'reason', 'msg', 'pid', 'hostname'];
  const constant = flattened(fieldsData(fields, secrets));
  const isGiven = ([, value]: Pair): boolean => value !== undefined;
  return (entry, detail) => {
    const writer = takeWriter(secrets, entry.locale ?? locale);
    const { out } = writer;
    writeJson(writer, entry, detail);
    const data = JSON.parse(out.toString()) as Values & EntryData;
    const { domain, code, hint, field, tags, location, stack, err } = data;
    const first = own.map((key): Pair => [key, data[key]]);
    const place = location as Location | undefined;
    const last = Object.entries({
      domain,
      tags: tags?.join(','),
      caller: place && `${place.file}:${place.line}`,
      stack: stack && stackText(entry.reason, stack as Location[]),
    })
      .concat(errorPairs(err))
      .filter(isGiven);
    // A value or a field keeps its name, also if that is one of these.
    const details = Object.entries({ code, hint, field }).filter(isGiven);
    const given = [...constant, ...flattened(contextAndValues(data)), ...details];
    // As bytes, which are outside the heap: a large record's pieces could fill it.
    out.length = 0;
    for (const pair of [...first, ...distinct(given, [...first, ...last]), ...last]) writePair(out, pair);
    out.ascii('\n');
    return finish(writer);
  };
}

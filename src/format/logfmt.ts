import type { Location } from '../entry/locations';
import { isRecord } from '../support/check';
import { finish, takeWriter, toJson } from '../value/json';
import type { Values } from '../value/values';
import { fieldsData, type Format } from './fields';
import type { Recipe } from './format';
import { writeJson } from './json';
import { stackText } from './stack';

/** What may stand neither in a key nor in a value without quotes. */
const NOT_BARE = /[\s\x00-\x1f"=\\\x7f-\x9f\u202d\u202e\ufffd\p{Surrogate}]/gu;

type Pair = [key: string, value: unknown];

/** An object's members get dotted keys. */
function flattened(values: Values, prefix = ''): Pair[] {
  return Object.entries(values).flatMap(([name, value]): Pair[] => {
    const key = prefix + (name.replace(NOT_BARE, '_') || '_');
    return isRecord(value) && Object.keys(value).length > 0 ? flattened(value, `${key}.`) : [[key, value]];
  });
}

function valueText(value: unknown): string {
  const text = typeof value === 'string' ? value : toJson(value);
  return text === '' || text.search(NOT_BARE) >= 0 ? toJson(text) : text;
}

/** An error is its message under `err`, where Go's loggers have it, and then its fields. */
function errorPairs(err: unknown): Pair[] {
  if (!isRecord(err) || typeof err.message !== 'string') return flattened({ err });
  const { message, ...rest } = err;
  return [['err', message], ...flattened(rest, 'err.')];
}

/** The data of `json` as `key=value` pairs, with values and context at the top. */
export function logfmtFormat({ fields, secrets, style: { locale } }: Recipe): Format {
  const own = ['time', 'level', 'reason', 'msg', 'pid', 'hostname'];
  const constant = flattened(fieldsData(fields, secrets));
  return (entry, detail) => {
    const writer = takeWriter(secrets, entry.locale ?? locale);
    writeJson(writer, entry, detail);
    const data = JSON.parse(finish(writer)) as Values;
    const { domain, code, hint, field, tags, location, stack, err, context, values } = data;
    const first = own.map((key): Pair => [key, data[key]]);
    const place = location as Location | undefined;
    const last: Pair[] = [
      ['domain', domain],
      ['tags', (tags as string[] | undefined)?.join(',')],
      ['caller', place && `${place.file}:${place.line}`],
      ['stack', stack && stackText(entry.reason, stack as Location[])],
      ...errorPairs(err),
    ].filter(([, value]) => value !== undefined) as Pair[];
    const taken = new Set([...first, ...last].map(([key]) => key));
    const distinct = ([key, value]: Pair): Pair => {
      while (taken.has(key)) key = `_${key}`;
      taken.add(key);
      return [key, value];
    };
    const given = [...constant, ...flattened({ ...(context as Values), ...(values as Values) })].map(
      distinct,
    );
    // A value or a field of the same name keeps it.
    const details = Object.entries({ code, hint, field }).filter(([, value]) => value !== undefined);
    return `${[...first, ...given, ...details.map(distinct), ...last].map(([key, value]) => `${key}=${valueText(value)}`).join(' ')}\n`;
  };
}

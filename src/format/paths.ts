// Dotted paths into JSON data.
import { isRecord } from '../support/check';

/** The member at a path such as `req.id`. A key may itself hold dots. */
export function memberAt(data: unknown, path: string): unknown {
  if (!isRecord(data)) return undefined;
  if (Object.hasOwn(data, path)) return data[path];
  const [key = ''] = path.split('.', 1);
  return Object.hasOwn(data, key) ? memberAt(data[key], path.slice(key.length + 1)) : undefined;
}

/** Puts `value` under nested `keys`. What is there already stays, except that two objects are merged. */
export function addAt(
  data: Record<string, unknown>,
  [key = '', ...rest]: readonly string[],
  value: unknown,
): void {
  const present = data[key];
  if (rest.length > 0) {
    const inner = (data[key] ??= {});
    if (isRecord(inner)) addAt(inner, rest, value);
  } else if (present === undefined) data[key] = value;
  else if (isRecord(present) && isRecord(value)) data[key] = { ...value, ...present };
}

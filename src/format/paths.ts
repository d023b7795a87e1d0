// Dotted paths into JSON data.
import { isRecord } from '../support/check';

/** The member at a path such as `req.id`. A key may itself hold dots. */
export function memberAt(data: unknown, path: string): unknown {
  if (!isRecord(data)) return undefined;
  if (Object.hasOwn(data, path)) return data[path];
  const dot = path.indexOf('.');
  if (dot < 0) return undefined;
  const key = path.slice(0, dot);
  return Object.hasOwn(data, key) ? memberAt(data[key], path.slice(dot + 1)) : undefined;
}

/** Puts `value` under nested `keys`. What is there already stays, except that two objects are merged. */
export function addAt(
  data: Record<string, unknown>,
  [key = '', ...rest]: readonly string[],
  value: unknown,
): void {
  const present = data[key];
  if (rest.length > 0) {
    // A copy, since the same object may also stand elsewhere in the data.
    if (present == null || isRecord(present)) addAt((data[key] = { ...present }), rest, value);
  } else if (present === undefined) data[key] = value;
  else if (isRecord(present) && isRecord(value)) data[key] = { ...value, ...present };
}

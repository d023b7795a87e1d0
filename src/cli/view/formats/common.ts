// What the formats spell alike.
import { type Reason, REASONS } from '../../../entry/reasons';
import type { Values } from '../../../value/values';
import { type Stored, stringOrNone } from '../stored';

/** The reason that a level stands for where the line names none. */
const REASON_OF_LEVEL = new Map<string | undefined, Reason>([
  ['trace', 'TRACE'],
  ['debug', 'ASSERT'],
  ['info', 'NOTICE'],
  ['notice', 'NOTICE'],
  ['warn', 'WARNING'],
  ['warning', 'WARNING'],
  ['error', 'ERROR'],
  ['critical', 'ALERT'],
  ['fatal', 'ALERT'],
]);

export function isReason(value: unknown): value is Reason {
  return REASONS.includes(value as Reason);
}

export function reasonOfLevel(level: unknown): Reason | undefined {
  return REASON_OF_LEVEL.get(stringOrNone(level)?.toLowerCase());
}

/** Takes a date as text, or seconds or milliseconds since 1970. */
export function millisecondsOf(time: unknown): number | undefined {
  // 1e11 seconds are three thousand years, and 1e11 milliseconds are three years.
  const date = new Date(
    typeof time === 'number' ? (time < 1e11 ? time * 1000 : time) : (stringOrNone(time) ?? NaN),
  );
  return Number.isNaN(date.getTime()) ? undefined : date.getTime();
}

export function isTagList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((tag) => typeof tag === 'string');
}

/** The code, hint and field, and the keys that held them. Ours has `_` in front where the application uses the name. */
export function detailsOf(line: Values): [Pick<Stored, 'code' | 'hint' | 'field'>, string[]] {
  const keys = ['code', 'hint', 'field'].map((name) =>
    [`_${name}`, name].find((key) => typeof line[key] === 'string'),
  );
  const [code, hint, field] = keys.map((key) => (key === undefined ? undefined : stringOrNone(line[key])));
  return [{ code, hint, field }, keys.filter((key) => key !== undefined)];
}

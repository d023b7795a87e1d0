import { bitOf, checkAccept } from '../../entry/reasons';
import { memberAt } from '../../format/paths';
import { toDate } from '../../message/dates';
import { isRecord, quantity, refuse } from '../../support/check';
import type { Values } from '../../value/values';
import { listOf } from '../command';
import type { Stored } from './stored';

type Test = (stored: Stored) => boolean;

export interface Selection {
  readonly accept?: string;
  readonly domain?: string[];
  readonly tag?: string[];
  readonly code?: string[];
  readonly since?: string;
  readonly until?: string;
  readonly where?: string[];
}

const MOMENT =
  'a time such as 2026-12-18T09:00, Unix seconds such as 1797584400, or an age such as 15m, 2h or 3d';
const age = quantity({ s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 6048e5 }, MOMENT);
/** `Date` would make something of February 30th or of 09:75, so a date and its time are checked apart. */
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)[T ](.*)$/;
/** The start of a time of day. What follows, such as a zone, is left to `Date`. */
const TIME = /^\d\d?:[0-5]\d(:[0-5]\d)?(?![:\d])/;

/** Milliseconds since 1970. */
function momentOf(given: string, option: string): number {
  const text = given.trim();
  if (/^(@\d{1,11}|\d{9,11}|0)(\.\d+)?$/.test(text)) return Number(text.replace('@', '')) * 1000;
  if (/^\d{13}$/.test(text)) return Number(text);
  if (/^[\d.]+ *[a-z]+$/i.test(text)) return Date.now() - age(text, option);
  const [, day, time = ''] = DATE_AND_TIME.exec(text) ?? [];
  // A number such as 3600 is hardly meant as a year.
  const isSound = day === undefined ? !/^(?!19|20)\d+$/.test(text) : toDate(day) && TIME.test(time);
  return (isSound ? toDate(text)?.getTime() : undefined) ?? refuse(option, given, MOMENT);
}

function periodTest(since: string | undefined, until: string | undefined): Test {
  const start = since === undefined ? -Infinity : momentOf(since, '--since');
  const end = until === undefined ? Infinity : momentOf(until, '--until');
  if (end < start) throw new TypeError('--until is before --since');
  return ({ milliseconds = NaN }) => milliseconds >= start && milliseconds <= end;
}

function whereTest(condition: string): Test {
  const [, key = '', wanted] = /^([^=]+)=(.*)$/s.exec(condition) ?? refuse('--where', condition, 'KEY=VALUE');
  const matches = (value: unknown): boolean =>
    (typeof value === 'string' ? value : JSON.stringify(value)) === wanted;
  return ({ context, values, line, code }) =>
    [context, values, line, { code }].some((root) => matches(memberAt(root, key)));
}

/** The code of a report, and those of its cause and of all the errors behind that. */
function codesOf({ code, err }: Stored): string[] {
  const errors = [{ code, cause: err }] as Values[];
  for (const error of errors)
    for (const inner of [error.cause, error.errors].flat()) if (isRecord(inner)) errors.push(inner);
  return errors.flatMap(({ code }) =>
    typeof code === 'string' || typeof code === 'number' ? String(code) : [],
  );
}

/** One test for each option that was given. */
export function testsOf({ accept, domain, tag, code, since, until, where = [] }: Selection): Test[] {
  const tests = where.map(whereTest);
  const [domains, tags, codes] = [listOf(domain), listOf(tag), listOf(code)];
  if (accept !== undefined) {
    const reasons = checkAccept(accept, '--accept');
    tests.push((stored) => (bitOf(stored.reason) & reasons) !== 0);
  }
  if (domains.length > 0)
    tests.push((stored) => domains.some((name) => `${stored.domain}.`.startsWith(`${name}.`)));
  if (tags.length > 0) tests.push((stored) => stored.tags.some((own) => tags.includes(own)));
  if (codes.length > 0) tests.push((stored) => codesOf(stored).some((own) => codes.includes(own)));
  if (since !== undefined || until !== undefined) tests.push(periodTest(since, until));
  return tests;
}

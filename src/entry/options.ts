import type { Message } from '../message/message';
import type { AnyValues } from '../message/placeholders';
import { checkTags } from '../message/tags';
import {
  type Check,
  type Checked,
  flag,
  integer,
  isRecord,
  record,
  refuse,
  text,
  texts,
} from '../support/check';
import { type Context, contextOf } from '../value/context';
import { isError, isObject, isPlainObject, keysOf } from '../value/values';
import type { Entry } from './entry';
import type { Location } from './locations';
import { bitOf, checkReason, FATAL, type ReasonName } from './reasons';

/** What steers a report. */
export interface ReportOptions {
  /** Only the dispatchers of these names get it. */
  to?: string | readonly string[];
  /** Labels to select by. */
  tags?: string | readonly string[];
  /** Wins over the context of the child, the scope and the domain. */
  context?: AnyValues;
  /** Wins over each dispatcher's locale. */
  locale?: string;
  /** The error, or anything else, that led to this. */
  cause?: unknown;
  /** The exit code, should this report end the program. */
  errno?: number;
  /** The status of the answer, from 400 to 599, should this report end a web request. */
  httpStatus?: number;
  /** Overrules the reason, in `report.log()` and in a replay. */
  isFatal?: boolean;
  /** Stands in for the caller's location. */
  location?: Location;
}

/** What a replay changes. Tags and context are added; a new reason brings its own fatality. */
export interface Overrides extends ReportOptions {
  reason?: ReasonName;
}

/** What `entry.with()` replaces. */
export interface EntryChanges extends Overrides {
  /** A string is literal text. */
  message?: Message | string;
}

export const checkContext: Check<Context> = (value, where) => contextOf(record(value, where));

const location: Check<Location> = (value, where) =>
  isRecord(value) && typeof value.file === 'string' && Number.isInteger(value.line)
    ? { file: value.file, line: value.line as number, column: Number(value.column) || undefined }
    : refuse(where, value, '{ file, line, column? }');

export const REPORT_OPTIONS = {
  to: texts,
  tags: checkTags,
  context: checkContext,
  locale: text,
  cause: (value: unknown): unknown => value,
  errno: integer(-0xffff, 0xffff),
  httpStatus: integer(400, 599),
  isFatal: flag,
  location,
};

const ERROR_KEYS = /^(?:code|name|status|statusCode|error|syscall)$/;
/** The options that a caught object may just as well have as fields. */
const ALSO_FIELDS = /^(?:cause|errno|location|context)$/;

/** Whether what stands in place of the options is meant as options, misspelt or not. Anything else is a cause. */
export function isOptions(given: unknown): given is Record<string, unknown> {
  if (!isObject(given) || isError(given)) return false;
  const keys = keysOf(given);
  if (keys.length === 0) return isPlainObject(given);
  const known = keys.filter((key) => Object.hasOwn(REPORT_OPTIONS, key));
  if (known.length === keys.length) return true;
  if (known.length === 0 || keys.includes('message') || keys.includes('stack')) return false;
  return !(known.every((key) => ALSO_FIELDS.test(key)) && keys.some((key) => ERROR_KEYS.test(key)));
}

export const OVERRIDES = { reason: checkReason, ...REPORT_OPTIONS };

/** @internal The fields that `options` change. Their tags and context are added to those of `base`. */
export function changesOf(
  base: Pick<Entry, 'tags' | 'bound'>,
  options: Checked<typeof OVERRIDES>,
): Partial<Entry> {
  const { reason, tags, context, ...rest } = options;
  return {
    ...(reason && { reason, bit: bitOf(reason), isFatal: (bitOf(reason) & FATAL) !== 0 }),
    ...(tags && { tags: [...new Set([...base.tags, ...tags])] }),
    ...(context && { bound: base.bound.merge(context).resolved() }),
    ...rest,
  };
}

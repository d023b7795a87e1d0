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
  /** Only the dispatchers of these names get it. A name that is not open is announced on stderr. Default: all. */
  to?: string | readonly string[];
  /** Labels to select by. A string is split at spaces and commas; the items of a list stay whole. Default: none. */
  tags?: string | readonly string[];
  /** More context for this report. It wins over that of the child, the scope and the domain. Default: none. */
  context?: AnyValues;
  /** The language in which it is written. Default: each dispatcher's own. */
  locale?: string;
  /** The error, or anything else, that led to this. Default: none. */
  cause?: unknown;
  /** The exit code, if this report ends the program. Default: the cause's system error number, else 1. */
  errno?: number;
  /** The status of the answer, from 400 to 599, if this report ends a web request. Default: by the reason. */
  httpStatus?: number;
  /** Whether it is thrown. Only for `report.log()` and a replay. Default: by the reason. */
  isFatal?: boolean;
  /** The place in the source to show. Default: that of the call. */
  location?: Location;
}

/** What a replay changes. Tags and context are added. */
export interface Overrides extends ReportOptions {
  /** A new reason, which also decides whether the report is fatal. Default: the reason that it has. */
  reason?: ReasonName;
}

/** What `entry.with()` replaces. */
export interface EntryChanges extends Overrides {
  /** A new message. A string is literal text. Default: the message that it has. */
  message?: Message | string;
}

/** The options of `new ReportError()`. */
export interface ReportErrorOptions extends Omit<ReportOptions, 'isFatal'> {
  /** Why it is thrown. Default `ERROR`. */
  reason?: ReasonName;
}

export const checkContext: Check<Context> = (value, where) => contextOf(record(value, where));

const location: Check<Location> = (value, where) =>
  isRecord(value) && typeof value.file === 'string' && Number.isInteger(value.line)
    ? { file: value.file, line: value.line as number, column: Number(value.column) || undefined }
    : refuse(where, value, '{ file, line, column? }');

const COMMON_OPTIONS = {
  to: texts,
  tags: checkTags,
  context: checkContext,
  locale: text,
  cause: (value: unknown): unknown => value,
  errno: integer(-0xffff, 0xffff),
  httpStatus: integer(400, 599),
  location,
};

export const REPORT_OPTIONS = { ...COMMON_OPTIONS, isFatal: flag };
export const OVERRIDES = { reason: checkReason, ...REPORT_OPTIONS };
export const ERROR_OPTIONS = { reason: checkReason, ...COMMON_OPTIONS };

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

/** @internal The fields that `options` change. Their tags and context are added to those of `base`. */
export function changesOf(
  base: Pick<Entry, 'tags' | 'bound'>,
  options: Checked<typeof OVERRIDES>,
): Partial<Entry> {
  const { reason, tags, context, ...rest } = options;
  return {
    ...(reason && {
      reason,
      bit: bitOf(reason),
      isFatal: (bitOf(reason) & FATAL) !== 0,
      levelName: undefined,
    }),
    ...(tags && { tags: [...new Set([...base.tags, ...tags])] }),
    ...(context && { bound: base.bound.merge(context).resolved() }),
    ...rest,
  };
}

import { type Context, contextOf } from '../value/context';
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
import type { Fields, Location } from './entry';
import { bitOf, checkReason, FATAL } from './reasons';

export const checkContext: Check<Context> = (value, where) => contextOf(record(value, where));

const location: Check<Location> = (value, where) =>
  isRecord(value) && typeof value.file === 'string' && Number.isInteger(value.line)
    ? { file: value.file, line: value.line as number, column: Number(value.column) || undefined }
    : refuse(where, value, '{ file, line, column? }');

export const REPORT_OPTIONS = {
  to: texts,
  tags: texts,
  context: checkContext,
  locale: text,
  cause: (value: unknown): unknown => value,
  errno: integer(-0xffff, 0xffff),
  httpStatus: integer(400, 599),
  isFatal: flag,
  location,
};

export const OVERRIDES = { reason: checkReason, ...REPORT_OPTIONS };

/** The fields that `options` change. Their tags and context are added to those of `base`. */
export function changesOf(
  base: Pick<Fields, 'tags' | 'bound'>,
  options: Checked<typeof OVERRIDES>,
): Partial<Fields> {
  const { reason, tags, context, ...rest } = options;
  return {
    ...(reason && { reason, bit: bitOf(reason), isFatal: (bitOf(reason) & FATAL) !== 0 }),
    ...(tags && { tags: [...new Set([...base.tags, ...tags])] }),
    ...(context && { bound: base.bound.merge(context).resolved() }),
    ...rest,
  };
}

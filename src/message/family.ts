import { checkOptions, record, refuse, text } from '../support/check';
import { membersOf } from '../value/members';
import { NO_VALUES } from '../value/values';
import type { Kind } from './content';
import { type Extras, Message, NO_EXTRAS } from './message';
import type { AnyValues, ValuesThen } from './placeholders';
import { checkTags } from './tags';

/** How a message is shown and selected. */
export interface MessageOptions {
  /** What stands between the items of an array. Default `', '`. */
  join?: string;
  /** Labels by which filters and try blocks can select the report. Default: none. */
  tags?: string | readonly string[];
  /** Chooses between translations, and wins over the context of the scope and the domain. Default: none. */
  context?: AnyValues;
}

/** A number, or an array for its length. */
export type Count = number | bigint | readonly unknown[];

type Plural = <One extends string, Many extends string, V = unknown>(
  one: One,
  many: Many,
  count: Count,
  ...rest: ValuesThen<One | Many, MessageOptions, V>
) => Message;

type PluralInContext = <One extends string, Many extends string, V = unknown>(
  msgctxt: string,
  one: One,
  many: Many,
  count: Count,
  ...rest: ValuesThen<One | Many, MessageOptions, V>
) => Message;

/** The functions that make a domain's messages. They work detached. */
export interface Family {
  /**
   * A message to translate.
   * @example
   * __('the disk is full');
   */
  readonly __: (msgid: string) => Message;
  /**
   * A message to translate and fill in.
   * @example
   * __x('hello {name}', { name: 'Ada' });
   */
  readonly __x: <T extends string, V = unknown>(
    msgid: T,
    ...rest: ValuesThen<T, MessageOptions, V>
  ) => Message;
  /**
   * A message whose form follows `count`, which it can show as `{_count}`.
   * @example
   * __n('one file', '{_count} files', 3);
   */
  readonly __n: Plural;
  /**
   * The same as `__n`.
   * @example
   * __nx('one file in {folder}', '{_count} files in {folder}', 3, { folder: 'logs' });
   */
  readonly __nx: Plural;
  /**
   * The same as `__n`.
   * @example
   * __xn('one file in {folder}', '{_count} files in {folder}', 3, { folder: 'logs' });
   */
  readonly __xn: Plural;
  /**
   * `__` with a msgctxt, which tells equal source texts apart.
   * @example
   * __p('menu', 'Open');
   */
  readonly __p: (msgctxt: string, msgid: string) => Message;
  /**
   * `__x` with a msgctxt.
   * @example
   * __px('menu', 'Open {file}', { file: 'a.txt' });
   */
  readonly __px: <T extends string, V = unknown>(
    msgctxt: string,
    msgid: T,
    ...rest: ValuesThen<T, MessageOptions, V>
  ) => Message;
  /**
   * `__n` with a msgctxt.
   * @example
   * __np('disc', 'one track', '{_count} tracks', 12);
   */
  readonly __np: PluralInContext;
  /**
   * The same as `__np`.
   * @example
   * __npx('disc', 'one track by {artist}', '{_count} tracks by {artist}', 12, { artist: 'Ada' });
   */
  readonly __npx: PluralInContext;
  /**
   * A message in MessageFormat 2. The source is the msgid.
   * @example
   * __mf('You owe {$total :number}', { total: 1200 });
   */
  readonly __mf: (source: string, values?: AnyValues, options?: MessageOptions) => Message;
  /**
   * Marks a text for extraction and returns it, to be given to `__` later.
   * @example
   * const title = N__('Settings');
   */
  readonly N__: <T extends string>(msgid: T) => T;
  /**
   * Marks a singular and a plural, to be given to `__n` later.
   * @example
   * const files = N__n('one file', '{_count} files');
   */
  readonly N__n: <One extends string, Many extends string>(one: One, many: Many) => [One, Many];
  /**
   * Marks each word of a text, and returns the words.
   * @example
   * const colours = N__w('red green blue');
   */
  readonly N__w: (words: string) => string[];
}

const OPTIONS = {
  join: (value: unknown, where: string): string => (value === '' ? '' : text(value, where)),
  tags: checkTags,
  context: (value: unknown, where: string): AnyValues => membersOf(record(value, where)),
};

function source(value: unknown, role: string): string {
  return typeof value === 'string' ? value : refuse(role, value, 'a string');
}

function countOf(count: unknown): number {
  if (Array.isArray(count)) return count.length;
  const isNumeric =
    typeof count === 'number' || typeof count === 'bigint' || (typeof count === 'string' && count);
  return isNumeric && Number.isFinite(Number(count))
    ? Number(count)
    : refuse('count', count, 'a number or an array');
}

export function createMessage(
  domain: string,
  kind: Kind,
  msgid: string,
  extras: Extras,
  values?: AnyValues,
  options?: MessageOptions,
): Message {
  const all =
    options === undefined ? extras : { ...extras, ...checkOptions(options, OPTIONS, 'message options') };
  const message = new Message(kind, source(msgid, 'msgid'), NO_VALUES, domain, all);
  return values == null ? message : message.take(record(values, 'message values'));
}

/** All but `__mf`, which mf.ts makes. */
export function createFamily(domain: string): Omit<Family, '__mf'> {
  const inContext = (msgctxt: string): Extras => ({ msgctxt: source(msgctxt, 'msgctxt') });
  const counted = (many: string, count: Count): Extras => ({
    plural: source(many, 'plural'),
    count: countOf(count),
  });

  const __x = (msgid: string, values?: AnyValues, options?: MessageOptions): Message =>
    createMessage(domain, 'gettext', msgid, NO_EXTRAS, values, options);
  const __px = (msgctxt: string, msgid: string, values?: AnyValues, options?: MessageOptions): Message =>
    createMessage(domain, 'gettext', msgid, inContext(msgctxt), values, options);
  const __n: Plural = (one, many, count, ...[values, options]) =>
    createMessage(domain, 'gettext', one, counted(many, count), values, options);
  const __np: PluralInContext = (msgctxt, one, many, count, ...[values, options]) =>
    createMessage(
      domain,
      'gettext',
      one,
      { ...inContext(msgctxt), ...counted(many, count) },
      values,
      options,
    );

  return {
    __: (msgid) => __x(msgid),
    __x: __x as Family['__x'],
    __n,
    __nx: __n,
    __xn: __n,
    __p: (msgctxt, msgid) => __px(msgctxt, msgid),
    __px: __px as Family['__px'],
    __np,
    __npx: __np,
    N__: (msgid) => msgid,
    N__n: (one, many) => [one, many],
    N__w: (words) => words.split(/\s+/).filter(Boolean),
  };
}

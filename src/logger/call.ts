// What the arguments of one call mean.
import { ReportError } from '../entry/report-error';
import { lateMessage, literalMessage } from '../message/late';
import { Message, NO_EXTRAS } from '../message/message';
import { isRecord } from '../support/check';
import { toError } from '../value/errors';
import { httpView } from '../value/http';
import { isPlainValues, membersOf } from '../value/members';
import { Redaction } from '../value/redaction';
import {
  copyOf,
  failed,
  hasMethods,
  isError,
  isObject,
  isPlainObject,
  isRenderable,
  NO_VALUES,
  read,
  type Values,
} from '../value/values';
import type { Shaping } from './shaping';
import { joinWords, placesIn } from './text';

export interface Call {
  /** A message and what fills it; empty if none was given. */
  words: readonly unknown[];
  /** A copy, which is ours to change. */
  values: Record<string, unknown> | undefined;
}

/** pino's rule for what stands in first place. */
function valuesOf(first: object): Record<string, unknown> {
  if (isPlainValues(first)) return copyOf(first);
  if (isPlainObject(first)) return membersOf(first);
  if (isError(first)) return { err: first };
  try {
    if (httpView(first)) return hasMethods(first, 'getHeaders') ? { res: first } : { req: first };
  } catch {
    // What is wrong with it is announced when it is shown.
  }
  return membersOf(first);
}

/** What pino's serializers give inherits `raw`, for which it would be taken for the request itself and shown anew. */
function withoutRaw(shown: unknown): unknown {
  return isObject(shown) && 'raw' in shown && !Object.hasOwn(shown, 'raw') ? { ...shown } : shown;
}

/** Runs the serializers. A function is dropped, as pino does: in a report it would be called as a lazy value. */
export function serialize(
  values: Record<string, unknown>,
  { serializers }: Shaping,
): Record<string, unknown> {
  for (const key in values) {
    let value = values[key];
    const serializer = serializers.size > 0 && value !== undefined ? serializers.get(key) : undefined;
    if (serializer) {
      try {
        value = values[key] = withoutRaw(serializer(value));
      } catch (error) {
        value = values[key] = failed(`the serializer "${key}"`, error);
      }
    }
    if (typeof value === 'function') values[key] = undefined;
  }
  return values;
}

/** pino drops what no placeholder takes. Here objects are values as in winston, and the rest stays in the text. */
function takeSurplus(call: Call): void {
  const used = isError(call.words[0]) ? 0 : 1 + placesIn(call.words[0]);
  if (call.words.length <= used) return;
  call.words = call.words.filter((word, index) => {
    if (index < used) return true;
    if (isError(word) && call.values?.err === undefined) call.values = { ...call.values, err: word };
    else if (isPlainObject(word)) call.values = { ...membersOf(word as object), ...call.values };
    else return word !== undefined;
    return false;
  });
}

/** `(message, ...args)` or `(values, message, ...args)`. */
export function pinoCall(args: readonly unknown[]): Call {
  const [first] = args;
  const hasValues =
    typeof first === 'object'
      ? first === null
        ? args.length > 1
        : !isRenderable(first)
      : first === undefined;
  const call: Call = hasValues
    ? {
        words: args.length > 2 ? args.slice(1) : args[1] === undefined ? [] : [args[1]],
        values: first ? valuesOf(first) : undefined,
      }
    : { words: args, values: undefined };
  if (call.words.length > 1 || isError(call.words[0])) takeSurplus(call);
  return call;
}

/** All is text, and the first Error is the cause as well. */
export function consoleCall(args: readonly unknown[]): Call {
  const err = args.find(isError);
  return { words: args.length > 0 ? args : [''], values: err && { err } };
}

/** A serializer's record of an error is an error again, so that each format finds its stack. */
function causeOf(shown: unknown, given: unknown): unknown {
  const isErrorRecord =
    shown !== given && isRecord(shown) && !isError(shown) && typeof shown.stack === 'string';
  return isErrorRecord && typeof shown.type === 'string' ? toError(shown) : shown;
}

function wordsMessage(words: readonly unknown[], values: Values, prefix: string, domain: string): Message {
  const [first] = words;
  if (typeof first === 'string' && words.length === 1)
    return new Message('literal', prefix + first, values, domain, NO_EXTRAS);
  if (isRenderable(first)) {
    let message = first as Message;
    if (words.length > 1) message = message.concat(' ', wordsMessage(words.slice(1), NO_VALUES, '', domain));
    if (prefix) return new Message('literal', prefix, values, domain, NO_EXTRAS).concat(message);
    return values === NO_VALUES ? message : Message.prototype.withValues.call(message, values);
  }
  if (!words.some(isObject))
    return new Message('literal', prefix + joinWords(words), values, domain, NO_EXTRAS);
  const make = (redaction: Redaction): string =>
    prefix +
    joinWords(
      words.map((word) =>
        isObject(word) ? redaction.under('values', () => redaction.ifNeeded(word)) : word,
      ),
    );
  return lateMessage(domain, make, values);
}

/** Without words, the message is the value `msg`, or else the error's. */
function messageOf(
  { words }: Call,
  values: Record<string, unknown>,
  err: unknown,
  prefix: string,
  domain: string,
): Message {
  if (words.length > 0) return wordsMessage(words, values, prefix, domain);
  if (values.msg !== undefined) {
    const { msg, ...rest } = values;
    return wordsMessage([msg], rest, '', domain);
  }
  if (err instanceof ReportError) return wordsMessage([err.entry.message], values, '', domain);
  if (isError(err)) return literalMessage(err, domain, 'err').take(values);
  const text = isObject(err) ? read(err, 'message') : undefined;
  return wordsMessage([typeof text === 'string' ? text : ''], values, '', domain);
}

/** The report for a call. `redaction` is for the secrets that the logger itself names. */
export function reportOf(
  call: Call,
  shaping: Shaping,
  domain: string,
  redaction: Redaction | undefined,
): { message: Message; cause: unknown } {
  const hide = <T>(root: string, value: T): T =>
    redaction ? (redaction.under(root, () => redaction.value(value)) as T) : value;
  if (redaction) call.words = call.words.map((word) => hide('values', word));
  if (call.values === undefined && call.words.length > 0) {
    return { message: wordsMessage(call.words, NO_VALUES, shaping.prefix, domain), cause: undefined };
  }
  const given = call.values?.err;
  let values = hide('values', serialize(call.values ?? {}, shaping));
  let cause: unknown;
  if (given !== undefined) {
    const { err, ...rest } = values;
    [values, cause] = [rest, causeOf(err, given)];
  }
  const err = call.words.length === 0 ? hide('err', given) : undefined;
  return { message: messageOf(call, values, err, shaping.prefix, domain), cause };
}

// A logger's call as a report.
import { isDefaultConsole, travel } from '../entry/deliver';
import { currentState } from '../entry/async-state';
import { type Draft, entryOf, ReportError } from '../entry/entry';
import { locate } from '../entry/origin';
import { rankOf } from '../entry/reasons';
import { redact } from '../format/redact';
import { lateMessage, literalMessage } from '../message/late';
import { Message, NO_EXTRAS, withValues } from '../message/message';
import { textOf } from '../message/render';
import { isNeeded } from '../report/send';
import { isRecord } from '../support/check';
import { INTERCEPTOR } from '../support/older-copies';
import { hasBrand } from '../support/shared';
import { type Context, NO_CONTEXT } from '../value/context';
import { toError } from '../value/errors';
import type { Redaction } from '../value/redaction';
import { copyOf, isError, isObject, isRenderable, NO_VALUES, read, type Values } from '../value/values';
import type { ReadCall } from './call';
import { shownMessage } from './report-errors';
import { ON_RETURN } from './returned';
import { pinoError, runSerializer, afterSerializers } from './serializers';
import { formattedValues, type Shaping } from './shaping';
import { domainOf, type Method, type State, thresholdIn } from './state';
import { joinWords } from './text';

/** A call after its serializers have run. */
interface ShownCall {
  /** A message and what fills it; empty if none was given. */
  readonly words: readonly unknown[];
  readonly values: Values;
  /** What stood under `errorKey` before the serializers. */
  readonly error: unknown;
  readonly messageKey: string;
  readonly errorKey: string;
}

/** Whether anything but the default console could take a call of a logger that has its own destination. */
export function isWantedElsewhere(state: State, { bit }: Method): boolean {
  if (currentState()[INTERCEPTOR] !== undefined) return true;
  return thresholdIn(state).gate.routes[rankOf(bit)]?.every(isDefaultConsole) === false;
}

/** A function is dropped, as pino does: in a report it would be called as a lazy value. */
function dropFunctions(values: Record<string, unknown>): Record<string, unknown> {
  for (const key in values) if (typeof values[key] === 'function') values[key] = undefined;
  return values;
}

/** A serializer's record of an error is an error again, so that each format finds its stack. */
function causeOf(shown: unknown, given: unknown): unknown {
  const isErrorRecord =
    shown !== given && isRecord(shown) && !isError(shown) && typeof shown.stack === 'string';
  return isErrorRecord && typeof shown.type === 'string' ? toError(shown) : shown;
}

function wordsMessage(words: readonly unknown[], values: Values, prefix: string, domain: string): Message {
  const first = words[0];
  if (typeof first === 'string' && words.length === 1)
    return new Message('literal', prefix + first, values, domain, NO_EXTRAS);
  if (isRenderable(first)) {
    let message = first as Message;
    if (words.length > 1) message = message.concat(' ', wordsMessage(words.slice(1), NO_VALUES, '', domain));
    if (prefix) return new Message('literal', prefix, values, domain, NO_EXTRAS).concat(message);
    return values === NO_VALUES ? message : withValues(message, values);
  }
  if (!words.some(isObject))
    return new Message('literal', prefix + joinWords(words), values, domain, NO_EXTRAS);
  return lateMessage(domain, (redaction) => prefix + joinWords(words, redaction), values);
}

/** Without words, the message is the error's. */
function errorMessage(error: unknown, values: Values, domain: string): Message {
  if (error instanceof ReportError) return wordsMessage([error.entry.message], values, '', domain);
  if (isError(error)) return literalMessage(error, domain, 'err').take(values);
  const text = isObject(error) ? read(error, 'message') : undefined;
  if (typeof text !== 'string') return wordsMessage([''], values, '', domain);
  return lateMessage(domain, (walk) => joinWords([shownMessage(error as object, text, walk)]), values);
}

/** The message after the serializer and the redact path that name it by its `key`. */
function shapedMessage(message: Message, key: string, shaping: Shaping, wasAmongValues: boolean): Message {
  // The serializers have run on the values already.
  const serializer = wasAmongValues ? undefined : shaping.serializers.get(key);
  const secrets = wasAmongValues || shaping.redactsMessage ? shaping.secrets : undefined;
  if (serializer === undefined && secrets === undefined) return message;
  const shape = (text: string): string => {
    const shown = serializer ? runSerializer(serializer, key, text) : text;
    return joinWords([(secrets ? secrets.member(key, shown, NO_VALUES, ['values']) : shown) ?? '']);
  };
  const text = message.untranslated();
  if (text === '' || shape(text) === text) return message;
  const make = (redaction: Redaction): string => shape(textOf(message, 'C', NO_VALUES, redaction.secrets));
  return lateMessage(message.domain, make, message.values);
}

function contentOf(call: ShownCall, shaping: Shaping, domain: string): { message: Message; cause: unknown } {
  const { words, error, messageKey, errorKey } = call;
  let { values } = call;
  let cause: unknown;
  // The paths of `redact` find a cause by the name `err`, so an error under another key has to stay a value.
  if (error !== undefined && (errorKey === 'err' || shaping.secrets === undefined)) {
    const { [errorKey]: shown, ...rest } = values;
    values = rest;
    const serializer = shaping.serializers.get(errorKey) ?? shaping.serializers.get('err');
    cause = serializer === pinoError ? error : causeOf(shown, error);
  }
  const isAmongValues = words.length === 0 && values[messageKey] !== undefined;
  let message: Message;
  if (isAmongValues) {
    const { [messageKey]: text, ...rest } = values;
    message = wordsMessage([text], rest, '', domain);
  } else if (words.length > 0) message = wordsMessage(words, values, shaping.prefix, domain);
  else message = errorMessage(error, values, domain);
  if (shaping.serializers.size > 0 || shaping.secrets)
    message = shapedMessage(message, messageKey, shaping, isAmongValues);
  return { message, cause };
}

function send(
  state: State,
  method: Method,
  call: ShownCall,
  context: Context,
  finish?: (entry: Draft) => void,
): void {
  const { shaping } = state;
  const { reason, bit } = method;
  const { gate } = thresholdIn(state);
  const place = currentState();
  const { message, cause } = contentOf(call, shaping, gate.domain);
  const origin = { gate, domain: domainOf(state.family), context };
  let entry = entryOf(origin, gate, place, reason, bit, message, cause);
  entry.isPrivate = true;
  entry.levelName = method.name;
  locate(entry, gate, place, method.boundary);
  if (shaping.secrets) entry = redact(entry, shaping.secrets);
  finish?.(entry);
  travel(entry, place, place[INTERCEPTOR], gate);
}

/** Reports the call of a logger that has no destination of its own, if anything would take it. */
export function logReport(state: State, method: Method, read: ReadCall, args: readonly unknown[]): void {
  const { gate } = thresholdIn(state);
  if ((gate.needs & method.bit) === 0 && !isNeeded(gate, currentState(), method.bit)) return;
  const first = args[0];
  if (hasBrand(first, ON_RETURN)) return (first as { [ON_RETURN](): void })[ON_RETURN]();
  const { shaping } = state;
  // The format `pino` tells a call without a message from an empty message by its having values.
  const { words, values: given = words.length > 0 ? NO_VALUES : {} } = read(args);
  const formatted = formattedValues(given, shaping);
  const shown = afterSerializers(formatted, shaping.serializers);
  const values = shown === NO_VALUES ? shown : dropFunctions(shown === given ? shown : copyOf(shown));
  const call = { words, values, error: formatted.err, messageKey: 'msg', errorKey: 'err' };
  send(state, method, call, state.context ?? NO_CONTEXT);
}

/** Reports the call whose line `write` writes. `bindings` are without secrets already. */
export function reportCall(
  state: State,
  method: Method,
  call: ShownCall,
  bindings: Context,
  write: () => void,
): void {
  const values = call.values === NO_VALUES ? NO_VALUES : dropFunctions(copyOf(call.values));
  send(state, method, { ...call, values }, NO_CONTEXT, (entry) => {
    entry.bound = entry.bound.merge(bindings);
    entry.writeOwnLine = write;
  });
}

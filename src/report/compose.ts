import type { AsyncState } from '../entry/async-state';
import { type Draft, Entry } from '../entry/entry';
import { type Gate, gateOf } from '../entry/gates';
import { type Boundary, captureLocation, captureStack } from '../entry/locations';
import { changesOf, isOptions, REPORT_OPTIONS } from '../entry/options';
import { complete } from '../entry/provided';
import type { ReasonSet, Reason } from '../entry/reasons';
import { ReportError } from '../entry/report-error';
import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { literalMessage } from '../message/late';
import { Message, NO_EXTRAS } from '../message/message';
import { checkOptions } from '../support/check';
import { INTERCEPTOR, maybeOlder } from '../support/older-copies';
import { type Context, contextOf, NO_CONTEXT } from '../value/context';
import { isPlainValues } from '../value/members';
import { isError, isObject, NO_VALUES, type Values } from '../value/values';
import { escapedFrom } from './escaped';

/** Who reports: a domain's reporter or a child of it. */
export interface Origin {
  readonly gate: Gate;
  readonly domain: { readonly context: Context };
  readonly context: Context;
}

function toMessage(given: unknown, values: object | undefined, isPlain: boolean, domain: string): Message {
  if (typeof given === 'string') {
    if (values === undefined) return new Message('literal', given, NO_VALUES, domain, NO_EXTRAS);
    // The caller's own object serves until the entry is kept.
    if (isPlain) return new Message('template', given, values as Values, domain, NO_EXTRAS);
    return new Message('template', given, NO_VALUES, domain, NO_EXTRAS).take(values);
  }
  let message: Message;
  if (given instanceof Message) message = given;
  else if (given instanceof ReportError) message = given.entry.message;
  else message = literalMessage(given, domain, isError(given) ? 'err' : 'values');
  return values
    ? (maybeOlder(message).withValues ?? Message.prototype.withValues).call(message, values)
    : message;
}

/** The top-level `report` speaks for the domain of the Message that it is given. */
export function gateFor(origin: Origin, message: unknown): Gate {
  const mayBeOthers =
    typeof message === 'object' && origin.gate.domain === DEFAULT_DOMAIN && message instanceof Message;
  return mayBeOthers && message.domain !== DEFAULT_DOMAIN && textSources.has(message.domain)
    ? gateOf(message.domain)
    : origin.gate;
}

/** Makes the entry for one call. */
export function compose(
  origin: Origin,
  gate: Gate,
  state: AsyncState,
  reason: Reason,
  bit: ReasonSet,
  given: unknown,
  values: unknown,
  options: unknown,
): Draft {
  let cause: unknown;
  const isPlain = isObject(values) && isPlainValues(values);
  if (!isPlain && values != null && (typeof values !== 'object' || isError(values))) {
    // With two causes, the first is a value.
    [cause, values] =
      options == null || isOptions(options) ? [values, undefined] : [undefined, { value: values }];
  }
  if (typeof given === 'object' && isError(given))
    cause ??= given instanceof ReportError ? given.cause : given;
  const message = toMessage(given, (values ?? undefined) as object | undefined, isPlain, gate.domain);
  if (options == null) return entryOf(origin, gate, state, reason, bit, message, cause);
  if (!isOptions(options)) return entryOf(origin, gate, state, reason, bit, message, options);
  const checked = checkOptions(options, REPORT_OPTIONS, 'report options');
  const entry = entryOf(origin, gate, state, reason, bit, message, checked.cause ?? cause);
  return Object.assign(entry, changesOf(entry, checked));
}

/** The entry for a message, with the context of the place where it is reported. */
export function entryOf(
  origin: Origin,
  gate: Gate,
  state: AsyncState,
  reason: Reason,
  bit: ReasonSet,
  message: Message,
  cause: unknown,
): Draft {
  const domain = gate === origin.gate ? origin.domain : textSources.get(gate.domain);
  const place = (cause !== undefined && escapedFrom(cause, state)) || state;
  let context = (domain?.context ?? NO_CONTEXT).merge(place.context).merge(origin.context);
  if (message.extras.context) context = context.merge(contextOf(message.extras.context));

  const entry: Draft = new Entry(reason, bit, message, gate.domain, complete(context));
  entry.cause = cause;
  entry.scope = place.scope;
  if (message.extras.tags) entry.tags = message.extras.tags;
  return entry;
}

/** Adds the location or the stack, if a dispatcher or an enclosing block will show it. */
export function locate(entry: Draft, gate: Gate, state: AsyncState, boundary: Boundary): void {
  let { location, stack } = gate;
  for (let interceptor = state[INTERCEPTOR]; interceptor !== undefined; interceptor = interceptor.outer) {
    if (!interceptor.detail || !interceptor.isOpen) continue;
    location |= interceptor.detail.location;
    stack |= interceptor.detail.stack;
  }
  if (stack & entry.bit) {
    entry.stack = Object.freeze(captureStack(boundary));
    entry.location ??= entry.stack[0];
  } else if (location & entry.bit) {
    entry.location ??= captureLocation(boundary);
  }
}

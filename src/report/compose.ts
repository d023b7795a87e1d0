import { type Gate, gateOf } from '../dispatch/hub';
import type { AsyncState } from '../entry/async-state';
import { type Draft, Entry } from '../entry/entry';
import { type Boundary, captureLocation, captureStack } from '../entry/locations';
import { changesOf, REPORT_OPTIONS } from '../entry/options';
import { complete } from '../entry/provided';
import type { Mask, Reason } from '../entry/reasons';
import { ReportError } from '../entry/report-error';
import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { Message, NO_EXTRAS } from '../message/message';
import { checkOptions, isRecord, refuse } from '../support/check';
import { type Context, contextOf, NO_CONTEXT } from '../value/context';
import { isError, isPlainObject, NO_VALUES, type Values } from '../value/values';
import { unwrap } from '../value/view';
import { literalMessage } from './thrown';

/** Who reports: a domain's reporter or a child of it. */
export interface Origin {
  readonly gate: Gate;
  readonly domain: { readonly context: Context };
  readonly context: Context;
}

function toMessage(given: unknown, values: Values | undefined, domain: string): Message {
  if (typeof given === 'string') {
    return new Message(values ? 'template' : 'literal', given, values ?? NO_VALUES, domain, NO_EXTRAS);
  }
  let message: Message;
  if (given instanceof Message) message = given;
  else message = given instanceof ReportError ? given.entry.message : literalMessage(given, domain);
  return values ? message.clone(values) : message;
}

/** Values that have no named members of their own, such as a list or a Set, go under the name `value`. */
function named(values: unknown): unknown {
  if (typeof values !== 'object') return refuse('report values', values, 'an object');
  try {
    if (Object.prototype.toString.call(values) === '[object Object]') return values;
    const view = unwrap(values as object, undefined);
    return isRecord(view) ? view : { value: values };
  } catch {
    return { value: values }; // what is wrong with it is announced when it is shown
  }
}

/** The top-level `report` speaks for the domain of the Message that it is given. */
export function gateFor(origin: Origin, message: unknown): Gate {
  const isForeign =
    typeof message === 'object' && origin.gate.domain === DEFAULT_DOMAIN && message instanceof Message;
  return isForeign && message.domain !== DEFAULT_DOMAIN && textSources.has(message.domain)
    ? gateOf(message.domain)
    : origin.gate;
}

/** Makes the entry for one call. */
export function compose(
  origin: Origin,
  gate: Gate,
  state: AsyncState,
  reason: Reason,
  bit: Mask,
  given: unknown,
  values: unknown,
  options: unknown,
): Draft {
  let cause: unknown;
  if (values != null && !isPlainObject(values))
    [cause, values] = isError(values) ? [values, undefined] : [undefined, named(values)];
  if (typeof given === 'object' && isError(given))
    cause ??= given instanceof ReportError ? given.cause : given;

  const message = toMessage(given, (values ?? undefined) as Values | undefined, gate.domain);
  const domain = gate === origin.gate ? origin.domain : textSources.get(gate.domain);
  let context = (domain?.context ?? NO_CONTEXT).merge(state.context).merge(origin.context);
  if (message.extras.context) context = context.merge(contextOf(message.extras.context));

  const entry: Draft = new Entry(reason, bit, message, gate.domain, complete(context));
  entry.cause = cause;
  entry.scope = state.scope;
  if (message.extras.tags) entry.tags = message.extras.tags;
  return options == null ? entry : steer(entry, options);
}

function steer(entry: Draft, options: unknown): Draft {
  const given = isError(options) ? { cause: options } : options;
  return Object.assign(entry, changesOf(entry, checkOptions(given, REPORT_OPTIONS, 'report options')));
}

/** Adds the location or the stack, if a dispatcher or an enclosing block will show it. */
export function locate(entry: Draft, gate: Gate, state: AsyncState, boundary: Boundary): void {
  let { location, stack } = gate;
  for (let interceptor = state.station; interceptor !== undefined; interceptor = interceptor.outer) {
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

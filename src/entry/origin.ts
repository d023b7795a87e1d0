// What a report takes from the place where it is made: its domain, its context and its location.
import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { Message } from '../message/message';
import { INTERCEPTOR } from '../support/older-copies';
import { type Context, contextOf, NO_CONTEXT } from '../value/context';
import type { AsyncState } from './async-state';
import type { Draft, ScopeId } from './entry';
import { type Gate, gateOf } from './gates';
import { type Boundary, captureLocation, captureStack } from './locations';
import { complete } from './provided';

/** Who reports: a domain's reporter or a child of it. */
export interface Origin {
  readonly gate: Gate;
  readonly domain: { readonly context: Context };
  readonly context: Context;
}

/** The origin of the top-level `report`. */
export function defaultOrigin(): Origin {
  const domain = textSources.get(DEFAULT_DOMAIN) ?? { context: NO_CONTEXT };
  return { gate: gateOf(DEFAULT_DOMAIN), domain, context: NO_CONTEXT };
}

/** The top-level `report` speaks for the domain of the Message that it is given. */
export function gateFor(origin: Origin, message: unknown): Gate {
  const mayBeOthers =
    typeof message === 'object' && origin.gate.domain === DEFAULT_DOMAIN && message instanceof Message;
  return mayBeOthers && message.domain !== DEFAULT_DOMAIN && textSources.has(message.domain)
    ? gateOf(message.domain)
    : origin.gate;
}

/** The context of a report in `scope`. The narrower wins: domain, scope, child, message. */
export function contextFor(
  origin: Origin,
  gate: Gate,
  state: AsyncState,
  scope: ScopeId | undefined,
  message: Message,
): Context {
  const domain = gate === origin.gate ? origin.domain : textSources.get(gate.domain);
  const context = (domain?.context ?? NO_CONTEXT)
    .merge(scope?.context ?? state.context)
    .merge(origin.context);
  const own = message.extras.context;
  return complete(own ? context.merge(contextOf(own)) : context);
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

import { type AsyncState, currentState } from '../entry/async-state';
import { travel } from '../entry/deliver';
import { type Draft, type Entry, entryOf } from '../entry/entry';
import type { Gate } from '../entry/gates';
import type { Boundary } from '../entry/locations';
import { gateFor, locate, type Origin } from '../entry/origin';
import { bitOf, FATAL, type Reason, type ReasonSet } from '../entry/reasons';
import type { Message } from '../message/message';
import { INTERCEPTOR } from '../support/older-copies';
import { compose } from './compose';

export function isNeeded(gate: Gate, state: AsyncState, bit: ReasonSet): boolean {
  if (gate.needs & bit) return true;
  for (let interceptor = state[INTERCEPTOR]; interceptor !== undefined; interceptor = interceptor.outer) {
    if (interceptor.isOpen && interceptor.wanted & bit) return true;
  }
  return false;
}

function sendOff(entry: Draft, gate: Gate, state: AsyncState, boundary: Boundary): Entry {
  locate(entry, gate, state, boundary);
  if (entry.isFatal) entry.keep();
  travel(entry, state, state[INTERCEPTOR], gate);
  return entry;
}

/** Makes one call's entry and sends it on its way, if anything would take it. It does not throw the entry. */
export function send(
  origin: Origin,
  reason: Reason,
  bit: ReasonSet,
  isFatal: boolean,
  boundary: Boundary,
  message: unknown,
  values: unknown,
  options: unknown,
  tags?: readonly string[],
): Entry | undefined {
  const state = currentState();
  const gate = gateFor(origin, message);
  if (!isFatal && !isNeeded(gate, state, bit)) return undefined;
  const entry = compose(origin, gate, state, reason, bit, message, values, options);
  entry.isFatal = isFatal;
  if (tags) entry.tags = [...new Set([...tags, ...entry.tags])];
  return sendOff(entry, gate, state, boundary);
}

/** For a message that the library makes on a reporter's behalf. The entry is in that reporter's domain. */
export function sendMessage(origin: Origin, reason: Reason, boundary: Boundary, message: Message): Entry {
  const [state, bit] = [currentState(), bitOf(reason)];
  const entry = entryOf(origin, origin.gate, state, reason, bit, message, undefined);
  entry.isFatal = (bit & FATAL) !== 0;
  return sendOff(entry, origin.gate, state, boundary);
}

/** For the text of other people's loggers and of the console: it is never fatal, and never reaches a visitor. */
export function sendQuietly(
  origin: Origin,
  reason: Reason,
  bit: ReasonSet,
  boundary: Boundary,
  message: Message,
  cause?: unknown,
): void {
  const state = currentState();
  const { gate } = origin;
  if (!isNeeded(gate, state, bit)) return;
  const entry = entryOf(origin, gate, state, reason, bit, message, cause);
  entry.isPrivate = true;
  sendOff(entry, gate, state, boundary);
}

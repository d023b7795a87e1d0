// A report's way through the try blocks and listeners around it, to the dispatchers.
import { escapeText } from '../support/escape';
import { LOGGER_LEVEL } from '../support/older-copies';
import { isFirst } from '../support/once';
import { platform } from '../support/platform';
import type { AsyncState, Interceptor } from './async-state';
import type { Entry } from './entry';
import { dispatcherNames, type Gate, gateOf, type Taker } from './gates';
import { rankOf } from './reasons';

/** Not an ALERT to the other dispatchers: a report with `to` is meant to leave them alone. */
function noteUnknownName(name: string, known: readonly string[]): void {
  if (!isFirst(`to ${name}`)) return;
  const text = `reports are sent to "${name}", which is not open; the dispatchers are: ${known.join(', ')}`;
  try {
    platform.writeError(`alert: ${escapeText(text)}\n`);
  } catch {
    // With stderr gone, nobody is left to tell.
  }
}

/** Whether this is the console named "default", which a logger with a destination of its own leaves out. */
export function isDefaultConsole({ name, type }: Taker): boolean {
  return name === 'default' && type === 'console';
}

/** Hands a report to each dispatcher that takes it and has not had it. */
export function deliver(entry: Entry, gate: Gate, muted: readonly object[] | undefined): void {
  const { bit, to } = entry;
  if (gate.keeps & bit) entry.keep();
  const { trail } = entry;
  const takers = gate.routes[rankOf(bit)] as readonly Taker[];
  if (to === undefined) entry.writeOwnLine?.();
  for (let index = 0; index < takers.length; index++) {
    const dispatcher = takers[index] as Taker;
    if (to !== undefined && !to.includes(dispatcher.name)) continue;
    if (entry.writeOwnLine !== undefined && isDefaultConsole(dispatcher)) continue;
    if (muted !== undefined && muted.includes(dispatcher)) continue;
    if (trail === undefined || trail.isNewTo(dispatcher, bit)) dispatcher.take(entry, gate[LOGGER_LEVEL]);
  }
  if (to === undefined) return;
  const names = dispatcherNames();
  for (const name of to) if (!names.includes(name)) noteUnknownName(name, names);
}

/** Takes a report outwards from `start`, through try blocks and listeners, and then to the dispatchers. */
export function travel(
  entry: Entry,
  state: AsyncState,
  start: Interceptor | undefined,
  gate = gateOf(entry.domain, entry.loggerLevel),
): void {
  for (let interceptor = start; interceptor !== undefined; interceptor = interceptor.outer) {
    if (interceptor.isOpen && !interceptor.receive(entry)) return;
  }
  deliver(entry, gate, state.muted);
}

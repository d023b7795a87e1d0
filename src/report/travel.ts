import { deliver, gateOf } from '../dispatch/hub';
import type { AsyncState, Interceptor } from '../entry/async-state';
import type { Entry } from '../entry/entry';

/** Takes a report outwards from `start`, through try blocks and listeners, and then to the dispatchers. */
export function travel(
  entry: Entry,
  state: AsyncState,
  start: Interceptor | undefined,
  gate = gateOf(entry.domain),
): void {
  for (let interceptor = start; interceptor !== undefined; interceptor = interceptor.outer) {
    if (interceptor.isOpen && !interceptor.receive(entry)) return;
  }
  deliver(entry, gate, state.muted);
}

import { deliver, gateOf } from '../dispatch/hub';
import type { Report } from '../entry/entry';
import type { Frame, Station } from '../entry/async-state';

/** Takes a report outwards from `start`, through try blocks and listeners, and then to the dispatchers. */
export function travel(
  entry: Report,
  frame: Frame,
  start: Station | undefined,
  gate = gateOf(entry.domain),
): void {
  for (let station = start; station !== undefined; station = station.outer) {
    if (station.isOpen && !station.receive(entry)) return;
  }
  deliver(entry, gate, frame.muted);
}

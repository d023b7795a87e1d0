import { hub, refresh } from './hub';
import type { OpenDispatcher } from './open-dispatcher';
import { lingering, retire } from './swap';

/** Settles when all dispatchers have flushed, those on their way out included. */
export async function flushAll(): Promise<void> {
  await Promise.all([...hub.outlets, ...lingering].map((dispatcher) => dispatcher.flush()));
  for (const dispatcher of lingering) if (!dispatcher.isHolding) void retire(dispatcher);
  await Promise.all(hub.closing.values());
}

/** Closes the dispatchers of these names, or all. */
export function closeNamed(names: readonly string[]): Promise<unknown> {
  const isNamed = ({ name }: OpenDispatcher): boolean => names.length === 0 || names.includes(name);
  const leaving = [...lingering, ...hub.outlets].filter(isNamed);
  hub.outlets = hub.outlets.filter((dispatcher) => !isNamed(dispatcher));
  refresh();
  for (const dispatcher of leaving) void retire(dispatcher);
  return Promise.all([...hub.closing].flatMap(([dispatcher, closed]) => (isNamed(dispatcher) ? closed : [])));
}

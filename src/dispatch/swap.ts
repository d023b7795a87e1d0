import { shared } from '../support/shared';
import { hub, refresh, type Target } from './hub';
import type { Outlet } from './open-dispatcher';

export const DEFAULT_DISPATCHER = 'default';
export const reopening = shared('reopening', () => ({ isAllowed: true }));

/** What the latest `configure()` opened, each with the options that it was made from. */
export const configured = shared('configured', () => ({
  outlets: new Map<Target, unknown>(),
  stopWatching: undefined as (() => void) | undefined,
}));

export function findOutlet(name: string): Target | undefined {
  return hub.outlets.find((outlet) => outlet.name === name);
}

/** Whether an open dispatcher of this name has to stay as it is. */
export function isPinned(name: string): boolean {
  return !reopening.isAllowed && name !== DEFAULT_DISPATCHER && findOutlet(name) !== undefined;
}

function retire(outlet: Target): Promise<void> {
  const closed = outlet.close().then(() => void hub.closing.delete(outlet));
  hub.closing.set(outlet, closed);
  return closed;
}

/**
 * Opens dispatchers in place of those of the same name, and closes `leaving`: all of it, or on an
 * error none of it. It is synchronous, so no report falls between the old and the new.
 */
export function swap(makers: readonly (() => Outlet)[], leaving: readonly Target[] = []): Promise<unknown> {
  const opened: Outlet[] = [];
  try {
    for (const make of makers) opened.push(make());
    for (const outlet of opened) {
      // The old one may hold buffered lines for the same file, and they come first.
      void findOutlet(outlet.name)?.flush();
      outlet.start();
    }
  } catch (error) {
    for (const outlet of opened) void retire(outlet);
    throw error;
  }
  const before = hub.outlets;
  const successor = (old: Target): Target => opened.find((outlet) => outlet.name === old.name) ?? old;
  hub.outlets = [...new Set([...before.map(successor), ...opened])].filter(
    (outlet) => !leaving.includes(outlet),
  );
  refresh();
  return Promise.all(before.filter((outlet) => !hub.outlets.includes(outlet)).map(retire));
}

// Dispatchers come and go: opening, replacing, flushing and closing them.
import { sharedMembers } from '../support/older-copies';
import { platform } from '../support/platform';
import { shared } from '../support/shared';
import { DEFAULT_DISPATCHER, hub, refresh } from './hub';
import { lateMember } from './late-members';
import type { OpenDispatcher } from './open-dispatcher';

export const reopening = shared('reopening', () => ({ isAllowed: true }));

/** What the latest `configure()` opened, each with the options that it was made from. */
export const configured = sharedMembers('configured', {
  dispatchers: new Map<OpenDispatcher, unknown>(),
  stopWatching: undefined as (() => void) | undefined,
});

export function findDispatcher(name: string): OpenDispatcher | undefined {
  return hub.dispatchers.find((dispatcher) => dispatcher.name === name);
}

/** Whether an open dispatcher of this name has to stay as it is. */
export function isPinned(name: string): boolean {
  return !reopening.isAllowed && name !== DEFAULT_DISPATCHER && findDispatcher(name) !== undefined;
}

/** A back-end or filter may replace or close dispatchers. The report that is on its way still has to reach them. */
async function afterDelivery(work: () => unknown): Promise<void> {
  if (hub.writing > 0) await undefined;
  await work();
}

function retire(dispatcher: OpenDispatcher): Promise<void> {
  lingering.delete(dispatcher);
  const closed = afterDelivery(() => dispatcher.close()).then(() => void hub.closing.delete(dispatcher));
  hub.closing.set(dispatcher, closed);
  return closed;
}

/** Dispatchers that were replaced while their destination was away, and still have records for it. */
const lingering = shared('lingering', () => new Set<OpenDispatcher>());
const LINGER_MS = 250;

/** The open dispatchers, and those on their way out that may still write. */
export function liveDispatchers(): OpenDispatcher[] {
  return [...hub.dispatchers, ...lingering, ...hub.closing.keys()];
}

function retireWhenDone(dispatcher: OpenDispatcher): void {
  if (!lingering.has(dispatcher)) return;
  if (lateMember(dispatcher, 'isHolding')) platform.after(LINGER_MS, () => retireWhenDone(dispatcher));
  else void retire(dispatcher);
}

/**
 * Opens dispatchers in place of those of the same name, and closes `leaving`: all of it, or on an
 * error none of it. It is synchronous, so no report falls between the old and the new.
 */
export function swap(
  makers: readonly (() => OpenDispatcher)[],
  leaving: readonly OpenDispatcher[] = [],
  isReload = false,
): void {
  const opened: OpenDispatcher[] = [];
  const commits: (() => void)[] = [];
  try {
    for (const make of makers) opened.push(make());
    for (const dispatcher of leaving) void dispatcher.flush();
    for (const dispatcher of opened) {
      // The old one may hold buffered lines for the same file, and they come first.
      const previous = findDispatcher(dispatcher.name);
      void previous?.flush();
      commits.push(dispatcher.start(previous, isReload));
    }
  } catch (error) {
    for (const dispatcher of opened) void retire(dispatcher);
    throw error;
  }
  for (const commit of commits) commit();
  const before = hub.dispatchers;
  const successor = (old: OpenDispatcher): OpenDispatcher =>
    opened.find((dispatcher) => dispatcher.name === old.name) ?? old;
  hub.dispatchers = [...new Set([...before.map(successor), ...opened])].filter(
    (dispatcher) => !leaving.includes(dispatcher),
  );
  refresh();
  for (const old of before.filter((dispatcher) => !hub.dispatchers.includes(dispatcher))) {
    lingering.add(old);
    void afterDelivery(() => {
      if (lateMember(old, 'isHolding')) lateMember(old, 'stop')?.call(old);
      retireWhenDone(old);
    });
  }
}

/** Settles when all dispatchers have flushed, those on their way out included. */
export async function flushAll(): Promise<void> {
  await Promise.all([...hub.dispatchers, ...lingering, ...hub.destinations].map((each) => each.flush()));
  for (const dispatcher of lingering) if (!lateMember(dispatcher, 'isHolding')) void retire(dispatcher);
  await Promise.all(hub.closing.values());
}

/** Closes the dispatchers of these names, or all. */
export function closeNamed(names: readonly string[]): Promise<unknown> {
  const isNamed = ({ name }: OpenDispatcher): boolean => names.length === 0 || names.includes(name);
  const leaving = [...lingering, ...hub.dispatchers].filter(isNamed);
  hub.dispatchers = hub.dispatchers.filter((dispatcher) => !isNamed(dispatcher));
  refresh();
  for (const dispatcher of leaving) void retire(dispatcher);
  const closed = [...hub.closing].flatMap(([dispatcher, promise]) => (isNamed(dispatcher) ? promise : []));
  const flushed = names.length === 0 ? [...hub.destinations].map((each) => each.flush()) : [];
  return Promise.all([...closed, ...flushed]);
}

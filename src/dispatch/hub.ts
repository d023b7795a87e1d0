import { planGates } from '../entry/gates';
import { ALL } from '../entry/reasons';
import { sharedMembers } from '../support/older-copies';
import type { Filter } from './dispatcher';
import type { OpenDispatcher } from './open-dispatcher';

export const DEFAULT_DISPATCHER = 'default';

/** The dispatchers of all installed copies. */
export const hub = sharedMembers('hub', {
  dispatchers: [] as readonly OpenDispatcher[],
  filters: new Set<{ readonly filter: Filter; readonly names: readonly string[] }>(),
  closing: new Map<OpenDispatcher, Promise<void>>(),
  /** How many dispatchers are in the middle of a write. */
  writing: 0,
  /** The reasons that the configuration's `threshold` lets through to any dispatcher. */
  threshold: ALL,
  /** The destinations of single loggers that hold lines. They are no dispatchers, but are flushed with them. */
  destinations: new Set<{ flush(): Promise<void> }>(),
});

/** To be called after any change to the dispatchers or filters. */
export function refresh(): void {
  for (const dispatcher of hub.dispatchers) {
    const own = [...hub.filters].filter(({ names }) => names.length === 0 || names.includes(dispatcher.name));
    dispatcher.setFilters(own.map(({ filter }) => filter));
  }
  planGates();
}

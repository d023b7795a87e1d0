import { platform } from '../../src/support/platform';

/**
 * Takes over the library's timers. None runs by itself: `next()` runs the shortest one, and says how long it was.
 */
export function holdTimers() {
  const timers = new Set<{ ms: number; task: () => void }>();
  jest.spyOn(platform, 'after').mockImplementation((ms, task) => {
    const timer = { ms, task };
    timers.add(timer);
    return () => void timers.delete(timer);
  });
  return {
    next() {
      const [timer] = [...timers].sort((a, b) => a.ms - b.ms);
      timers.delete(timer);
      timer.task();
      return timer.ms;
    },
    has: (ms: number) => [...timers].some((timer) => timer.ms === ms),
    /** Runs those that are waiting and no longer than `ms`. */
    pass(ms: number) {
      for (const timer of [...timers]) if (timer.ms <= ms && timers.delete(timer)) timer.task();
    },
  };
}

/** Makes the library's timers fire at once, except those of the lengths given. Returns the lengths asked for. */
export function skipWaits(...except: number[]) {
  const { after } = platform;
  const waits: number[] = [];
  jest.spyOn(platform, 'after').mockImplementation((ms, task, keepsAlive) => {
    if (except.includes(ms)) return after(ms, task, keepsAlive);
    waits.push(ms);
    return after(1, task, keepsAlive);
  });
  return waits;
}

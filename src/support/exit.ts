import { platform } from './platform';

/** Tasks for one event of the process, which has a listener only while there are any. Without Node they never run. */
function tasksFor(event: 'exit' | 'beforeExit'): (task: () => void) => () => void {
  const tasks = new Set<() => void>();
  const run = (): void => {
    hasExited ||= event === 'exit';
    for (const task of tasks) task();
  };
  return (task) => {
    if (tasks.size === 0) platform.process?.on(event, run);
    tasks.add(task);
    return () => {
      if (tasks.delete(task) && tasks.size === 0) platform.process?.off(event, run);
    };
  };
}

let hasExited = false;

/** Runs `task`, which must be synchronous, when the process exits. Returns what cancels that. */
export const atExit = tasksFor('exit');

/** Runs `task` whenever the program has run out of work, and would end. Returns what cancels that. */
export const atIdle = tasksFor('beforeExit');

/** True once there will be no further turn of the event loop, so that nothing may be put off. */
export function isExiting(): boolean {
  // Node's own flag also covers 'exit' listeners that run before ours, or when we have none.
  return hasExited || platform.process?._exiting === true;
}

const tasks = new Set<() => void>();
let hasRun = false;

function runTasks(): void {
  hasRun = true;
  for (const task of tasks) task();
}

/** Runs `task`, which must be synchronous, when the process exits. Returns what cancels that. */
export function atExit(task: () => void): () => void {
  if (tasks.size === 0) process.on('exit', runTasks);
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) process.off('exit', runTasks);
  };
}

/** True once there will be no further turn of the event loop, so that nothing may be put off. */
export function isExiting(): boolean {
  // Node's own flag also covers 'exit' listeners that run before ours, or when we have none.
  return hasRun || (process as { _exiting?: boolean })._exiting === true;
}

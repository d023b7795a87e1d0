// Stands in for src/support/exit, so that a test can end the program and go on.
const tasks = { exit: new Set<() => void>(), idle: new Set<() => void>() };
let hasExited = false;

const watcherOf = (set: Set<() => void>) => (task: () => void) => {
  set.add(task);
  return () => void set.delete(task);
};

export const atExit = watcherOf(tasks.exit);
export const atIdle = watcherOf(tasks.idle);
export const isExiting = () => hasExited;

export const program = {
  runOutOfWork: () => tasks.idle.forEach((task) => task()),
  exit() {
    hasExited = true;
    tasks.exit.forEach((task) => task());
  },
  countListeners: () => tasks.exit.size + tasks.idle.size,
  restart() {
    hasExited = false;
    tasks.exit.clear();
    tasks.idle.clear();
  },
};

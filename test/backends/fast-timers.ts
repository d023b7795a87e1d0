// Stands in for src/node/timers, with a clock that runs ten times as fast.
import timers from 'node:timers';

const SPEED = 10;

export const { clearTimeout, clearInterval, setImmediate, clearImmediate } = timers;
export const setTimeout = (task: () => void, ms: number) => timers.setTimeout(task, ms / SPEED);
export const setInterval = (task: () => void, ms: number) => timers.setInterval(task, ms / SPEED);
export const uptime = () => process.uptime() * 1000 * SPEED;

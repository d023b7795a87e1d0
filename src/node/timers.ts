import timers = require('node:timers');

/** Node's own, taken at load: a user's test may fake the globals, and jsdom has other ones. */
export const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate } = timers;

const seconds = process.uptime.bind(process);

/** Milliseconds on a clock that neither jumps nor is faked. */
export function uptime(): number {
  return seconds() * 1000;
}

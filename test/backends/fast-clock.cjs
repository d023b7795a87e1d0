// Preloaded with --require, this makes a program's timers and uptime run ten times as fast.
const timers = require('node:timers');

const SPEED = 10;
const { setTimeout } = timers;
const uptime = process.uptime.bind(process);

timers.setTimeout = (task, milliseconds, ...args) => setTimeout(task, milliseconds / SPEED, ...args);
process.uptime = () => uptime() * SPEED;

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { timeSlices } from './turns.mjs';

export const WARM_UP = 20_000;

export const median = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];

export function countLines(file) {
  const bytes = fs.readFileSync(file);
  let lines = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  return lines;
}

export function firstLine(file) {
  const start = Buffer.alloc(65_536);
  fs.readSync(fs.openSync(file, 'r'), start);
  return JSON.parse(String(start).split('\n')[0]);
}

/** Nanoseconds a call, for calls that write nothing. */
export function timeCalls(count, call) {
  const loop = (from, to) => {
    for (let i = from; i < to; i++) call(i);
  };
  for (let round = 0; round < 10; round++) loop(0, WARM_UP / 10);
  return timeSlices(count, loop);
}

/** The event loop turns after every 1,000 calls. */
export async function logEach(from, to, log) {
  for (let done = from; done < to; done += 1000) {
    for (let i = done, end = Math.min(to, done + 1000); i < end; i++) log(i);
    await new Promise(setImmediate);
  }
}

/** Nanoseconds a line, until `finish` has the last byte out. */
export async function timeLines({ file, count }, log, finish) {
  const warmUp = Math.min(WARM_UP, count);
  await logEach(0, warmUp, log);
  const time = await timeSlices(count, async (from, to) => {
    await logEach(from, to, log);
    if (to === count) await finish();
  });
  assert.equal(countLines(file), warmUp + count);
  return time;
}

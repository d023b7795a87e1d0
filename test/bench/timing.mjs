import assert from 'node:assert/strict';
import fs from 'node:fs';

export const WARM_UP = 20_000;

export function countLines(file) {
  const bytes = fs.readFileSync(file);
  let lines = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  return lines;
}

export function firstLine(file) {
  const start = Buffer.alloc(8192);
  fs.readSync(fs.openSync(file, 'r'), start);
  return JSON.parse(String(start).split('\n')[0]);
}

/** Nanoseconds a call, for calls that write nothing. */
export function timeCalls(count, call) {
  const loop = (times) => {
    for (let i = 0; i < times; i++) call(i);
  };
  for (let round = 0; round < 10; round++) loop(WARM_UP / 10);
  const start = performance.now();
  loop(count);
  return ((performance.now() - start) * 1e6) / count;
}

/** The event loop turns after every 1,000 calls. */
export async function inTurns(times, log) {
  for (let done = 0; done < times; done += 1000) {
    for (let i = done; i < done + 1000; i++) log(i);
    await new Promise(setImmediate);
  }
}

/** Nanoseconds a line, until `finish` has the last byte out. */
export async function timeLines({ file, count }, log, finish) {
  await inTurns(WARM_UP, log);
  const start = performance.now();
  await inTurns(count, log);
  await finish();
  const elapsed = performance.now() - start;
  assert.equal(countLines(file), WARM_UP + count);
  return (elapsed * 1e6) / count;
}

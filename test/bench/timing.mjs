import assert from 'node:assert/strict';
import fs from 'node:fs';

const WARM_UP = 20_000;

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

/** Nanoseconds a call, for calls that leave nothing to wait for. */
export function timeCalls(count, call) {
  const loop = (times) => {
    for (let i = 0; i < times; i++) call(i);
  };
  for (let round = 0; round < 10; round++) loop(WARM_UP / 10);
  const start = performance.now();
  loop(count);
  return ((performance.now() - start) * 1e6) / count;
}

/** Nanoseconds a line, until `finish` has the last byte out. The event loop turns after every 1,000, as in a server. */
export async function timeLines({ file, count }, log, finish) {
  const loop = async (times) => {
    for (let done = 0; done < times; done += 1000) {
      for (let i = done; i < done + 1000; i++) log(i);
      await new Promise(setImmediate);
    }
  };
  await loop(WARM_UP);
  const start = performance.now();
  await loop(count);
  await finish();
  const elapsed = performance.now() - start;
  assert.equal(countLines(file), WARM_UP + count);
  return (elapsed * 1e6) / count;
}

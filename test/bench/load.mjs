import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { countLines, median } from './timing.mjs';
import { waitForTurn } from './turns.mjs';

const STARTS = 9;

/** Nanoseconds that `code` takes in a process that has loaded nothing: the median of several. */
export function timeLoad({ file }, code, type = 'commonjs') {
  const program = `const file = process.argv[1]; const start = process.hrtime.bigint(); ${code}
    console.log(String(process.hrtime.bigint() - start));`;
  const times = Array.from({ length: STARTS }, () => {
    waitForTurn();
    return Number(execFileSync(process.execPath, [`--input-type=${type}`, '-e', program, file]));
  });
  assert.equal(countLines(file), STARTS);
  return median(times);
}

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { countLines } from './timing.mjs';

/** Nanoseconds that `code` takes in a process that has loaded nothing: the median of five. */
export function timeLoad({ file }, code, type = 'commonjs') {
  const program = `const file = process.argv[1]; const start = process.hrtime.bigint(); ${code}
    console.log(String(process.hrtime.bigint() - start));`;
  const times = Array.from({ length: 5 }, () =>
    Number(execFileSync(process.execPath, [`--input-type=${type}`, '-e', program, file])),
  );
  assert.equal(countLines(file), 5);
  return times.sort((a, b) => a - b)[2];
}

// On a shared machine a core can be half as fast as its neighbour, and as itself a second ago. So the contenders of
// a round take turns at slices of their work, on one core: each meets the same changes, and only one ever runs.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { text } from 'node:stream/consumers';

const SLICES = 20;

/** What a process adds to the `stdio` of a child that is to take its turns. */
export const TURNS = process.env.TURNS ? [3] : [];

/** It blocks, so that no work that was put off gets done outside the time. `pid` is the process that is timed. */
export function waitForTurn(pid = process.pid) {
  for (const fd of TURNS) {
    fs.writeSync(fd, String(pid));
    assert.equal(fs.readSync(fd, Buffer.alloc(1)), 1);
  }
}

/** Nanoseconds for each of `count` items, of which `work(from, to)` does a slice. */
export async function timeSlices(count, work, pid) {
  const size = count / SLICES;
  let elapsed = 0;
  for (let slice = 0; slice < SLICES; slice++) {
    waitForTurn(pid);
    const start = performance.now();
    await work(slice * size, (slice + 1) * size);
    elapsed += performance.now() - start;
  }
  return (elapsed * 1e6) / count;
}

/** Its main thread alone: the threads and children that it has by now stay free. Without util-linux it does nothing. */
function pin(pid) {
  const cores = spawnSync('taskset', ['--cpu-list', '--pid', process.pid]).stdout;
  if (cores) spawnSync('taskset', ['--cpu-list', '--pid', /\d+$/m.exec(cores)[0], pid]);
}

/** Yields whenever the program waits for a turn, and returns the figure that it prints. */
async function* run([command, ...args], cwd) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, TURNS: '1' },
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
  });
  const [output, closed] = [text(child.stdout), once(child, 'close')];
  let pinned;
  for await (const pid of child.stdio[3]) {
    if (!pinned) pin((pinned = String(pid)));
    yield;
    child.stdio[3].write('.');
  }
  assert.deepEqual(await closed, [0, null], args.join(' '));
  return Number(await output);
}

/** The figure of each of `programs`, which are `{ command, cwd }`. */
export async function takeTurns(programs) {
  const runs = programs.map(({ command, cwd }) => run(command, cwd));
  const steps = [];
  while (!runs.every((_, index) => steps[index]?.done)) {
    for (const [index, one] of runs.entries()) if (!steps[index]?.done) steps[index] = await one.next();
  }
  return steps.map(({ value }) => value);
}

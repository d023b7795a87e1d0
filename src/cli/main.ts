#!/usr/bin/env node
import { isMainThread, Worker } from 'node:worker_threads';
import { complain, FAILED, OK } from './command';
import { run } from './run';

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') complain(`reasonlog: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? OK : FAILED);
});

const args = process.argv.slice(2);
const end = (code: number): void => void (process.exitCode = code);

if (args[0] === 'extract' && isMainThread) {
  // The parser recurses once for each term of a sum or branch of an `else if`, and generated code has thousands.
  // Only a worker can be given a stack that is large enough.
  new Worker(__filename, { argv: args, resourceLimits: { stackSizeMb: 256 } }).on('exit', end);
} else {
  void run(args).then(end);
}

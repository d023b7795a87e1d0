// One program that logs to stdout, with only its import changed.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { EVERYDAY_RECORDS, HARD_LOGGER_RECORDS, HARD_RECORDS } from '../records.mjs';
import { logEach, WARM_UP } from '../timing.mjs';
import { timeSlices, TURNS } from '../turns.mjs';

/** The call that logs a record with pino's methods. */
export function loggerCall(root, { message, values, error, bindings, context, argument }) {
  const logger = context ? root.child(context) : root;
  if (argument) return () => logger.info(message, argument);
  if (values) return (i) => logger.info(values(i), message);
  if (error) return (i) => logger.info({ err: error(i) }, message);
  return bindings ? (i) => logger.child(bindings(i)).info(message) : () => logger.info(message);
}

const RECORDS = { ...EVERYDAY_RECORDS, ...HARD_RECORDS, ...HARD_LOGGER_RECORDS };

/** Both collect lines in memory, so each slice of the time runs until the program has nothing left to do. */
export async function program({ count }, from, name) {
  const { default: pino } = await import(from);
  const { redact } = RECORDS[name];
  const log = loggerCall(pino({ redact }), RECORDS[name]);
  const logAll = async (first, end) => {
    await logEach(first, end, log);
    await once(process, 'beforeExit');
  };
  await logAll(0, Math.min(count, WARM_UP));
  console.error(await timeSlices(count, logAll));
  return 0;
}

/** Runs the program with its stdout in a pipe that `wc` reads, as a container's runtime would. */
export async function piped({ count }, from, name) {
  const args = [
    process.execPath,
    `${import.meta.dirname}/../one.mjs`,
    `drop-in:program:${from}:${name}`,
    count,
  ];
  const child = spawn('sh', ['-c', '"$0" "$@" | wc -l', ...args], {
    stdio: ['ignore', 'pipe', 'pipe', ...TURNS],
  });
  const [lines, time] = await Promise.all([text(child.stdout), text(child.stderr)]);
  assert.equal(Number(lines), Math.min(count, WARM_UP) + count + 1, time);
  return Number(time);
}

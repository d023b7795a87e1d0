// The records of ../records.mjs through each library as it comes: its own line, and no option but the destination.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { EVERYDAY_RECORDS, HARD_LOGGER_RECORDS, HARD_RECORDS, UNTUNED_RECORDS } from '../records.mjs';
import { firstLine, logEach, timeLines, WARM_UP } from '../timing.mjs';
import { timeSlices, TURNS } from '../turns.mjs';
import { loggerCall } from './drop-in.mjs';

const RECORDS = { ...EVERYDAY_RECORDS, ...HARD_RECORDS, ...HARD_LOGGER_RECORDS, ...UNTUNED_RECORDS };

async function open(to, options) {
  const { dispatchers, report } = await import('reasonlog');
  dispatchers.open('default', { type: 'file', to, format: 'json', ...options });
  return { report, finish: () => dispatchers.close() };
}

function reportCall(root, { message, values, error, bindings, context }) {
  const report = context ? root.child(context) : root;
  if (values) return (i) => report.notice(message, values(i));
  if (error) return (i) => report.notice(message, error(i));
  return bindings ? (i) => report.child(bindings(i)).notice(message) : () => report.notice(message);
}

/** Fails unless the line has all of the record, wherever its format puts that. */
async function checked(job, { message, values, error, bindings, context, argument, redact }, log, finish) {
  const time = await timeLines(job, log, finish);
  const line = firstLine(job.file);
  const expected = JSON.parse(JSON.stringify(values?.(0) ?? bindings?.(0) ?? context ?? {}));
  const fields = line.values ?? line.context ?? line;
  if (redact) expected.order.customer.token = /^\[redacted\]$/i.exec(fields.order.customer.token)[0];
  assert.deepEqual(
    Object.keys(expected).map((key) => fields[key]),
    Object.values(expected),
  );
  assert.deepEqual(
    [line.msg, line.err?.stack],
    [message.replace('%j', JSON.stringify(argument)), error?.(0).stack],
  );
  return time;
}

export async function reasonlog(job, name, buffering) {
  const { redact } = RECORDS[name];
  const { report, finish } = await open(job.file, { buffer: buffering !== 'unbuffered', redact });
  return checked(job, RECORDS[name], reportCall(report, RECORDS[name]), finish);
}

export async function logger(job, name) {
  const { finish } = await open(job.file, { buffer: true, format: 'pino', redact: RECORDS[name].redact });
  const { createLogger } = await import('reasonlog/logger');
  return checked(job, RECORDS[name], loggerCall(createLogger(), RECORDS[name]), finish);
}

export async function pino(job, name, buffering) {
  const { default: create } = await import('pino');
  const { redact } = RECORDS[name];
  const destination = create.destination({
    dest: job.file,
    sync: true,
    minLength: buffering === 'unbuffered' ? 0 : 2048,
  });
  const log = loggerCall(create(redact ? { redact } : {}, destination), RECORDS[name]);
  return checked(job, RECORDS[name], log, () => destination.flushSync());
}

/** Runs `who` with its standard output in a pipe that `wc` reads, as a container's runtime would. */
export async function piped({ count }, who) {
  const args = [process.execPath, `${import.meta.dirname}/../one.mjs`, `everyday:toStdout:${who}`, count];
  const child = spawn('sh', ['-c', '"$0" "$@" | wc -l', ...args], {
    stdio: ['ignore', 'pipe', 'pipe', ...TURNS],
  });
  const [[lines], [time]] = await Promise.all([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  assert.equal(Number(lines), WARM_UP + count + 1);
  return Number(time);
}

const reporting = async (opening) => reportCall((await opening).report, RECORDS.flat);
const READY_MADE = Buffer.from(`${'x'.repeat(190)}\n`);

const TO_STDOUT = {
  console: () => reporting(open('stdout', { type: 'console' })),
  buffer: () => reporting(open(1, { buffer: true })),
  pino: async () => loggerCall((await import('pino')).default(), RECORDS.flat),
  floor: () => () => fs.writeSync(1, READY_MADE),
};

/** By default pino collects lines while a write is under way, so the time runs until the program has nothing left to do. */
export async function toStdout({ count }, who) {
  const log = await TO_STDOUT[who]();
  await logEach(0, WARM_UP, log);
  await once(process, 'beforeExit');
  const time = await timeSlices(count, async (from, to) => {
    await logEach(from, to, log);
    if (to === count) await once(process, 'beforeExit');
  });
  console.error(time);
  return 0;
}

/** Nanoseconds for each await of a program that logs nothing, before any try block or a second after the last. */
export async function awaits({ count }, when) {
  const { report } = await import('reasonlog');
  const loop = async (from, to) => {
    for (let i = from; i < to; i++) await i;
  };
  await loop(0, count);
  if (when === 'after') await report.try(() => sleep(1));
  await sleep(1000);
  return timeSlices(count, loop);
}

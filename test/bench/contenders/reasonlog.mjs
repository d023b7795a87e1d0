import os from 'node:os';
import { dispatchers, report, textdomain } from 'reasonlog';
import * as data from '../data.mjs';
import { timeLoad } from '../load.mjs';
import { timeCalls, timeLines } from '../timing.mjs';

const { TEMPLATE, flat } = data;

function write(job, options, log) {
  dispatchers.open('default', { type: 'file', to: job.file, format: 'json', buffer: true, ...options });
  return timeLines(job, log, () => dispatchers.close());
}

async function record(job, options, values, expected = values(0)) {
  const time = await write(job, options, (i) => report.notice(TEMPLATE, values(i)));
  data.expectRecord(job.file, expected);
  return time;
}

export const unbuffered = (job) => record(job, { buffer: false }, flat);
export const buffered = (job) => record(job, {}, flat);
export const nested = (job) => record(job, {}, data.nested);
export const redacted = (job) => record(job, { redact: data.REDACT }, data.secret, data.CENSORED);
export const error = (job) => write(job, {}, (i) => report.notice(TEMPLATE, flat(i), data.CAUSE));
export const text = (job) => write(job, { format: 'text' }, (i) => report.notice(TEMPLATE, flat(i)));

export async function child(job) {
  const { requestId, service } = data.CONTEXT;
  const own = report.child({ service });
  const time = await report.scope({ context: { requestId } }, () =>
    write(job, {}, (i) => own.notice(TEMPLATE, flat(i))),
  );
  data.expectRecord(job.file, flat(0), { context: data.CONTEXT });
  return time;
}

async function inLocale(job, locale, msg) {
  const domain = textdomain('bench', { lexicon: new URL('../messages', import.meta.url) });
  const time = await write(job, { locale }, (i) => domain.report.notice(domain.__x(TEMPLATE, flat(i))));
  data.expectRecord(job.file, flat(0), { domain: 'bench', msg });
  return time;
}

export const translated = (job) => inLocale(job, 'de', 'ada hat 0 Zeilen importiert');
export const untranslated = (job) => inLocale(job, 'C', 'user ada imported 0 rows');

export const disabled = ({ count }) =>
  timeCalls(count, (i) => report.trace(TEMPLATE, { user: 'ada', count: i }));
export const disabledInTry = async (job) => (await report.try(() => disabled(job))).value;
export const tried = ({ count }) =>
  timeCalls(count, () => report.try(() => report.error('please enter a title')));

const FIRST = `dispatchers.open('default', { type: 'file', to: file, format: 'json' }); report.notice('hello {a}', { a: 1 });`;
export const load = (job) => timeLoad(job, `const { report, dispatchers } = require('reasonlog'); ${FIRST}`);
export const loadByImport = (job) =>
  timeLoad(job, `const { report, dispatchers } = await import('reasonlog'); ${FIRST}`, 'module');

async function heapAfter(count) {
  dispatchers.open('default', { type: 'file', to: os.devNull, format: 'json', buffer: true });
  // The mean of several looks, over the 14,000 new keys in which a cache fills and empties.
  let total = 0;
  for (let i = 1; i <= count; i++) {
    report.notice(`order ${i} of {user}`, { user: 'ada', [`key${i}`]: 1 });
    if (i % 1000 === 0) await new Promise(setImmediate);
    if (i <= count - 14_000 || (count - i) % 1400 !== 0) continue;
    globalThis.gc();
    total += process.memoryUsage().heapUsed + process.memoryUsage().external;
  }
  return total / 10;
}

export const memoryAfterOne = () => heapAfter(1e6);
export const memoryAfterTen = () => heapAfter(1e7);

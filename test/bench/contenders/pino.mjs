import pino from 'pino';
import * as data from '../data.mjs';
import { timeLoad } from '../load.mjs';
import { timeCalls, timeLines } from '../timing.mjs';

const FORMAT = 'user %s imported %d rows';

/** The same record as ours. What is constant in it is bound once, which is pino's fastest way. */
function write(job, values, { minLength = 2048, bindings, options, more } = {}) {
  const destination = pino.destination({ dest: job.file, sync: true, minLength });
  const settings = {
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    ...options,
  };
  const logger = pino(settings, destination).child({ reason: 'NOTICE', msgid: data.TEMPLATE, ...bindings });
  const log = (i) => {
    const own = values(i);
    logger.info(more ? { values: own, err: more } : { values: own }, FORMAT, own.user, own.count);
  };
  return timeLines(job, log, () => destination.flushSync());
}

async function record(job, values, settings, expected = values(0)) {
  const time = await write(job, values, settings);
  data.expectRecord(job.file, expected, settings?.bindings);
  return time;
}

export const unbuffered = (job) => record(job, data.flat, { minLength: 0 });
export const buffered = (job) => record(job, data.flat);
export const child = (job) => record(job, data.flat, { bindings: { context: data.CONTEXT } });
export const nested = (job) => record(job, data.nested);
export const redacted = (job) =>
  record(
    job,
    data.secret,
    { options: { redact: { paths: data.REDACT, censor: '[REDACTED]' } } },
    data.CENSORED,
  );
export const error = (job) =>
  write(job, data.flat, {
    options: { serializers: { err: pino.stdSerializers.errWithCause } },
    more: data.CAUSE,
  });

export function disabled({ count }) {
  const logger = pino();
  return timeCalls(count, (i) => logger.trace({ user: 'ada', count: i }, FORMAT));
}

const FIRST = `pino(pino.destination({ dest: file, sync: true })).info({ a: 1 }, 'hello %d', 1);`;
export const load = (job) => timeLoad(job, `const pino = require('pino'); ${FIRST}`);
export const loadByImport = (job) =>
  timeLoad(job, `const { default: pino } = await import('pino'); ${FIRST}`, 'module');

import { once } from 'node:events';
import fs from 'node:fs';
import { flat, LINE, TEMPLATE } from '../data.mjs';
import { timeCalls, timeLines } from '../timing.mjs';

const sentence = ({ user, count }) => `user ${user} imported ${count} rows`;

async function withWinston(job, format, hasOwnStream = true) {
  const { default: winston } = await import('winston');
  const stream = hasOwnStream && fs.createWriteStream(job.file, { highWaterMark: 1 << 20 });
  const { File, Stream } = winston.transports;
  const logger = winston.createLogger({
    format: winston.format.combine(winston.format.timestamp(), format(winston.format)),
    transports: [stream ? new Stream({ stream }) : new File({ filename: job.file })],
  });
  const log = (i) => {
    const values = flat(i);
    logger.log({ level: 'info', message: sentence(values), values });
  };
  return timeLines(job, log, async () => {
    await once(logger.end(), 'finish');
    if (stream) await once(stream.end(), 'close');
  });
}

export const winstonJson = (job) => withWinston(job, (format) => format.json({ deterministic: false }));
const asText = (format) =>
  format.printf((info) => `[${info.timestamp}] ${info.level}: ${info.message} cached=${info.values.cached}`);
export const winstonText = (job) => withWinston(job, asText);
export const winstonFileText = (job) => withWinston(job, asText, false);

async function withLog4js(job, type, layout) {
  const { default: log4js } = await import('log4js');
  log4js.addLayout('own', () => layout);
  const categories = { default: { appenders: ['file'], level: 'info' } };
  log4js.configure({
    appenders: { file: { type, filename: job.file, layout: { type: 'own' } } },
    categories,
  });
  const logger = log4js.getLogger();
  const log = (i) => {
    const values = flat(i);
    logger.info(sentence(values), values);
  };
  return timeLines(job, log, () => new Promise((resolve) => log4js.shutdown(resolve)));
}

const asJson = ({ startTime, level, pid, data }) =>
  JSON.stringify({ time: startTime, level: level.levelStr, pid, msg: data[0], values: data[1] });
export const log4jsUnbuffered = (job) => withLog4js(job, 'fileSync', asJson);
export const log4jsJson = (job) => withLog4js(job, 'file', asJson);
export const log4jsText = (job) =>
  withLog4js(
    job,
    'file',
    ({ startTime, level, data }) =>
      `[${startTime.toISOString()}] ${level.levelStr}: ${data[0]} cached=${data[1].cached}`,
  );

export async function logtapeJson(job) {
  const { configure, getLogger, jsonLinesFormatter, reset } = await import('@logtape/logtape');
  const { getStreamFileSink } = await import('@logtape/file');
  const loggers = [
    { category: 'bench', sinks: ['file'] },
    { category: ['logtape', 'meta'], sinks: [] },
  ];
  await configure({
    sinks: { file: getStreamFileSink(job.file, { formatter: jsonLinesFormatter }) },
    loggers,
  });
  const logger = getLogger('bench');
  return timeLines(job, (i) => logger.info(TEMPLATE, flat(i)), reset);
}

export function floorUnbuffered(job) {
  const fd = fs.openSync(job.file, 'a');
  return timeLines(
    job,
    () => fs.writeSync(fd, LINE),
    () => {},
  );
}

export function floorBuffered(job) {
  const fd = fs.openSync(job.file, 'a');
  let text = '';
  const flush = () => {
    fs.writeSync(fd, text);
    text = '';
  };
  return timeLines(job, () => (text += LINE).length > 16_384 && flush(), flush);
}

export const thrown = ({ count }) =>
  timeCalls(count, () => {
    try {
      throw new Error('please enter a title');
    } catch (error) {
      return error;
    }
  });

// Each case names its contenders as `module:export`, ours first, and what ours must reach against which of them.
// `rate` is the least multiple of a peer's speed; `cost` is the largest multiple of its time or memory.
import { EVERYDAY_RECORDS, HARD_RECORDS } from './records.mjs';

const same = (name, ...peers) =>
  Object.fromEntries(['reasonlog', ...peers].map((who) => [who, `${who}:${name}`]));

const COUNTS = {
  error: 60_000,
  order: 80_000,
  redacted: 80_000,
  instances: 40_000,
  page: 10_000,
  ids: 40_000,
};

const everyday = (ours, prefix, records = EVERYDAY_RECORDS, rate = 1.5) =>
  Object.entries(records).map(([name, { title }]) => ({
    name: prefix + title,
    count: COUNTS[name] ?? 200_000,
    contenders: { reasonlog: `everyday:${ours}:${name}`, pino: `everyday:pino:${name}` },
    goals: [{ against: 'pino', rate }],
  }));

const BESIDE = [
  {
    name: 'the four flat values, unbuffered',
    count: 150_000,
    contenders: { reasonlog: 'everyday:reasonlog:flat:unbuffered', pino: 'everyday:pino:flat:unbuffered' },
    goals: [{ against: 'pino', rate: 1.4 }],
  },
  {
    name: 'the same to stdout through a pipe, by the console',
    count: 100_000,
    contenders: {
      reasonlog: 'everyday:piped:console',
      pino: 'everyday:piped:pino',
      floor: 'everyday:piped:floor',
    },
    goals: [{ against: 'pino', rate: 1.25 }],
  },
  {
    name: 'the same to stdout through a pipe, with `buffer`',
    count: 100_000,
    contenders: { reasonlog: 'everyday:piped:buffer', pino: 'everyday:piped:pino' },
    goals: [{ against: 'pino', rate: 1.25 }],
  },
  {
    name: "as Fastify's logger",
    count: 40_000,
    contenders: { reasonlog: 'web:fastifyLogging:reasonlog', pino: 'web:fastifyLogging:pino' },
    goals: [{ against: 'pino', rate: 1 }],
  },
];

const SAME_LINE = [
  {
    name: 'JSON to a file, unbuffered',
    count: 150_000,
    contenders: {
      ...same('unbuffered', 'pino'),
      log4js: 'others:log4jsUnbuffered',
      floor: 'others:floorUnbuffered',
    },
    goals: [{ against: 'pino', rate: 1.25 }],
  },
  {
    name: 'JSON to a file, buffered',
    count: 200_000,
    contenders: {
      ...same('buffered', 'pino'),
      ...{
        winston: 'others:winstonJson',
        log4js: 'others:log4jsJson',
        LogTape: 'others:logtapeJson',
        floor: 'others:floorBuffered',
      },
    },
    goals: [{ against: 'pino', rate: 2 }],
  },
  {
    name: "a child's context, inside a scope",
    count: 200_000,
    contenders: same('child', 'pino'),
    goals: [{ against: 'pino', rate: 2 }],
  },
  {
    name: 'a nested object',
    count: 200_000,
    contenders: same('nested', 'pino'),
    goals: [{ against: 'pino', rate: 1 }],
  },
  {
    name: 'an Error with a cause',
    count: 50_000,
    contenders: same('error', 'pino'),
    goals: [{ against: 'pino', rate: 1 }],
  },
  {
    name: 'with redaction',
    count: 150_000,
    contenders: same('redacted', 'pino'),
    goals: [{ against: 'pino', rate: 1 }],
  },
];

const OTHERS = [
  {
    name: 'text to a file, buffered',
    count: 150_000,
    contenders: {
      ...same('text'),
      winston: 'others:winstonText',
      'winston File': 'others:winstonFileText',
      log4js: 'others:log4jsText',
    },
    goals: [
      { against: 'winston', rate: 3 },
      { against: 'log4js', rate: 3 },
    ],
  },
  {
    name: 'a translated message',
    count: 200_000,
    contenders: {
      ...same('translated'),
      untranslated: 'reasonlog:untranslated',
      'plain string': 'reasonlog:buffered',
    },
    goals: [
      { against: 'untranslated', cost: 1.5 },
      { against: 'plain string', cost: 1.5 },
    ],
  },
  {
    name: 'a disabled reason',
    count: 2e8,
    contenders: same('disabled', 'pino'),
    goals: [{ against: 'pino', rate: 1 }],
  },
  {
    name: 'a disabled reason in a try block',
    count: 2e8,
    contenders: { ...same('disabledInTry'), pino: 'pino:disabled' },
    goals: [{ against: 'pino', rate: 1 }],
  },
  {
    name: 'report.try around a fatal report',
    count: 150_000,
    contenders: { ...same('tried'), 'native throw': 'others:thrown' },
    goals: [{ against: 'native throw', cost: 2 }],
  },
  {
    name: 'awaits, a second after a try block',
    count: 5e6,
    contenders: { reasonlog: 'everyday:awaits:after', 'before it': 'everyday:awaits:before' },
    goals: [{ against: 'before it', cost: 1.3 }],
  },
  {
    name: 'load by require and first report',
    count: 1,
    contenders: same('load', 'pino'),
    goals: [{ against: 'pino', cost: 0.5 }],
  },
  {
    name: 'load by import and first report',
    count: 1,
    contenders: same('loadByImport', 'pino'),
    goals: [{ against: 'pino', cost: 0.5 }],
  },
  {
    name: 'a typed JSON route that logs',
    count: 40_000,
    contenders: {
      reasonlog: 'web:reasonlog',
      Fastify: 'web:fastify',
      Express: 'web:express',
      floor: 'web:floor',
    },
    goals: [
      { against: 'Fastify', rate: 1 },
      { against: 'Express', rate: 3 },
    ],
  },
  {
    name: 'matching among 1,000 routes',
    count: 1e6,
    contenders: { reasonlog: 'routes:thousand', '10 routes': 'routes:ten' },
    goals: [{ against: '10 routes', cost: 2 }],
  },
  ...['Small', 'Large'].map((size) => ({
    name: `ten times a ${size.toLowerCase()} input`,
    unit: 'times',
    rounds: size === 'Large' ? 1 : undefined,
    contenders: { reasonlog: `scaling:from${size}`, linear: 'scaling:linear' },
    goals: [{ against: 'linear', cost: 2 }],
  })),
  {
    name: 'memory after 10 million messages',
    unit: 'bytes',
    rounds: 1,
    contenders: { ...same('memoryAfterTen'), '1 million': 'reasonlog:memoryAfterOne' },
    goals: [{ against: '1 million', cost: 1.2 }],
  },
];

/** `mean` is what the geometric mean of a group's ratios must reach. */
export const GROUPS = [
  { title: 'Against pino as it comes, buffered', cases: everyday('reasonlog', ''), mean: 2.5 },
  {
    title: "The same calls to createLogger(), with format: 'pino'",
    cases: everyday('logger', 'logger: '),
    mean: 1.5,
  },
  { title: 'Against pino as it comes, other ways to run it', cases: BESIDE },
  { title: 'Against pino as it comes, harder records', cases: everyday('reasonlog', '', HARD_RECORDS, 1) },
  { title: 'Against a pino that writes our line', cases: SAME_LINE },
  { title: 'Other cases', cases: OTHERS },
];

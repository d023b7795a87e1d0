// Each case names its contenders as `module:export`, ours first. Its ratio is our rate as a multiple of that of each
// contender in `against` (by default pino), or with `isCost` our time or memory as a multiple of theirs.
import { DROP_IN } from './drop-in-cases.mjs';
import { EVERYDAY_RECORDS, HARD_LOGGER_RECORDS, HARD_RECORDS, UNTUNED_RECORDS } from './records.mjs';

const same = (name, ...peers) =>
  Object.fromEntries(['reasonlog', ...peers].map((who) => [who, `${who}:${name}`]));

const COUNTS = {
  error: 60_000,
  order: 80_000,
  redacted: 80_000,
  instances: 40_000,
  page: 10_000,
  ids: 40_000,
  rows: 1_000,
  access: 80_000,
  payment: 80_000,
  search: 40_000,
};

const everyday = (ours, prefix, records = EVERYDAY_RECORDS) =>
  Object.entries(records).map(([name, { title }]) => ({
    name: prefix + title,
    count: COUNTS[name] ?? 200_000,
    contenders: { reasonlog: `everyday:${ours}:${name}`, pino: `everyday:pino:${name}` },
  }));

const BESIDE = [
  {
    name: 'the four flat values, unbuffered',
    count: 150_000,
    contenders: { reasonlog: 'everyday:reasonlog:flat:unbuffered', pino: 'everyday:pino:flat:unbuffered' },
  },
  {
    name: 'the same to stdout through a pipe, by the console',
    count: 100_000,
    contenders: {
      reasonlog: 'everyday:piped:console',
      pino: 'everyday:piped:pino',
      floor: 'everyday:piped:floor',
    },
  },
  {
    name: 'the same to stdout through a pipe, with `buffer`',
    count: 100_000,
    contenders: { reasonlog: 'everyday:piped:buffer', pino: 'everyday:piped:pino' },
  },
  {
    name: "as Fastify's logger",
    count: 40_000,
    contenders: { reasonlog: 'web:fastifyLogging:reasonlog', pino: 'web:fastifyLogging:pino' },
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
  },
  {
    name: "a child's context, inside a scope",
    count: 200_000,
    contenders: same('child', 'pino'),
  },
  {
    name: 'a nested object',
    count: 200_000,
    contenders: same('nested', 'pino'),
  },
  {
    name: 'an Error with a cause',
    count: 50_000,
    contenders: same('error', 'pino'),
  },
  {
    name: 'with redaction',
    count: 150_000,
    contenders: same('redacted', 'pino'),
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
    against: ['winston', 'log4js'],
  },
  {
    name: 'a translated message',
    count: 200_000,
    contenders: {
      ...same('translated'),
      untranslated: 'reasonlog:untranslated',
      'plain string': 'reasonlog:buffered',
    },
    against: ['untranslated', 'plain string'],
    isCost: true,
  },
  {
    name: 'a disabled reason',
    count: 2e8,
    contenders: same('disabled', 'pino'),
  },
  {
    name: 'a disabled reason in a try block',
    count: 2e8,
    contenders: { ...same('disabledInTry'), pino: 'pino:disabled' },
  },
  {
    name: 'report.try around a fatal report',
    count: 150_000,
    contenders: { ...same('tried'), 'native throw': 'others:thrown' },
    against: ['native throw'],
    isCost: true,
  },
  {
    name: 'awaits, a second after a try block',
    count: 5e6,
    contenders: { reasonlog: 'everyday:awaits:after', 'before it': 'everyday:awaits:before' },
    against: ['before it'],
    isCost: true,
  },
  {
    name: 'load by require and first report',
    count: 1,
    contenders: same('load', 'pino'),
    isCost: true,
  },
  {
    name: 'load by import and first report',
    count: 1,
    contenders: same('loadByImport', 'pino'),
    isCost: true,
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
    against: ['Fastify', 'Express'],
  },
  {
    name: 'matching among 1,000 routes',
    count: 1e6,
    contenders: { reasonlog: 'routes:thousand', '10 routes': 'routes:ten' },
    against: ['10 routes'],
    isCost: true,
  },
  ...['Small', 'Large'].map((size) => ({
    name: `ten times a ${size.toLowerCase()} input`,
    unit: 'times',
    rounds: size === 'Large' ? 1 : undefined,
    contenders: { reasonlog: `scaling:from${size}`, linear: 'scaling:linear' },
    against: ['linear'],
    isCost: true,
  })),
  {
    name: 'extract: CPU time for 320 files and 24 catalogs',
    rounds: 3,
    contenders: { reasonlog: 'extract:reasonlog', 'xgettext and msgmerge': 'extract:gettext' },
    against: ['xgettext and msgmerge'],
    isCost: true,
  },
  {
    name: 'memory after 10 million messages',
    unit: 'bytes',
    rounds: 1,
    contenders: { ...same('memoryAfterTen'), '1 million': 'reasonlog:memoryAfterOne' },
    against: ['1 million'],
    isCost: true,
  },
];

/** With `hasMean`, a group ends with the geometric mean of its ratios. */
export const GROUPS = [
  { title: 'Reports as JSON to a buffered file', cases: everyday('reasonlog', ''), hasMean: true },
  {
    title: "The same calls to createLogger(), with format: 'pino'",
    cases: everyday('logger', 'logger: '),
    hasMean: true,
  },
  {
    title: 'Records that reasonlog was not tuned to',
    cases: everyday('reasonlog', '', UNTUNED_RECORDS),
    hasMean: true,
  },
  DROP_IN,
  { title: 'Other ways to write', cases: BESIDE },
  {
    title: 'Harder records',
    cases: [
      ...everyday('reasonlog', '', HARD_RECORDS),
      ...everyday('logger', 'logger: ', HARD_LOGGER_RECORDS),
    ],
  },
  { title: 'When pino is made to write our line', cases: SAME_LINE },
  { title: 'Other cases', cases: OTHERS },
];

// The formats that keep values and context under keys of their own: json, ecs, gcp, datadog and lambda.
import { type Location, parseStack } from '../../../entry/locations';
import { memberAt } from '../../../format/paths';
import { DEFAULT_DOMAIN } from '../../../message/ambient';
import { isRecord } from '../../../support/check';
import type { Values } from '../../../value/values';
import { recordOrEmpty, type Stored, stringOrNone, without } from '../stored';
import { detailsOf, isReason, isTagList, millisecondsOf, reasonOfLevel } from './common';

/** A format's keys. A dot may stand for nesting. */
interface Names {
  readonly time: string;
  readonly level: string;
  readonly message: string;
  readonly domain: string;
  readonly location: string;
  /** Where the stacks of the cause are gathered, or else that of the report. */
  readonly stacks?: string;
  /** Its other keys, which tell of the process or repeat a part of the report. */
  readonly others: readonly string[];
  /** Where it repeats the trace ids of the context. */
  readonly trace?: readonly string[];
  /** Where it repeats the values of an access log's line. */
  readonly access?: readonly string[];
}

const GOOGLE = 'logging.googleapis.com/';
const USUAL = { message: 'message', domain: 'domain', location: 'location' };

const FORMATS: readonly Names[] = [
  { ...USUAL, time: 'time', level: 'reason', message: 'msg', others: ['level', 'stack'] },
  {
    ...USUAL,
    time: '@timestamp',
    level: 'log.level',
    domain: 'log.logger',
    location: 'log.origin',
    stacks: 'error.stack_trace',
    others: ['ecs.version', 'process.pid', 'host.hostname'],
    trace: ['trace.id', 'span.id'],
    access: ['http', 'url', 'event', 'client'],
  },
  {
    ...USUAL,
    time: 'time',
    level: 'severity',
    location: `${GOOGLE}sourceLocation`,
    stacks: 'stack_trace',
    others: ['stack_trace'],
    trace: ['trace', 'spanId', 'trace_sampled'].map((name) => GOOGLE + name),
    access: ['httpRequest'],
  },
  {
    ...USUAL,
    time: 'timestamp',
    level: 'status',
    domain: 'logger.name',
    stacks: 'error.stack',
    others: [],
    trace: ['dd'],
    access: ['http', 'network', 'duration'],
  },
  {
    ...USUAL,
    time: 'timestamp',
    level: 'level',
    stacks: 'stackTrace',
    others: ['errorType', 'errorMessage', 'stackTrace'],
  },
];
const COMMON_KEYS =
  'reason pid hostname msgid msgctxt plural count parts msgdata values context tags err'.split(' ');

function locationOf(place: unknown): Location | undefined {
  if (!isRecord(place)) return undefined;
  const { file, line, column, name } = isRecord(place.file)
    ? ({ file: place.file.name, line: place.file.line } as Values)
    : place;
  if (typeof file !== 'string' || !/^\d+$/.test(String(line))) return undefined;
  return {
    file,
    line: Number(line),
    column: typeof column === 'number' ? column : undefined,
    name: stringOrNone(name),
  };
}

/** Gives each error its stack back. They were gathered in this order: an error, its cause, those that it aggregates. */
function withStacks(err: unknown, stacks: string[]): unknown {
  if (!isRecord(err) || typeof err.message !== 'string' || stacks.length === 0) return err;
  const isOwn = [err.message, err.type].some((part) => typeof part === 'string' && stacks[0]?.includes(part));
  const stack = isOwn ? stacks.shift() : undefined;
  const cause = withStacks(err.cause, stacks);
  const errors = Array.isArray(err.errors) ? err.errors.map((one) => withStacks(one, stacks)) : err.errors;
  return { ...err, stack, cause, errors };
}

function failureOf(line: Values, names: Names, reason: string): Pick<Stored, 'err' | 'stack'> {
  if (names.stacks === undefined) {
    const frames = Array.isArray(line.stack) ? line.stack : undefined;
    return { err: line.err, stack: frames?.flatMap((frame) => locationOf(frame) ?? []) };
  }
  const gathered = memberAt(line, names.stacks);
  const text = Array.isArray(gathered) ? gathered.join('\n') : stringOrNone(gathered);
  if (text?.startsWith(`${reason}: `)) return { err: line.err, stack: parseStack(text) };
  // These formats wrap a cause that is no object, since an index takes one type for a field.
  if (isRecord(line.err) && Object.keys(line.err).join() === 'message')
    return { err: line.err.message, stack: undefined };
  // Another logger's line has only the error as the collector takes it.
  const { type, kind, message } = recordOrEmpty(line.error);
  const err =
    line.err ??
    (text === undefined ? undefined : { type: type ?? kind, message: message ?? text.split('\n', 1)[0] });
  return { err: withStacks(err, text?.split('\nCaused by: ') ?? []), stack: undefined };
}

/** Whether all of `copy` is in `original`. */
function isCopy(copy: unknown, original: unknown): boolean {
  if (!isRecord(copy)) return JSON.stringify(copy) === JSON.stringify(original);
  return isRecord(original) && Object.entries(copy).every(([key, value]) => isCopy(value, original[key]));
}

/** The keys of a line that only repeat its values or context, for the collector's sake. */
function copiedKeys(fields: Values, { values, context, tags }: Values, names: Names): string[] {
  if (names.stacks === undefined) return [];
  const copies = Object.keys(fields).filter((key) =>
    [values, context].some((root) => isCopy(fields[key], memberAt(root, key))),
  );
  const { trace = [], access = [] } = names;
  const isAccess = isTagList(tags) && tags.includes('access');
  return [...copies, ...('trace_id' in recordOrEmpty(context) ? trace : []), ...(isAccess ? access : [])];
}

export function readNested(line: Values): Stored | undefined {
  const names = FORMATS.find(({ time, level, message }) =>
    [time, level, message].every((key) => typeof line[key] === 'string'),
  );
  if (!names) return undefined;
  const reason = isReason(line.reason)
    ? line.reason
    : names.level === 'reason'
      ? undefined
      : reasonOfLevel(line[names.level]);
  const milliseconds = millisecondsOf(line[names.time]);
  if (reason === undefined || milliseconds === undefined) return undefined;

  const [details, detailKeys] = detailsOf(line);
  const hasError = names.stacks?.startsWith('error.') && isRecord(line.error);
  // `error.code` is the report's code, or else that of its cause.
  const errorCode = hasError ? stringOrNone(recordOrEmpty(line.error).code) : undefined;
  const own = [names.time, names.level, names.message, names.domain, names.location, ...names.others];
  const fields = without(line, [...own, ...COMMON_KEYS, ...detailKeys, ...(hasError ? ['error'] : [])]);
  return {
    milliseconds,
    reason,
    msg: line[names.message] as string,
    domain: stringOrNone(line[names.domain]) ?? DEFAULT_DOMAIN,
    ...details,
    code: details.code ?? (errorCode === String(recordOrEmpty(line.err).code) ? undefined : errorCode),
    tags: isTagList(line.tags) ? line.tags : [],
    values: recordOrEmpty(line.values),
    context: recordOrEmpty(line.context),
    fields: without(fields, copiedKeys(fields, line, names)),
    location: locationOf(line[names.location]),
    ...failureOf(line, names, reason),
    source: typeof line.msgid === 'string' ? (line as Stored['source']) : undefined,
    line,
  };
}

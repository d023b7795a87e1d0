// The formats of Elastic, Google Cloud, Datadog and AWS Lambda. Values and context stay under their own keys, as in `json`.
import type { Entry } from '../entry/entry';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { isRecord } from '../support/check';
import { utf8 } from '../value/bytes';
import { type JsonWriter, toData, toJson } from '../value/json';
import { NO_SECRETS, type Secrets } from '../value/secrets';
import { keysOf, NO_VALUES, type Values } from '../value/values';
import { type Collector, COLLECTORS, type Trace } from './collector-names';
import { messageText } from './data';
import { avoiding, fieldBytes, type FormatSetup, type WriteRecord } from './fields';
import { fittedJson } from './fit';
import { CONTENT_KEYS, writeContent } from './json';
import { LEVELS } from './levels';
import { addAt, memberAt } from './paths';
import { writeOwn, writeText } from './pieces';
import { stackText } from './stack';
import { hintText } from './text';

/** By the names of OpenTelemetry, which `useOpenTelemetry()` puts in the context. */
function traceOf({ context }: Entry, secrets: Secrets): Trace | undefined {
  if (context.trace_id === undefined) return undefined;
  const id = (key: string, shape: RegExp): string | undefined => {
    const value = secrets.member(key, context[key], context, ['context']);
    return typeof value === 'string' && shape.test(value) ? value : undefined;
  };
  const traceId = id('trace_id', /^[\da-f]{32}$/i);
  const flags = id('trace_flags', /^[\da-f]{2}$/i);
  const isSampled = flags === undefined ? undefined : parseInt(flags, 16) % 2 === 1;
  return traceId === undefined ? undefined : { traceId, spanId: id('span_id', /^[\da-f]{16}$/i), isSampled };
}

/** Takes the stacks out of an error's data, and out of the errors behind it. */
function takeStacks(err: unknown): string[] {
  if (!isRecord(err)) return [];
  const behind = [err.cause, ...(Array.isArray(err.errors) ? (err.errors as unknown[]) : [])].flatMap(
    takeStacks,
  );
  const { stack } = err;
  if (typeof stack !== 'string') return behind;
  delete err.stack;
  return [stack, ...behind];
}

/** The cause as JSON data. It is always an object: an index takes one type for a field. */
function errOf({ secrets, locale }: JsonWriter, cause: unknown): Values {
  const err = toData(cause, locale, secrets, 'err');
  return isRecord(err) ? err : { message: typeof err === 'string' ? err : toJson(err) };
}

function writeAll(writer: JsonWriter, fields: Values): void {
  for (const key in fields) if (fields[key] !== undefined) writeOwn(writer, `,"${key}":`, fields[key]);
}

function writeTrace(writer: JsonWriter, entry: Entry, collector: Collector): void {
  const { context } = entry;
  const { tracerKeys } = collector;
  if (tracerKeys.some((key) => key in context)) {
    writer.enter('context');
    return writer.members(context, undefined, (key) => (tracerKeys.includes(key) ? key : undefined));
  }
  const { secrets } = writer;
  const trace = traceOf(entry, secrets);
  if (!trace) return;
  // A mask could take an id in decimal for a card's number.
  writer.secrets = NO_SECRETS;
  writeAll(writer, collector.trace(trace));
  writer.secrets = secrets;
}

function writeFailure(writer: JsonWriter, entry: Entry, frames: Entry['stack'], collector: Collector): void {
  const err = entry.cause == null ? undefined : errOf(writer, entry.cause);
  const stacks = takeStacks(err);
  const ownText = (): string => messageText(entry, writer.locale, writer.secrets);
  if (stacks.length === 0 && frames) stacks.push(stackText(`${entry.reason}: ${ownText()}`, frames));
  const code = entry.code ?? err?.code;
  const failure = {
    type: err?.type ?? entry.code ?? entry.reason,
    message: err?.message ?? ownText(),
    code: typeof code === 'string' || typeof code === 'number' ? String(code) : undefined,
    stack: stacks.join('\nCaused by: ') || undefined,
  };
  writeAll(writer, { ...collector.failure(failure), err });
}

/** Copies what the reader treats specially from a record's values and context to its top. */
function addSpecialFields(record: Record<string, unknown>, collector: Collector, isAccess: boolean): void {
  const { values, context } = record;
  const add = (path: string, value: unknown): void => {
    if (value === undefined) return;
    // Google's keys are URLs, whose dots do not nest.
    const keys = path.includes('/') ? [path] : path.split('.');
    const isGiven = keys.length > 1 && memberAt(record, path) !== undefined;
    if (!isGiven) addAt(record, keys, value);
  };
  for (const [path, shape] of Object.entries(collector.special)) {
    if (!collector.contextOnly?.includes(path)) add(path, shape(memberAt(values, path)));
    add(path, shape(memberAt(context, path)));
  }
  if (!isAccess || !isRecord(values) || typeof values.ms !== 'number') return;
  for (const [path, value] of Object.entries(collector.access({ ...values, ms: values.ms })))
    add(path, value);
}

/** A quick test for these paths, which spares most records the rewriting. `user: 'ann'` cannot hold `user.id`. */
function mayHaveAny(paths: readonly string[]): (values: Values) => boolean {
  const whole = new Set(paths);
  const firstKeys = new Set(paths.map((path) => path.split('.')[0]));
  // By the descriptor, so that a getter is not run again.
  const isText = (values: Values, key: string): boolean =>
    typeof Object.getOwnPropertyDescriptor(values, key)?.value === 'string';
  return (values) =>
    values !== NO_VALUES &&
    keysOf(values).some((key) => whole.has(key) || (firstKeys.has(key) && !isText(values, key)));
}

/** Rewrites the record in `writer` with its special fields at the top, and within the reader's size. */
function rewrite({ out }: JsonWriter, collector: Collector, isAccess: boolean): void {
  const record = JSON.parse(out.toString()) as Record<string, unknown>;
  addSpecialFields(record, collector, isAccess);
  out.length = 0;
  out.add(utf8(fittedJson(record, collector.maxBytes - 1)));
}

export function collectorFormat(
  name: keyof typeof COLLECTORS,
  { fields, secrets }: FormatSetup,
): WriteRecord {
  const collector = COLLECTORS[name];
  const { timeKey, levelKey, levels, domainKey, reserved, tracerKeys } = collector;
  const constant = collector.constant();
  const own = [timeKey, levelKey, domainKey, 'message', 'reason', 'err', ...Object.keys(constant)];
  const constantBytes = utf8(`,${toJson(constant).slice(1, -1)}`);
  const fieldsBytes = fieldBytes(fields, secrets, [...own, ...CONTENT_KEYS, ...reserved, ...tracerKeys]);
  // A field of the application keeps its name, also if that is `code`, `hint` or `field`.
  const besideFields = avoiding(Object.keys(fields));
  const specialPaths = Object.keys(collector.special);
  const inValues = mayHaveAny(specialPaths.filter((path) => !collector.contextOnly?.includes(path)));
  const inContext = mayHaveAny(specialPaths);

  function writeDetails(writer: JsonWriter, entry: Entry): void {
    writeAll(writer, {
      [besideFields('code')]: collector.placesCode ? undefined : entry.code,
      [besideFields('hint')]: hintText(entry, writer.locale, secrets),
      [besideFields('field')]: entry.field,
    });
  }

  return (writer, entry, detail) => {
    const { out } = writer;
    const level = LEVELS[entry.reason];
    out.ascii(`{"${timeKey}":"`);
    out.time(entry.milliseconds);
    out.ascii(`","${levelKey}":"${levels[level] ?? level}","message":"`);
    writeText(writer, entry);
    out.ascii(`","reason":"${entry.reason}"`);
    out.add(constantBytes);
    out.add(fieldsBytes);
    if (entry.domain !== DEFAULT_DOMAIN) writeOwn(writer, `,"${domainKey}":`, entry.domain);
    if (entry.code !== undefined || entry.field !== undefined) writeDetails(writer, entry);
    writeTrace(writer, entry, collector);
    writeContent(writer, entry, fields);
    if (entry.location) writeAll(writer, collector.location(entry.location));
    // A reader opens an incident for each stack, which a mode's wish for detail does not call for.
    const frames = entry.isFatal && detail.stack & entry.bit ? entry.stack : undefined;
    const isFailure = entry.cause != null || frames || (entry.code !== undefined && collector.placesCode);
    if (isFailure) writeFailure(writer, entry, frames, collector);
    out.ascii('}');
    const isAccess = entry.tags.includes('access');
    const isSpecial = isAccess || inContext(entry.context) || inValues(entry.message.values);
    if (isSpecial || out.length >= collector.maxBytes) rewrite(writer, collector, isAccess);
    out.ascii('\n');
  };
}

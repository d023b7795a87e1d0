// The formats of Elastic, Google Cloud and Datadog. Values and context stay under their own keys, as in `json`.
import type { Entry } from '../entry/entry';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { isRecord } from '../support/check';
import { utf8 } from '../value/bytes';
import { finish, type JsonWriter, takeWriter, toJson } from '../value/json';
import { NO_SECRETS, type Secrets } from '../value/secrets';
import type { Values } from '../value/values';
import { type Collector, COLLECTORS, type Trace } from './collector-names';
import { messageText } from './data';
import { fieldBytes, type FormatSetup, type WriteRecord } from './fields';
import { CONTENT_KEYS, writeContent } from './json';
import { LEVELS } from './levels';
import { writeOwn, writeText } from './pieces';
import { stackText } from './stack';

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
  const writer = takeWriter(secrets, locale, 'err');
  writer.value(cause);
  const err: unknown = JSON.parse(finish(writer));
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
  const own =
    err?.message === undefined || stacks.length === 0
      ? messageText(entry, writer.locale, writer.secrets)
      : '';
  if (stacks.length === 0 && frames) stacks.push(stackText(`${entry.reason}: ${own}`, frames));
  const failure = {
    type: entry.reason,
    message: own,
    ...err,
    stack: stacks.join('\nCaused by: ') || undefined,
  };
  writeAll(writer, { ...collector.failure(failure), err });
}

export function collectorFormat(
  name: keyof typeof COLLECTORS,
  { fields, secrets }: FormatSetup,
): WriteRecord {
  const collector = COLLECTORS[name];
  const { timeKey, levelKey, levels, domainKey, reserved, tracerKeys } = collector;
  const constant = collector.constant();
  const own = [
    timeKey,
    levelKey,
    domainKey,
    'message',
    'reason',
    'err',
    ...CONTENT_KEYS,
    ...Object.keys(constant),
  ];
  const constantBytes = utf8(`,${toJson(constant).slice(1, -1)}`);
  const given = fieldBytes(fields, secrets, [...own, ...reserved, ...tracerKeys]);

  return (writer, entry, detail) => {
    const { out } = writer;
    const level = LEVELS[entry.reason];
    out.ascii(`{"${timeKey}":"`);
    out.time(entry.milliseconds);
    out.ascii(`","${levelKey}":"${levels[level] ?? level}","message":"`);
    writeText(writer, entry);
    out.ascii(`","reason":"${entry.reason}"`);
    out.add(constantBytes);
    out.add(given);
    if (entry.domain !== DEFAULT_DOMAIN) writeOwn(writer, `,"${domainKey}":`, entry.domain);
    writeTrace(writer, entry, collector);
    writeContent(writer, entry);
    if (entry.location) writeAll(writer, collector.location(entry.location));
    // A reader opens an incident for each stack, which a mode's wish for detail does not call for.
    const frames = entry.isFatal && detail.stack & entry.bit ? entry.stack : undefined;
    if (entry.cause != null || frames) writeFailure(writer, entry, frames, collector);
    out.ascii('}\n');
  };
}

import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import { rankOf, type Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { lookup, shownKeys } from '../message/content';
import { copyMessage, type Message, NO_EXTRAS } from '../message/message';
import { textOf } from '../message/render';
import { isList } from '../support/check';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';
import { type Piece, utf8 } from '../value/bytes';
import { type JsonWriter, toJson } from '../value/json';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { isObject, isRenderable, NO_VALUES, type Values } from '../value/values';
import { fieldBytes, type FormatSetup, type WriteRecord } from './fields';
import { LEVELS } from './levels';
import { recordStart, writeContext, writeMsgid, writeOwn, writeText, writeValues } from './pieces';

const VALUES = utf8(',"values":');
const CONTEXT = utf8(',"context":');

type WriteStart = ReturnType<typeof recordStart>;

/** All of the line up to the text of `msg`. */
function startFor(reason: Reason): WriteStart {
  const after = `","level":"${LEVELS[reason]}","reason":"${reason}","pid":${platform.pid},"hostname":${toJson(platform.hostname())},"msg":"`;
  return recordStart('{"time":"', (out, milliseconds) => out.time(milliseconds), after);
}

/** Those that have been needed, by the rank of their reason. */
const starts: (WriteStart | undefined)[] = [];

function writeSource(writer: JsonWriter, message: Message): void {
  if (message.kind !== 'literal') writeMsgid(writer, message.template);
  if (message.extras === NO_EXTRAS) return;
  const { msgctxt, plural, count, parts } = message.extras;
  if (msgctxt !== undefined) writeOwn(writer, ',"msgctxt":', msgctxt);
  if (plural !== undefined) {
    writeOwn(writer, ',"plural":', plural);
    writeOwn(writer, ',"count":', count ?? 0);
  }
  if (parts === undefined) return;
  const redaction = new Redaction(writer.secrets);
  writeOwn(
    writer,
    ',"parts":',
    parts.map((part) => copyMessage(part, redaction).toJSON()),
  );
}

/** A quick test that spares most messages the search for `messageData()`. */
function showsOnlyPrimitives({ kind, template, values, extras }: Message): boolean {
  if (kind === 'mf' || !template.isBare || extras.members || extras.plural) return false;
  for (const { key } of template.slots) {
    const value = values[key];
    if (isObject(value) || typeof value === 'function') return false;
  }
  return true;
}

/** Whether a value is a Message, or a list with one. */
function holdsMessage(value: unknown): boolean {
  return isRenderable(value) || (isList(value) && value.slice(0, LIMITS.breadth).some(isRenderable));
}

/** What `view` needs to translate the message anew, beside the values: its `join`, and the Messages that it shows. */
function messageData(message: Message, context: Values, secrets: Secrets): object | undefined {
  const { join } = message.extras;
  const names = shownKeys(message).filter((key) => holdsMessage(lookup(message, key.split('.'), context)));
  if (names.length === 0) return join === undefined ? undefined : { join };
  const { values = NO_VALUES, applied = NO_VALUES } = copyMessage(message, new Redaction(secrets), context)
    .trimmed('C')
    .toJSON();
  return {
    join,
    values: Object.fromEntries(names.map((name) => [name, name in applied ? undefined : values[name]])),
  };
}

export const CONTENT_KEYS = ['msgid', 'msgctxt', 'plural', 'count', 'parts', 'values', 'context', 'tags'];

/** Those of `CONTENT_KEYS` that the entry has, and `msgdata` unless that is among the dispatcher's `fields`. */
export function writeContent(writer: JsonWriter, entry: Entry, fields: Values = NO_VALUES): void {
  const { out } = writer;
  const { message } = entry;
  writeSource(writer, message);
  if (message.values !== NO_VALUES) {
    const key = out.length;
    out.add(VALUES);
    const first = out.length;
    writeValues(writer, message);
    if (out.length === first) out.length = key;
    else writer.close(first, false);
  }
  if ((message.kind === 'gettext' || message.kind === 'mf') && !showsOnlyPrimitives(message)) {
    const data = 'msgdata' in fields ? undefined : messageData(message, entry.context, writer.secrets);
    if (data) writeOwn(writer, ',"msgdata":', data);
  }
  if (entry.context !== NO_VALUES) {
    out.add(CONTEXT);
    const first = out.length;
    writeContext(writer, entry.bound);
    writer.close(first, false);
  }
  if (entry.tags.length > 0) writeOwn(writer, ',"tags":', entry.tags);
}

/** What `defineErrors()` and `validate()` tell of a report. A key of the dispatcher's `fields` keeps its name. */
function writeDetails(writer: JsonWriter, entry: Entry, fields: Values): void {
  const hint = entry.hint && textOf(entry.hint, writer.locale, entry.context, writer.secrets);
  for (const [name, value] of Object.entries({ code: entry.code, hint, field: entry.field }))
    if (value !== undefined) writeOwn(writer, `,"${name in fields ? '_' : ''}${name}":`, value);
}

/** The option `fields`, and the same as JSON. */
interface Fields {
  readonly values: Values;
  readonly json: Piece;
}

/** One object a line. The caller's keys stay under `values` and `context`, so none can shadow ours. */
export function writeJson(writer: JsonWriter, entry: Entry, detail: Detail, fields?: Fields): void {
  const { out } = writer;
  const writeStart = (starts[rankOf(entry.bit)] ??= startFor(entry.reason));
  writeStart(out, entry.milliseconds);
  writeText(writer, entry);
  out.byte(34);
  if (fields !== undefined) out.add(fields.json);
  if (entry.domain !== DEFAULT_DOMAIN) writeOwn(writer, ',"domain":', entry.domain);
  if (entry.message.extras.details) writeDetails(writer, entry, fields?.values ?? NO_VALUES);
  writeContent(writer, entry, fields?.values);
  if (entry.location) {
    const { file, line, column } = entry.location;
    writeOwn(writer, ',"location":', { file, line, column });
  }
  if (entry.stack && detail.stack & entry.bit) writeOwn(writer, ',"stack":', entry.stack);
  if (entry.cause !== undefined) {
    out.ascii(',"err":');
    writer.enter('err');
    writer.value(entry.cause);
  }
  out.byte(125);
  out.byte(10);
}

export function jsonFormat({ fields, secrets }: FormatSetup): WriteRecord {
  if (fields === NO_VALUES) return writeJson;
  const own = [...CONTENT_KEYS, ...'time level reason pid hostname msg domain location stack err'.split(' ')];
  const given = { values: fields, json: fieldBytes(fields, secrets, own) };
  return (writer, entry, detail) => writeJson(writer, entry, detail, given);
}

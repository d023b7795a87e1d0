import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import { rankOf, REASONS } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { type Message, NO_EXTRAS } from '../message/message';
import { redactMessage } from '../message/redact';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { type Piece, utf8 } from '../value/bytes';
import { type JsonWriter, toJson } from '../value/json';
import { Redaction } from '../value/redaction';
import { NO_VALUES } from '../value/values';
import { fieldBytes, type FormatSetup, type WriteRecord } from './fields';
import { LEVELS } from './levels';
import { recordStart, writeContext, writeMsgid, writeOwn, writeText, writeValues } from './pieces';

const VALUES = utf8(',"values":');
const CONTEXT = utf8(',"context":');

/** For each reason, all of the line up to the text of `msg`. */
const starts = REASONS.map((reason) =>
  lazy(() => {
    const after = `","level":"${LEVELS[reason]}","reason":"${reason}","pid":${platform.pid},"hostname":${toJson(platform.hostname())},"msg":"`;
    return recordStart('{"time":"', (out, milliseconds) => out.time(milliseconds), after);
  }),
);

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
    parts.map((part) => redactMessage(part, redaction).toJSON()),
  );
}

/** Turns the members that were written from `first` on into an object. */
function enclose({ out }: JsonWriter, first: number): void {
  if (out.length === first) out.byte(123);
  else out.buffer[first] = 123;
  out.byte(125);
}

export const CONTENT_KEYS = ['msgid', 'msgctxt', 'plural', 'count', 'parts', 'values', 'context', 'tags'];
const JSON_KEYS = [
  ...CONTENT_KEYS,
  ...'time level reason pid hostname msg domain location stack err'.split(' '),
];

/** Those of `CONTENT_KEYS` that the entry has. */
export function writeContent(writer: JsonWriter, entry: Entry): void {
  const { out } = writer;
  const { message } = entry;
  writeSource(writer, message);
  if (message.values !== NO_VALUES) {
    const key = out.length;
    out.add(VALUES);
    const first = out.length;
    writeValues(writer, message);
    if (out.length === first) out.length = key;
    else enclose(writer, first);
  }
  if (entry.context !== NO_VALUES) {
    out.add(CONTEXT);
    const first = out.length;
    writeContext(writer, entry.bound);
    enclose(writer, first);
  }
  if (entry.tags.length > 0) writeOwn(writer, ',"tags":', entry.tags);
}

/** One object a line. The caller's keys stay under `values` and `context`, so none can shadow ours. */
export function writeJson(writer: JsonWriter, entry: Entry, detail: Detail, fields?: Piece): void {
  const { out } = writer;
  (starts[rankOf(entry.bit)] as (typeof starts)[number])()(out, entry.milliseconds);
  writeText(writer, entry);
  out.byte(34);
  if (fields !== undefined) out.add(fields);
  if (entry.domain !== DEFAULT_DOMAIN) writeOwn(writer, ',"domain":', entry.domain);
  writeContent(writer, entry);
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
  const bytes = fieldBytes(fields, secrets, JSON_KEYS);
  return (writer, entry, detail) => writeJson(writer, entry, detail, bytes);
}

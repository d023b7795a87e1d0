import type { Entry } from '../entry/entry';
import { setOf, rankOf, REASONS } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { textOf } from '../message/render';
import { platform } from '../support/platform';
import { utf8 } from '../value/bytes';
import { type JsonWriter, toJson } from '../value/json';
import type { Secrets } from '../value/secrets';
import { keysOf, NO_VALUES, read, type Values } from '../value/values';
import type { Rename } from '../value/walk';
import { avoiding, fieldBytes, type FormatSetup, asContextKey, type WriteRecord } from './fields';
import { LEVELS, PINO_LEVELS } from './levels';
import { recordStart, writeContext, writeOwn, writeText, writeValues } from './pieces';
import { stackText } from './stack';

const ALWAYS = ['level', 'time', 'pid', 'hostname', 'msg'];
/** A line without one of these leaves its name to the user, as pino does. A set of them is a number, by these bits. */
const [NAME, REASON, TAGS, CALLER, STACK, ERR, CODE, HINT, FIELD] = [1, 2, 4, 8, 16, 32, 64, 128, 256];

/** The reasons that their level does not tell. */
const UNTOLD = setOf('INFO', 'MISTAKE', 'FAULT', 'FAILURE', 'PANIC');
const MSG = utf8(',"msg":"');

const gives = (values: Values, key: string): boolean =>
  Object.hasOwn(values, key) && read(values, key) !== undefined;

/** A value wins over a key of the context, which is then left out: not every reader takes a key twice. */
function beside(values: Values, context: Values, rename: Rename): Rename {
  if (values === NO_VALUES) return rename;
  for (const key in context) {
    if (gives(values, key)) return (name, index) => (gives(values, name) ? undefined : rename(name, index));
  }
  return rename;
}

/** Where a mask hides keys of both the values and the context, they must not end up equal. */
function besideMasked(values: Values, secrets: Secrets, rename: Rename): Rename {
  const isMasked = (name: string): boolean => secrets.text(name) !== name;
  if (!keysOf(values).some(isMasked)) return rename;
  return (name, index) => (isMasked(name) && !gives(values, name) ? asContextKey(name) : rename(name, index));
}

/** pino's line: values and context at the top, and nothing that pino would not write for the same call. */
export function pinoFormat({ fields, secrets, location }: FormatSetup): WriteRecord {
  const domainKey = 'name' in fields ? 'domain' : 'name';
  const sometimes = [domainKey, 'reason', 'tags', 'caller', 'stack', 'err'];
  const constant = fieldBytes(fields, secrets, [...ALWAYS, ...sometimes]);
  // An application's field of one of these names keeps it.
  const [codeKey, hintKey, fieldKey] = ['code', 'hint', 'field'].map((key) =>
    key in fields ? `_${key}` : key,
  );
  const optional = [...sometimes, codeKey, hintKey, fieldKey] as string[];
  const host = `,"pid":${platform.pid},"hostname":${toJson(platform.hostname())}`;
  const starts = REASONS.map((reason) =>
    recordStart(`{"level":${PINO_LEVELS[LEVELS[reason]]},"time":`, (out, time) => out.number(time), host),
  );
  const renames: Rename[] = [];
  const renameFor = (used: number): Rename =>
    avoiding([...ALWAYS, ...Object.keys(fields), ...optional.filter((_, bit) => used & (1 << bit))]);

  /** Returns which it has written. */
  function writeUnusual(writer: JsonWriter, entry: Entry): number {
    const { domain, bit, tags, location: place, stack, isFatal, code, hint, field } = entry;
    let used = 0;
    if (domain !== DEFAULT_DOMAIN) used |= NAME;
    if (bit & UNTOLD) used |= REASON;
    if (tags.length > 0) used |= TAGS;
    if (place && (isFatal || bit & location)) used |= CALLER;
    if (stack && isFatal) used |= STACK;
    if (code !== undefined) used |= CODE;
    if (hint !== undefined) used |= HINT;
    if (field !== undefined) used |= FIELD;
    if (used & NAME) writeOwn(writer, `,"${domainKey}":`, domain);
    if (used & REASON) writeOwn(writer, ',"reason":', entry.reason);
    if (used & CODE) writeOwn(writer, `,"${codeKey}":`, code);
    if (hint) writeOwn(writer, `,"${hintKey}":`, textOf(hint, writer.locale, entry.context, writer.secrets));
    if (used & FIELD) writeOwn(writer, `,"${fieldKey}":`, field);
    if (used & TAGS) writeOwn(writer, ',"tags":', tags);
    if (used & CALLER) writeOwn(writer, ',"caller":', `${place?.file}:${place?.line}`);
    if (used & STACK) writeOwn(writer, ',"stack":', stackText(entry.reason, stack ?? []));
    return used;
  }

  return (writer, entry) => {
    const { out } = writer;
    const { message, context, cause } = entry;
    (starts[rankOf(entry.bit)] as (typeof starts)[number])(out, entry.milliseconds);
    out.add(constant);
    const used = writeUnusual(writer, entry) | (cause === undefined ? 0 : ERR);
    const rename = (renames[used] ??= renameFor(used));
    if (context !== NO_VALUES) {
      const unique = beside(message.values, context, rename);
      writeContext(
        writer,
        entry.bound,
        secrets.masks.length > 0 ? besideMasked(message.values, secrets, unique) : unique,
      );
    }
    if (message.values !== NO_VALUES) writeValues(writer, message, rename);
    if (cause !== undefined) {
      out.ascii(',"err":');
      writer.enter('err');
      writer.value(cause);
    }
    if (message.source !== '' || message.values === NO_VALUES || message.extras.parts) {
      out.add(MSG);
      writeText(writer, entry);
      out.byte(34);
    }
    out.ascii('}\n');
  };
}

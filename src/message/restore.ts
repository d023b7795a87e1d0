// Reads a stored message. It may be in MessageFormat 2, so only a page that imports `Message` gets this module.
import { isRecord, refuse } from '../support/check';
import { NO_VALUES, type Values } from '../value/values';
import { DEFAULT_DOMAIN } from './ambient';
import * as classes from './message';
import { formatMessage } from './message-format';
import { type StoredMessage, TYPED } from './stored';

function decodeValues(stored: Values): Values {
  function decode(value: unknown, depth: number): unknown {
    if (Array.isArray(value) && depth === 0) return value.map((item) => decode(item, 1));
    if (!isRecord(value) || !Array.isArray(value[TYPED])) return value;
    const [kind, payload] = value[TYPED] as unknown[];
    if (kind === 'message') return fromJSON(payload);
    if (kind === 'date') return new Date(payload as string);
    return kind === 'bigint' ? BigInt(payload as string) : payload;
  }
  return Object.fromEntries(Object.entries(stored).map(([key, value]) => [key, decode(value, 0)]));
}

const isText = (value: unknown): boolean => typeof value === 'string';
const FIELDS: Readonly<Record<keyof StoredMessage, (value: unknown) => boolean>> = {
  msgid: isText,
  kind: (value) => ['literal', 'template', 'verbatim', 'mf'].includes(value as string),
  domain: isText,
  msgctxt: isText,
  plural: isText,
  count: (value) => typeof value === 'number',
  values: isRecord,
  context: isRecord,
  tags: (value) => Array.isArray(value) && value.every(isText),
  join: isText,
  parts: Array.isArray,
  applied: (value) => isRecord(value) && Object.values(value).every(Array.isArray),
};

/** Checks the fields that this release knows, and lets others be. */
function checkStored(json: unknown): StoredMessage {
  const stored: unknown = typeof json === 'string' ? JSON.parse(json) : json;
  if (!isRecord(stored)) return refuse('Message.fromJSON', stored, 'what toJSON() returned');
  for (const [name, isValid] of Object.entries(FIELDS)) {
    const isAbsent = stored[name] === undefined && name !== 'msgid';
    if (!isAbsent && !isValid(stored[name])) {
      refuse(`Message.fromJSON: ${name}`, stored[name], 'what toJSON() returned');
    }
  }
  return stored as unknown as StoredMessage;
}

export function fromJSON(json: unknown): Message {
  const { msgid, kind, domain, values, context, parts, msgctxt, plural, count, tags, join, applied } =
    checkStored(json);
  return new classes.Message(
    kind ?? 'gettext',
    msgid,
    decodeValues(values ?? NO_VALUES),
    domain ?? DEFAULT_DOMAIN,
    {
      ...{ msgctxt, plural, count, tags, join, applied },
      context: context && decodeValues(context),
      parts: parts?.map(fromJSON),
      formatter: kind === 'mf' ? formatMessage : undefined,
    },
  );
}

Object.assign(classes.Message, { fromJSON });

// The class as users import it. A plain re-export would let a bundler pass over this module, and the line above.
export import Message = classes.Message;

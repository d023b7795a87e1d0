import { isRecord, refuse } from '../support/check';
import type { Values } from '../value/values';
import { type StoredMessage, TYPED } from './stored';

export function decodeValues(stored: Values, toMessage: (json: unknown) => unknown): Values {
  function decode(value: unknown, depth: number): unknown {
    if (Array.isArray(value) && depth === 0) return value.map((item) => decode(item, 1));
    if (!isRecord(value) || !Array.isArray(value[TYPED])) return value;
    const [kind, payload] = value[TYPED] as unknown[];
    if (kind === 'message') return toMessage(payload);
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
};

/** Checks the fields that this release knows, and lets others be. */
export function checkStored(json: unknown): StoredMessage {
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

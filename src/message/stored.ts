import { isList, isRecord, refuse } from '../support/check';
import { toData } from '../value/json';
import { Redaction } from '../value/redaction';
import { NO_SECRETS } from '../value/secrets';
import { isDate, isRenderable, type Values } from '../value/values';

/** A Message as JSON. Later releases keep reading this shape. */
export interface StoredMessage {
  msgid: string;
  /** Left out for a message that is translated and filled in as a template. */
  kind?: 'literal' | 'template' | 'verbatim' | 'mf';
  domain?: string;
  msgctxt?: string;
  plural?: string;
  count?: number;
  values?: Record<string, unknown>;
  context?: Record<string, unknown>;
  tags?: string[];
  join?: string;
  parts?: StoredMessage[];
  /** For each value of a trimmed message that is a list of its modifiers' results: those modifiers. */
  applied?: Record<string, readonly string[]>;
}

// A value that JSON has no form for is an object with this one key: [kind, payload].
const TYPED = '$';

function encode(value: unknown, isItem: boolean): unknown {
  if (isRenderable(value)) return { [TYPED]: ['message', value] };
  if (isList(value) && !isItem) return value.map((item) => encode(item, true));
  if (typeof value === 'bigint') return { [TYPED]: ['bigint', String(value)] };
  if (value === undefined) return { [TYPED]: ['undefined'] };
  const plain = toData(value);
  if (isDate(value)) return { [TYPED]: ['date', plain] };
  return isRecord(plain) && TYPED in plain ? { [TYPED]: ['object', plain] } : plain;
}

export function encodeValues(values: Values): Record<string, unknown> | undefined {
  const shown = new Redaction(NO_SECRETS).record(values);
  const pairs = Object.entries(shown).map(([key, value]) => [key, encode(value, false)]);
  return pairs.length > 0 ? (JSON.parse(JSON.stringify(Object.fromEntries(pairs))) as Values) : undefined;
}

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
  applied: (value) => isRecord(value) && Object.values(value).every(Array.isArray),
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

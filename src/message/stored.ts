import { isList, isRecord } from '../support/check';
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
export const TYPED = '$';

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

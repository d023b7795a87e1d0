import { isList, isRecord } from '../support/check';
import { LIMITS } from '../support/limits';
import { toJson } from '../value/json';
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
}

// A value that JSON has no form for is an object with this one key: [kind, payload].
export const TYPED = '$';

function encode(value: unknown, depth: number): unknown {
  if (isRenderable(value)) return { [TYPED]: ['message', depth < LIMITS.depth ? value : { msgid: '…' }] };
  if (isList(value) && depth === 0 && value.length <= LIMITS.breadth) {
    return value.map((item) => encode(item, depth + 1));
  }
  if (typeof value === 'bigint') return { [TYPED]: ['bigint', String(value)] };
  if (value === undefined) return { [TYPED]: ['undefined'] };
  const plain: unknown = JSON.parse(toJson(value));
  if (isDate(value)) return { [TYPED]: ['date', plain] };
  return isRecord(plain) && TYPED in plain ? { [TYPED]: ['object', plain] } : plain;
}

export function encodeValues(values: Values): Record<string, unknown> | undefined {
  const pairs = Object.entries(values).map(([key, value]) => [key, encode(value, 0)]);
  return pairs.length > 0 ? (JSON.parse(JSON.stringify(Object.fromEntries(pairs))) as Values) : undefined;
}

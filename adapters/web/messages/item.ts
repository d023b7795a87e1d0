import { Message, type Reason } from '../../../src/index';
import { __x } from '../own';

/** A message for the visitor, translated when it was taken. */
export interface VisitorMessage {
  readonly reason: Reason;
  readonly text: string;
  /** The text, escaped. */
  readonly html: string;
  readonly bootstrapColor: 'success' | 'info' | 'warning' | 'danger';
  readonly tags: readonly string[];
}

export interface Item {
  readonly reason: Reason;
  readonly time: number;
  readonly tags: readonly string[];
  readonly message: Message;
}

/** Of the stored form. A change to it needs a new number, and a reader for the old. */
const VERSION = 1;
const MOST_CHARACTERS = 16_384;

export function encodeItem({ reason, time, tags, message }: Item, locale: string): string {
  const encode = (stored: Message): string =>
    JSON.stringify({ v: VERSION, reason, time, tags, message: stored });
  const whole = encode(message);
  if (whole.length <= MOST_CHARACTERS) return whole;
  return encode(__x('{text}…', { text: message.toString(locale).slice(0, MOST_CHARACTERS / 8) }));
}

/** Throws for what this release cannot read. */
export function decodeItem(stored: string): Item {
  const { v, reason, time, tags, message } = JSON.parse(stored) as Omit<Item, 'message'> & {
    v: unknown;
    message: unknown;
  };
  if (v !== VERSION || !Array.isArray(tags))
    throw new Error(`its version is ${String(v)}, and ${VERSION} is known`);
  return { reason, time, tags, message: Message.fromJSON(message) };
}

function colorOf({ reason, tags }: Item): VisitorMessage['bootstrapColor'] {
  if (['TRACE', 'ASSERT', 'INFO', 'NOTICE'].includes(reason))
    return tags.includes('success') ? 'success' : 'info';
  return reason === 'WARNING' || reason === 'MISTAKE' ? 'warning' : 'danger';
}

export function showItem(item: Item, locale: string): VisitorMessage {
  const { reason, message, tags } = item;
  return {
    reason,
    text: message.toString(locale),
    html: message.toHTML(locale),
    bootstrapColor: colorOf(item),
    tags,
  };
}

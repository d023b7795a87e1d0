import { Message, type Reason } from '../../../src/index';
import { __x, NO_SESSION, report } from '../own';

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
function decodeItem(stored: string): Item {
  const { v, reason, time, tags, message } = JSON.parse(stored) as Omit<Item, 'message'> & {
    v: unknown;
    message: unknown;
  };
  if (v !== VERSION || !Array.isArray(tags))
    throw new Error(`its version is ${String(v)}, and ${VERSION} is known`);
  return { reason, time, tags, message: Message.fromJSON(message) };
}

/** Oldest first. One that cannot be read costs a warning, and none of the others. */
export function decodeItems(stored: readonly string[]): Item[] {
  const items = stored.flatMap((text) => {
    try {
      return [decodeItem(text)];
    } catch (cause) {
      report.warning(
        'a queued message cannot be read: {text EL(500)}',
        { text },
        { cause, tags: NO_SESSION },
      );
      return [];
    }
  });
  return items.sort((a, b) => a.time - b.time);
}

/** Stands in a cookie's queue for a batch that went to the session's. With `queue`, it leads the reader there. */
export function encodeReceipt(digest: string, queue: string | undefined): string {
  return JSON.stringify({ v: VERSION, receipt: digest, queue });
}

export function decodeReceipt(stored: string): { digest: string; queue: string | undefined } | undefined {
  const [, digest, queue] = /^\{"v":1,"receipt":"([\w-]+)"(?:,"queue":"([\w-]+)")?\}$/.exec(stored) ?? [];
  return digest === undefined ? undefined : { digest, queue };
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

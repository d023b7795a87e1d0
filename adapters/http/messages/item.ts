// A visitor's message: what it takes from a report, how it is stored, and how it is shown.
import type { Entry, Message, Reason } from '../../../src/core';
import { Message as Messages } from '../../../src/index';
import { randomHex } from '../crypto';
import { __x, NO_SESSION, report } from '../own';

/** A message for the visitor, in the visitor's language. */
export interface VisitorMessage {
  /** The reason of its report, such as `NOTICE` or `MISTAKE`. */
  readonly reason: Reason;
  /** Plain text. Escape it before it goes into a page. */
  readonly text: string;
  /** The text, escaped. */
  readonly html: string;
  /** The name that Bootstrap has for the color of such a message. */
  readonly bootstrapColor: 'success' | 'info' | 'warning' | 'danger';
  /** The tags of its report. */
  readonly tags: readonly string[];
  /** The code of an error from `defineErrors()`. */
  readonly code?: string;
  /** That error's hint, as plain text. */
  readonly hint?: string;
  /** The input that a mistake is about, such as `lines.1.price`. */
  readonly field?: string;
}

export interface Item {
  readonly reason: Reason;
  readonly time: number;
  readonly tags: readonly string[];
  readonly message: Message;
  readonly code?: string | undefined;
  readonly hint?: Message | undefined;
  readonly link?: string | undefined;
  readonly field?: string | undefined;
}

interface Discretion {
  readonly showErrors: boolean;
  readonly fatalErrorMessage: Message;
}

const INTERNAL = ['FAULT', 'ALERT', 'FAILURE', 'PANIC'];
/** Of the stored form. A member may be added. Any other change needs a new number, and a reader for the old. */
const VERSION = 1;
const MOST_CHARACTERS = 16_384;
/** A field is made of the client's own keys, and each of a hundred mistakes may repeat them. */
const LONGEST_FIELD = 1_000;

export function isForVisitor(entry: Entry): boolean {
  return entry.to === undefined && !entry.taggedWith(NO_SESSION);
}

/** What a client may know of a report: never its cause or stack, and of the system's trouble only that there was some. */
export function toItem(entry: Entry, { showErrors, fatalErrorMessage }: Discretion, locale: string): Item {
  const { reason, tags, message, code, hint, link, field } = entry;
  const time = entry.time.getTime();
  const isHidden = !isForVisitor(entry) || (!showErrors && INTERNAL.includes(reason));
  if (isHidden) return { reason, time, tags: [], message: fatalErrorMessage };
  return {
    reason,
    time,
    tags,
    message: message.trimmed(locale),
    hint: hint?.trimmed(locale),
    code,
    link,
    field: field?.slice(0, LONGEST_FIELD),
  };
}

export function encodeItem({ reason, time, tags, message, code, hint, field }: Item, locale: string): string {
  // Readers know a stored text by its digest. The nonce gives a message that is stored again a new one.
  const rest = { code, field, nonce: randomHex(8) };
  const whole = JSON.stringify({ v: VERSION, reason, time, tags, message, hint, ...rest });
  if (whole.length <= MOST_CHARACTERS) return whole;
  const cut = __x('{text}…', { text: message.toString(locale).slice(0, MOST_CHARACTERS / 8) });
  return JSON.stringify({ v: VERSION, reason, time, tags, message: cut, ...rest });
}

/** Throws for what this release cannot read. */
function decodeItem(stored: string): Item {
  type Stored = Omit<Item, 'message' | 'hint'> & Record<'v' | 'message' | 'hint', unknown>;
  const { v, reason, time, tags, message, code, hint, field } = JSON.parse(stored) as Stored;
  if (v !== VERSION || !Array.isArray(tags))
    throw new Error(`its version is ${String(v)}, and ${VERSION} is known`);
  const details = { code, field, hint: hint === undefined ? undefined : Messages.fromJSON(hint) };
  return { reason, time, tags, message: Messages.fromJSON(message), ...details };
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

function colorOf({ reason, tags }: Item): VisitorMessage['bootstrapColor'] {
  if (['TRACE', 'ASSERT', 'INFO', 'NOTICE'].includes(reason))
    return tags.includes('success') ? 'success' : 'info';
  return reason === 'WARNING' || reason === 'MISTAKE' ? 'warning' : 'danger';
}

export function showItem(item: Item, locale: string): VisitorMessage {
  const { reason, message, tags, code, hint, field } = item;
  return {
    reason,
    text: message.toString(locale),
    html: message.toHTML(locale),
    bootstrapColor: colorOf(item),
    tags,
    ...(code !== undefined && { code }),
    ...(hint !== undefined && { hint: hint.toString(locale) }),
    ...(field !== undefined && { field }),
  };
}

import type { IncomingMessage } from 'node:http';
import type { Entry, Message } from '../../../src/index';
import { __x, NO_SESSION } from '../own';
import type { CookieChanges } from './cookies';
import { encodeItem, type Item } from './item';
import type { Queues } from './queues';

export interface Discretion {
  readonly showErrors: boolean;
  readonly fatalErrorMessage: Message;
}

/** With the note of what was left out, this fills a visitor's queue. */
const MOST_MESSAGES = 99;
const INTERNAL = ['FAULT', 'ALERT', 'FAILURE', 'PANIC'];

export function isForVisitor(entry: Entry): boolean {
  return entry.to === undefined && !entry.taggedWith(NO_SESSION);
}

/** What a client may know of a report: never its cause or stack, and of the system's trouble only that there was some. */
export function toItem(entry: Entry, { showErrors, fatalErrorMessage }: Discretion): Item {
  const isHidden = !isForVisitor(entry) || (!showErrors && INTERNAL.includes(entry.reason));
  const { reason, time, tags, message } = entry;
  return {
    reason,
    time: time.getTime(),
    tags: isHidden ? [] : tags,
    message: isHidden ? fatalErrorMessage : message.trimmed(),
  };
}

/** The messages of one request, on their way to this page or to the store. */
export class Mailbox {
  readonly #queues: Queues;
  readonly #req: IncomingMessage;
  readonly #cookies: CookieChanges = new Map();
  #waiting: Item[] = [];
  #leftOut = 0;
  /** What `take()` gave out, in case the page that was to show it fails. */
  #taken: { stored: Item[]; own: Item[] } = { stored: [], own: [] };

  constructor(queues: Queues, req: IncomingMessage) {
    this.#queues = queues;
    this.#req = req;
  }

  add(item: Item, isVital = false): void {
    if (this.#waiting.length < MOST_MESSAGES || isVital) this.#waiting.push(item);
    else this.#leftOut++;
  }

  async take(): Promise<Item[]> {
    const stored = await this.#queues.take(this.#req, this.#cookies);
    const own = this.#drain();
    this.#taken = { stored: [...this.#taken.stored, ...stored], own: [...this.#taken.own, ...own] };
    return [...stored, ...own];
  }

  /** After a failure: earlier requests' messages wait again, and this request's are returned. */
  recall(): Item[] {
    const own = [...this.#taken.own, ...this.#drain()];
    this.#waiting = this.#taken.stored;
    this.#taken = { stored: [], own: [] };
    return own;
  }

  /** Sends what waits to the store, and gives the Set-Cookie headers that the response needs. */
  commit(locale: string): string[] {
    const items = this.#drain().map((item) => encodeItem(item, locale));
    if (items.length > 0) this.#queues.append(this.#req, items, this.#cookies);
    return [...this.#cookies.values()];
  }

  #drain(): Item[] {
    const items = this.#waiting;
    if (this.#leftOut > 0) {
      const message = __x('{_count} more messages were left out', { _count: this.#leftOut });
      items.push({ reason: 'NOTICE', time: Date.now(), tags: [], message });
    }
    this.#waiting = [];
    this.#leftOut = 0;
    return items;
  }
}

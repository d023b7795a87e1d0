import { type Check, checkOptions, refuse } from '../../../src/setup/for-adapters';
import { NO_SESSION, report } from '../own';

/** Keeps each visitor's messages between requests. Items are opaque strings. No response waits for `append`. */
export interface MessageStore {
  /** Adds to the end of a queue, atomically. */
  append(id: string, items: readonly string[]): void | Promise<void>;
  /** Returns a queue and empties it, atomically. */
  take(id: string): readonly string[] | Promise<readonly string[]>;
  /** The key that signs visitors' cookies. A store that several servers share gives them all the same one. */
  secret?(): string | Promise<string>;
}

/** The bounds of a memory store. The oldest messages make way. */
export interface MemoryStoreOptions {
  /** How many visitors may have messages waiting. Default 10,000. */
  visitors?: number;
  /** How many messages may wait for one visitor, at least 1. Default 100. */
  messages?: number;
  /** Characters in all. Default 16 Mi. */
  size?: number;
  /** Milliseconds since a queue's last message. Default one hour. */
  age?: number;
}

const ANNOUNCE_MS = 60_000;

const aboveZero: Check<number> = (value, where) =>
  typeof value !== 'object' && Number(value) > 0 ? Number(value) : refuse(where, value, 'a number above 0');
const zeroOrAbove: Check<number> = (value, where) =>
  value === 0 || value === '0' ? 0 : aboveZero(value, where);
const OPTIONS = { visitors: zeroOrAbove, messages: aboveZero, size: zeroOrAbove, age: zeroOrAbove };

/**
 * The default store, for one process.
 *
 * @example
 * createApp({ store: memoryStore({ visitors: 50_000 }) });
 */
export function memoryStore(options: MemoryStoreOptions = {}): MessageStore {
  const checked = checkOptions(options, OPTIONS, 'memoryStore');
  const { visitors = 10_000, messages = 100, size: most = 16 * 1024 * 1024, age = 3_600_000 } = checked;
  /** In the order of their last message. */
  const queues = new Map<string, { items: readonly string[]; at: number }>();
  const sizeOf = (items: readonly string[]): number => items.reduce((sum, item) => sum + item.length, 0);
  let size = 0;
  let dropped = 0;
  let announcedAt = -Infinity;

  function take(id: string): readonly string[] {
    const queue = queues.get(id);
    if (!queue) return [];
    queues.delete(id);
    size -= sizeOf(queue.items);
    return Date.now() - queue.at > age ? [] : queue.items;
  }

  function append(id: string, added: readonly string[]): void {
    const now = Date.now();
    const all = [...take(id), ...added];
    const items = all.slice(-messages);
    dropped += all.length - items.length;
    queues.set(id, { items, at: now });
    size += sizeOf(items);
    for (const [oldest, { at }] of queues) {
      if (queues.size <= visitors && size <= most && now - at <= age) break;
      dropped += take(oldest).length;
    }
    if (dropped === 0 || now - announcedAt < ANNOUNCE_MS) return;
    report.warning(
      'the message store is full, and dropped {dropped} unread messages',
      { dropped },
      { tags: NO_SESSION },
    );
    [dropped, announcedAt] = [0, now];
  }

  return { append, take };
}

// A response never waits for the store. If the store is slow, the cookie names the batch that is on its way, and the
// page that reads the messages waits for that instead, on whichever server it is.
import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isThenable } from '../../../src/support/wait';
import { then } from '../own';
import {
  type Batch,
  type CookieChanges,
  hasQueueCookie,
  newCookie,
  type QueueCookie,
  readCookies,
  setCookie,
  withdrawal,
} from './cookies';
import { GuardedStore, PATIENCE_MS } from './guarded-store';
import { decodeItems, decodeReceipt, encodeReceipt, type Item } from './item';
import type { MessageStore } from './store';

/** Gives the id of the request's session, if it has one. */
export type SessionId = (
  req: IncomingMessage,
) => string | undefined | null | Promise<string | undefined | null>;

const MOST_COOKIES = 16;
const MOST_NAMED = 8;
const MOST_KNOWN = 10_000;
/** After this, a batch that has not been seen is not coming, however the servers' clocks differ. */
const LOST_MS = 60_000;

const hash = (text: string): string => createHash('sha256').update(text).digest('base64url');
const digestOf = (item: string): string => hash(item).slice(0, 11);
/** Hashed, so that the store never holds the application's session ids. */
const sessionQueue = (session: string): string => `session-${hash(String(session))}`;

/** Finds a visitor's queues in the store. */
export class Queues {
  readonly #store: GuardedStore;
  readonly #sessionId: SessionId | undefined;
  /** The latest batches that this process wrote or took, and so need not look out for. */
  readonly #known = new Map<string, 'written' | 'taken'>();

  constructor(store: MessageStore, sessionId: SessionId | undefined) {
    this.#store = new GuardedStore(store);
    this.#sessionId = sessionId;
  }

  /** Starts to store the items, and notes at once which cookies the response needs. */
  append(req: IncomingMessage, items: readonly string[], changes: CookieChanges): void {
    const secret = this.#store.secretAtHand();
    const { names, valid } = readCookies(req, secret);
    const own = valid.find(({ isSigned }) => isSigned);
    const cookie = own ?? newCookie(secret !== undefined);
    const digest = digestOf(items.at(-1) as string);
    let isUsed = false;
    const appendToOwn = (texts: readonly string[]): unknown => {
      isUsed = true;
      return this.#store.append(cookie.id, texts);
    };

    const found = this.#session(req);
    const write = (session: string | undefined | null): unknown => {
      if (!session) return appendToOwn(items);
      const queue = sessionQueue(session);
      const stored = this.#store.append(queue, items);
      // A session that the request does not name may never reach the browser. Then the cookie has to lead to its queue.
      const isNamed = Object.values(req.headers).some((value) => String(value).includes(session));
      if (isNamed && !isThenable(found) && !isThenable(stored)) return undefined;
      return then(stored, () => appendToOwn([encodeReceipt(digest, isNamed ? undefined : queue)]));
    };
    const isSlow = isThenable(this.#store.delayReads(cookie.id, then(found, write)));
    if (!isSlow && (own || !isUsed)) return;

    this.#remember(digest, 'written');
    const time = Date.now();
    // In a chain of redirects, an earlier batch may still be on its way from another server.
    const earlier = cookie.batches.filter(
      (one) => time < one.time + PATIENCE_MS && this.#known.get(one.digest) !== 'taken',
    );
    const batches = isSlow ? [...earlier, { time, digest }].slice(-MOST_NAMED) : [];
    changes.set(cookie.name, setCookie(req, { ...cookie, batches }, secret));
    if (own) return;
    const isVoid = (name: string): boolean => secret !== undefined && !valid.some((one) => one.name === name);
    for (const name of [...names.filter(isVoid), ...names.slice(0, 1 - MOST_COOKIES)])
      changes.set(name, withdrawal(req, name));
  }

  /** Empties the visitor's queues: the session's, and the cookies', which hold what came before the session. */
  async take(req: IncomingMessage, changes: CookieChanges): Promise<Item[]> {
    if (!this.#sessionId && !hasQueueCookie(req)) return [];
    const secret = hasQueueCookie(req) ? await this.#store.secret() : undefined;
    const cookies = readCookies(req, secret).valid.slice(0, MOST_COOKIES);
    const session = await this.#session(req);
    const ids = new Set([...(session ? [sessionQueue(session)] : []), ...cookies.map(({ id }) => id)]);
    const batches = cookies.flatMap((cookie) => cookie.batches);
    const items: string[] = [];
    if (await this.#collect(ids, batches, items)) this.#tidy(req, cookies, secret, changes);
    return decodeItems(items);
  }

  /** Takes from the queues until each batch has come or is overdue. False if the store failed. */
  async #collect(ids: Set<string>, batches: readonly Batch[], items: string[]): Promise<boolean> {
    const start = Date.now();
    const receipts = new Set<string>();
    const isAwaited = ({ time, digest }: Batch): boolean =>
      !this.#known.has(digest) && Date.now() < Math.min(time, start) + PATIENCE_MS;
    for (let pause = 5; ; pause = Math.min(pause * 2, 200)) {
      const before = receipts.size;
      const taken = await Promise.all([...ids].map((id) => this.#store.take(id)));
      for (const text of taken.flatMap((queue) => queue ?? [])) {
        const receipt = decodeReceipt(text);
        if (receipt) receipts.add(text);
        else items.push(text);
        if (receipt?.queue) ids.add(receipt.queue);
        const digest = batches.length > 0 && (receipt?.digest ?? digestOf(text));
        if (digest && batches.some((batch) => batch.digest === digest)) this.#remember(digest, 'taken');
      }
      if (taken.includes(undefined)) return false;
      // What a receipt stands for may have come after its queue was asked.
      if (receipts.size > before) continue;
      if (!batches.some(isAwaited)) return true;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  /** Leaves the visitor one cookie, which makes no other server wait for what has been read. */
  #tidy(
    req: IncomingMessage,
    cookies: readonly QueueCookie[],
    secret: string | undefined,
    changes: CookieChanges,
  ): void {
    const kept = cookies.find(({ isSigned }) => isSigned);
    for (const cookie of cookies) {
      const { name, batches } = cookie;
      if (batches.some(({ time, digest }) => !this.#known.has(digest) && Date.now() < time + LOST_MS))
        continue;
      if (cookie !== kept) changes.set(name, withdrawal(req, name));
      else if (batches.length > 0) changes.set(name, setCookie(req, { ...cookie, batches: [] }, secret));
    }
  }

  #session(req: IncomingMessage): ReturnType<SessionId> {
    return this.#store.attempt(() => this.#sessionId?.(req));
  }

  #remember(digest: string, how: 'written' | 'taken'): void {
    if (this.#known.size >= MOST_KNOWN) this.#known.delete(this.#known.keys().next().value as string);
    this.#known.set(digest, how);
  }
}

import { createHash, randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { NO_SESSION, report } from '../own';
import { hasTickets, newTicket, ticketsOf, withdrawal } from './cookies';
import { decodeItem, type Item } from './item';
import type { MessageStore } from './store';

export type SessionId = (
  req: IncomingMessage,
) => string | undefined | null | Promise<string | undefined | null>;

/** How long a page waits for the store. */
const PATIENCE_MS = 2_000;

/** Finds a visitor's queues in the store. When the store fails, that is alerted once and the page goes on. */
export class Post {
  readonly #store: MessageStore;
  readonly #sessionId: SessionId | undefined;
  #ownSecret: string | undefined;
  #isDown = false;

  constructor(store: MessageStore, sessionId: SessionId | undefined) {
    this.#store = store;
    this.#sessionId = sessionId;
  }

  /** Returns the Set-Cookie headers that the response needs. */
  async send(req: IncomingMessage, items: readonly string[]): Promise<string[]> {
    const cookies = await this.#guarded(async () => {
      const session = await this.#session(req);
      if (session) {
        await this.#store.append(session, items);
        return [];
      }
      const secret = await this.#secret();
      const tickets = ticketsOf(req, secret);
      const known = tickets.find((ticket) => ticket.id)?.id;
      const fresh = known ? undefined : newTicket(req, secret);
      await this.#store.append(known ?? (fresh?.id as string), items);
      return fresh ? [fresh.setCookie, ...tickets.map((ticket) => withdrawal(req, ticket))] : [];
    });
    return cookies ?? [];
  }

  async fetch(req: IncomingMessage): Promise<Item[]> {
    if (!this.#sessionId && !hasTickets(req)) return [];
    const stored = await this.#guarded(async () => {
      // The cookie's queue too: it holds what was reported before the application's session began.
      const tickets = hasTickets(req) ? ticketsOf(req, await this.#secret()) : [];
      const ids = [await this.#session(req), ...tickets.map((ticket) => ticket.id)].filter(
        (id) => id !== undefined,
      );
      return (await Promise.all(ids.map(async (id) => this.#store.take(id)))).flat();
    });
    const items = (stored ?? []).flatMap((text) => {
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

  /** Hashed, so that the store never holds the application's session ids. */
  async #session(req: IncomingMessage): Promise<string | undefined> {
    const id = await this.#sessionId?.(req);
    return id ? `session-${createHash('sha256').update(String(id)).digest('base64url')}` : undefined;
  }

  async #secret(): Promise<string> {
    return (await this.#store.secret?.()) ?? (this.#ownSecret ??= randomBytes(32).toString('hex'));
  }

  async #guarded<T>(work: () => Promise<T>): Promise<T | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_MS / 1000} s`)), PATIENCE_MS);
    });
    try {
      const result = await Promise.race([work(), late]);
      this.#isDown = false;
      return result;
    } catch (cause) {
      if (!this.#isDown)
        report.alert(
          'the message store failed, so visitors miss their messages',
          {},
          { cause, tags: NO_SESSION },
        );
      this.#isDown = true;
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }
}

// A response never waits for the store. If the store is slow, the cookie names the batch that is on its way, and the
// page that reads the messages waits for that instead, on whichever server it is.
import { isThenable } from '../../../src/setup/for-adapters';
import { hash } from '../crypto';
import { then } from '../own';
import type { RequestHead } from '../request';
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
import { decodeItems, type Item } from './item';
import { decodeNote, digestOf, encodeNote, type Note } from './notes';
import type { MessageStore } from './store';

type Session = string | undefined | null;
type FindSession = (req: unknown) => Session | Promise<Session>;

const MOST_COOKIES = 16;
const MOST_NAMED = 8;
const MOST_KNOWN = 10_000;
/** After this, a batch that has not been seen is not coming, however the servers' clocks differ. */
const LOST_MS = 60_000;

/** Hashed, so that the store never holds the application's session ids. */
const sessionQueue = (session: string): string => `session-${hash(String(session))}`;

function namesSession({ headers }: RequestHead, session: string): boolean {
  return Object.values(headers).some((value) => String(value).includes(session));
}

/** How the cookie's queue leads the next page to the session's, in case that page does not have this session. */
function leadTo(session: string, request: RequestHead, setCookies: readonly string[]): Note | undefined {
  const queue = sessionQueue(session);
  // A new session may never be saved.
  if (!namesSession(request, session)) return { queue };
  const cookie = request.headers.cookie?.split(/;\s*/).find((pair) => pair.includes(session));
  if (cookie === undefined) return undefined;
  const name = cookie.slice(0, cookie.indexOf('=') + 1);
  const isReplaced = setCookies.some((line) => line.startsWith(name) && !line.includes(session));
  // A session that is destroyed on the server may keep both its cookie and its id until the request ends.
  return isReplaced ? { queue } : { afterLogout: queue };
}

/** Finds a visitor's queues in the store. */
export class Queues {
  readonly #store: GuardedStore;
  readonly #sessionId: FindSession | undefined;
  /** The latest batches that this process wrote or took, and so need not look out for. */
  readonly #known = new Map<string, 'written' | 'taken'>();

  constructor(store: MessageStore, sessionId: FindSession | undefined) {
    this.#store = new GuardedStore(store);
    this.#sessionId = sessionId;
  }

  /**
   * Starts to store the items, and notes at once which cookies the response needs beside the application's
   * `setCookies`. Gives a function that marks one of the items as shown.
   */
  append(
    request: RequestHead,
    items: readonly string[],
    changes: CookieChanges,
    setCookies: readonly string[],
  ): (item: string) => void {
    const secret = this.#store.secretAtHand();
    const { names, valid } = readCookies(request, secret);
    const own = valid.find(({ isSigned }) => isSigned);
    const cookie = own ?? newCookie(secret !== undefined);
    const digest = digestOf(items.at(-1) as string);
    let isUsed = false;
    const appendToOwn = (texts: readonly string[]): unknown => {
      isUsed = true;
      return this.#store.append(cookie.id, texts);
    };

    const found = this.#session(request);
    const write = (session: Session): unknown => {
      if (!session) return appendToOwn(items);
      const stored = this.#store.append(sessionQueue(session), items);
      const lead = leadTo(session, request, setCookies);
      if (!lead && !isThenable(found) && !isThenable(stored)) return undefined;
      return then(stored, () => appendToOwn([encodeNote({ receipt: digest, ...lead })]));
    };
    const written = this.#writeFor(request, cookie, then(found, write));
    const markShown = (item: string): void => {
      const note = [encodeNote({ shown: digestOf(item) })];
      const add = (session: Session): unknown =>
        this.#store.append(session ? sessionQueue(session) : cookie.id, note);
      this.#writeFor(request, cookie, then(found, add));
    };
    const isSlow = isThenable(written);
    if (!isSlow && (own || !isUsed)) return markShown;

    this.#remember(digest, 'written');
    const time = Date.now();
    // In a chain of redirects, an earlier batch may still be on its way from another server.
    const earlier = cookie.batches.filter(
      (one) => time < one.time + PATIENCE_MS && this.#known.get(one.digest) !== 'taken',
    );
    const batches = isSlow ? [...earlier, { time, digest }].slice(-MOST_NAMED) : [];
    changes.set(cookie.name, setCookie(request, { ...cookie, batches }, secret));
    if (own) return markShown;
    const isVoid = (name: string): boolean => secret !== undefined && !valid.some((one) => one.name === name);
    for (const name of [...names.filter(isVoid), ...names.slice(0, 1 - MOST_COOKIES)])
      changes.set(name, withdrawal(request, name));
    return markShown;
  }

  /** Empties the visitor's queues: the session's, and the cookies', which hold what came before the session. */
  async take(request: RequestHead, changes: CookieChanges): Promise<Item[]> {
    if (!this.#sessionId && !hasQueueCookie(request)) return [];
    const secret = hasQueueCookie(request) ? await this.#store.secret() : undefined;
    const cookies = readCookies(request, secret).valid.slice(0, MOST_COOKIES);
    const session = await this.#session(request);
    const ids = new Set([...(session ? [sessionQueue(session)] : []), ...cookies.map(({ id }) => id)]);
    const batches = cookies.flatMap((cookie) => cookie.batches);
    const hasSession = Boolean(session && namesSession(request, session));
    const items: string[] = [];
    const notes: Note[] = [];
    if (await this.#collect(ids, batches, hasSession, items, notes))
      this.#tidy(request, cookies, secret, changes);
    const shown = notes.flatMap((note) => note.shown ?? []);
    return decodeItems(shown.length > 0 ? items.filter((item) => !shown.includes(digestOf(item))) : items);
  }

  /** Takes from the queues into `items` and `notes`, until each batch has come or is overdue. False if the store failed. */
  async #collect(
    ids: Set<string>,
    batches: readonly Batch[],
    hasSession: boolean,
    items: string[],
    notes: Note[],
  ): Promise<boolean> {
    const start = Date.now();
    const receipts = new Set<string>();
    const isAwaited = ({ time, digest }: Batch): boolean =>
      !this.#known.has(digest) && Date.now() < Math.min(time, start) + PATIENCE_MS;
    for (let pause = 5; ; pause = Math.min(pause * 2, 200)) {
      const before = receipts.size;
      const taken = await Promise.all([...ids].map((id) => this.#store.take(id)));
      for (const text of taken.flatMap((queue) => queue ?? [])) {
        const note = decodeNote(text);
        if (note) notes.push(note);
        else items.push(text);
        if (note?.receipt) receipts.add(note.receipt);
        const lead = note?.queue ?? (hasSession ? undefined : note?.afterLogout);
        if (lead) ids.add(lead);
        const digest = batches.length > 0 && (note?.receipt ?? digestOf(text));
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
    request: RequestHead,
    cookies: readonly QueueCookie[],
    secret: string | undefined,
    changes: CookieChanges,
  ): void {
    const kept = cookies.find(({ isSigned }) => isSigned);
    for (const cookie of cookies) {
      const { name, batches } = cookie;
      if (batches.some(({ time, digest }) => !this.#known.has(digest) && Date.now() < time + LOST_MS))
        continue;
      if (cookie !== kept) changes.set(name, withdrawal(request, name));
      else if (batches.length > 0) changes.set(name, setCookie(request, { ...cookie, batches: [] }, secret));
    }
  }

  /** Makes this process's readers of the cookie's queue, and a runtime that would stop, wait for `writing`. */
  #writeFor(request: RequestHead, cookie: QueueCookie, writing: unknown): unknown {
    if (isThenable(writing)) request.keepAliveFor?.(writing);
    return this.#store.delayReads(cookie.id, writing);
  }

  #session({ req }: RequestHead): Session | Promise<Session> {
    return this.#store.attempt(() => this.#sessionId?.(req));
  }

  #remember(digest: string, how: 'written' | 'taken'): void {
    if (this.#known.size >= MOST_KNOWN) this.#known.delete(this.#known.keys().next().value as string);
    this.#known.set(digest, how);
  }
}

import type { BackendHost } from '../../dispatch/backend';
import { atIdle, isExiting } from '../../support/exit';
import { LIMITS } from '../../support/limits';
import { platform } from '../../support/platform';
import { Queue } from '../io/queue';
import { afterReading } from './grace';
import { failure, type Link, type Receipts, type Transport } from './link';

const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 5_000;
const CHECK_MS = 250;

/** Keeps each record until a connection has accounted for it, and connects again with backoff. */
export class Outbox implements Receipts {
  readonly #transport: Transport;
  readonly #host: BackendHost;
  readonly #queue: Queue;
  #link: Link | undefined;
  /** How many records at the head of the queue the link has been given. */
  #given = 0;
  /** After a loss one record goes ahead, so that a server which refuses all does not cost all. */
  #isWary = false;
  /** Whether the exit need not try, because an attempt has just taken all our patience or failed there. */
  #isHopeless = false;
  #hasProgress = false;
  #delay = FIRST_RETRY_MS;
  #cancelRetry: (() => void) | undefined;
  #cancelStall: (() => void) | undefined;
  #cancelIdle: (() => void) | undefined;
  #waiters: (() => void)[] = [];
  #ending: Promise<unknown> | undefined;

  constructor(transport: Transport, host: BackendHost) {
    this.#transport = transport;
    this.#host = host;
    this.#queue = new Queue(host);
  }

  add(record: Buffer): void {
    this.#queue.add(record, 1);
    if (isExiting()) return;
    if (this.#link) this.#pump();
    else if (!this.#cancelRetry) this.connect();
  }

  connect(): void {
    this.#detach();
    const isCurrent = (): boolean => this.#link === link;
    let link: Link;
    try {
      link = this.#transport.connect({
        ready: () => void (isCurrent() && this.#pump()),
        sent: (count) => void (isCurrent() && this.sent(count)),
        lost: (count, error) => void (isCurrent() && this.lost(count, error)),
        down: (error) => void (isCurrent() && this.#down(error)),
      });
    } catch (error) {
      return this.#down(error);
    }
    this.#link = link;
    this.#cancelIdle = atIdle(() => void this.disconnect());
    this.#pump();
  }

  sent(count: number): void {
    if (count <= 0) return;
    for (let left = count; left > 0; left--) this.#queue.consume();
    this.#isWary = this.#isHopeless = false;
    this.#delay = FIRST_RETRY_MS;
    this.#advance(count);
    this.#pump();
  }

  lost(count: number, error: unknown): void {
    if (count <= 0) return;
    this.#isWary = true;
    this.#host.fail(error);
    for (let left = count; left > 0; left--) this.#queue.drop();
    this.#advance(count);
    // Not at once: a connection that has lost records is mostly about to go down.
    platform.after(0, () => this.#pump());
  }

  /** Settles when the queue is empty, or when an attempt to send it has failed. */
  flush(): void | Promise<void> {
    if (this.#queue.length > 0 && !this.#link) this.connect();
    if (this.#queue.length > 0 && this.#link) return new Promise((resolve) => this.#waiters.push(resolve));
  }

  /** Ends the connection, which is when a server shows that it has read all. A later report makes a new one. */
  async disconnect(): Promise<void> {
    const closed = this.#detach()?.close();
    this.#wake();
    if (closed) this.#ending = closed.catch((error) => this.#host.fail(error));
    await this.#ending;
  }

  /** Sends what waits without the event loop. */
  exit(): void {
    try {
      this.#link?.exit();
      this.#detach();
      const records = Array.from({ length: this.#queue.length }, (_, index) => this.#recordAt(index));
      if (records.length > 0 && !this.#isHopeless) this.#transport.sendNow(records, this);
    } catch (error) {
      this.#isHopeless = true;
      this.#host.fail(error);
    }
    this.#detach();
    this.#queue.takeAll();
  }

  #recordAt(index: number): Buffer {
    return this.#queue.at(index)?.bytes as Buffer;
  }

  #pump(): void {
    const link = this.#link;
    if (!link || isExiting()) return;
    const most = Math.min(this.#queue.length, this.#isWary ? 1 : Infinity);
    while (link.isReady && this.#given < most) link.send(this.#recordAt(this.#given++));
    if (this.#queue.length > 0) this.#cancelStall ??= this.#watch(link, 0);
  }

  /** This timer keeps the process alive for records under way, so a server that takes none counts as down. */
  #watch(link: Link, waited: number): () => void {
    const check = (): void => {
      const quiet = this.#hasProgress ? 0 : waited + CHECK_MS;
      this.#hasProgress = false;
      if (quiet < LIMITS.patience) return void (this.#cancelStall = this.#watch(link, quiet));
      this.#isHopeless = true;
      link.abort(failure('ETIMEDOUT', 'the server has stopped reading'));
    };
    return afterReading(CHECK_MS, check, true);
  }

  #advance(count: number): void {
    this.#given -= count;
    this.#hasProgress = true;
    if (this.#queue.length > 0) return;
    this.#stopWatching();
    this.#wake();
  }

  #down(error: unknown): void {
    this.#detach();
    if (error === undefined) {
      if (this.#queue.length > 0) this.connect();
      return;
    }
    // Also with nothing queued, so that the next report does not call on a failing server at once.
    this.#cancelRetry = platform.after(this.#delay * (0.75 + Math.random() / 2), () => {
      this.#cancelRetry = undefined;
      if (this.#queue.length > 0) this.connect();
    });
    this.#delay = Math.min(this.#delay * 2, LAST_RETRY_MS);
    this.#wake();
    this.#host.fail(error);
  }

  #detach(): Link | undefined {
    const link = this.#link;
    this.#cancelRetry?.();
    this.#cancelIdle?.();
    this.#link = this.#cancelRetry = this.#cancelIdle = undefined;
    this.#given = 0;
    this.#stopWatching();
    return link;
  }

  #stopWatching(): void {
    this.#cancelStall?.();
    this.#cancelStall = undefined;
    this.#hasProgress = false;
  }

  #wake(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }
}

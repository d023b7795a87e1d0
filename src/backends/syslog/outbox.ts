import type { BackendHost } from '../../dispatch/backend';
import { isExiting } from '../../support/exit';
import { LIMITS } from '../../support/limits';
import { Queue } from '../io/queue';
import type { Link, Transport } from './link';

const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 5_000;

/** Keeps each record until a connection has sent it, and connects again with backoff. */
export class Outbox {
  readonly #transport: Transport;
  readonly #host: BackendHost;
  readonly #queue: Queue;
  #link: Link | undefined;
  /** How many records at the head of the queue the link has been given. */
  #given = 0;
  #isHeld = false;
  #retry: NodeJS.Timeout | undefined;
  #stall: NodeJS.Timeout | undefined;
  #delay = FIRST_RETRY_MS;
  #waiters: (() => void)[] = [];
  #isHopeless = false;

  constructor(transport: Transport, host: BackendHost) {
    this.#transport = transport;
    this.#host = host;
    this.#queue = new Queue(host);
  }

  get isBusy(): boolean {
    return this.#queue.length > 0;
  }

  add(record: Buffer): void {
    this.#queue.add(record, 1);
    if (isExiting()) return;
    if (this.#link) this.#pump();
    else if (!this.#retry) this.connect();
  }

  connect(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    const isCurrent = (): boolean => this.#link === link;
    // A link reports only in later turns, so `link` is set by then.
    const link: Link = this.#transport.connect({
      ready: () => void (isCurrent() && this.#pump()),
      sent: (count) => void (isCurrent() && this.#sent(count)),
      down: (error) => void (isCurrent() && this.#down(error)),
    });
    this.#link = link;
    this.#isHeld = false;
    link.hold(false);
    this.#pump();
  }

  /** Settles when the queue is empty, or when an attempt to connect has failed. */
  flush(): void | Promise<void> {
    if (!this.isBusy) return;
    if (!this.#link) this.connect();
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  close(): void | Promise<void> {
    clearTimeout(this.#retry);
    const closed = this.#detach();
    this.#queue.abandon();
    return closed;
  }

  #pump(): void {
    const link = this.#link as Link;
    while (link.isReady && this.#given < this.#queue.length)
      link.send(this.#queue.at(this.#given++)?.bytes as Buffer);
    if (this.#isHeld === this.isBusy) return;
    link.hold((this.#isHeld = this.isBusy));
    clearTimeout(this.#stall);
    this.#stall = this.#isHeld
      ? setTimeout(() => this.#checkStall(link), LIMITS.patience).unref()
      : undefined;
  }

  /** Records under way keep the process alive, so a server that has stopped reading counts as down. */
  #checkStall(link: Link): void {
    const first = this.#queue.at(0);
    // If it is we who were busy, the receipts are read before this runs.
    setImmediate(() => {
      if (this.#link === link && this.#queue.at(0) === first)
        this.#down(new Error('the server has stopped reading'));
    });
  }

  #sent(count: number): void {
    for (; count > 0 && this.#given > 0; count--, this.#given--) this.#queue.consume();
    this.#delay = FIRST_RETRY_MS;
    this.#stall?.refresh();
    this.#pump();
    if (!this.isBusy) this.#wake();
  }

  #down(error: unknown): void {
    void this.#detach();
    // An idle connection that the server closes has cost nothing; the next report makes a new one.
    if (!this.isBusy) return;
    this.#retry = setTimeout(() => this.connect(), this.#delay * (0.75 + Math.random() / 2)).unref();
    this.#delay = Math.min(this.#delay * 2, LAST_RETRY_MS);
    this.#host.fail(error);
  }

  #detach(): void | Promise<void> {
    const link = this.#link;
    this.#link = undefined;
    this.#given = 0;
    clearTimeout(this.#stall);
    this.#wake();
    return link?.close();
  }

  #wake(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }

  rescue(): void {
    const safe = this.#link?.safe ?? 0;
    const records = this.#queue.takeAll().slice(safe);
    this.#host.written(safe);
    this.#link = undefined;
    if (records.length === 0) return;
    if (!this.#isHopeless) {
      try {
        this.#transport.sendNow(records.map(({ bytes }) => bytes));
        return this.#host.written(records.length);
      } catch (error) {
        this.#isHopeless = true;
        this.#host.fail(error);
      }
    }
  }
}

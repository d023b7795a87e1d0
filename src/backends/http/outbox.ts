// The records that wait for the server: when they are sent, and what follows from each answer.
import type { BackendHost } from '../../dispatch/backend';
import { reusedError } from '../../dispatch/health';
import { LIMITS } from '../../support/limits';
import { platform } from '../../support/platform';
import { TextEncoder } from '../../support/text-codecs';
import { type Answer, type Endpoint, TIMEOUT_MS } from './endpoint';
import { isPage } from './page';
import type { HttpRecord } from './protocols';

/** How long a record waits for others to share its request. */
const GATHER_MS = 500;
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 30_000;
/** One or two failures that a retry mends are no news. */
const QUIET_FAILURES = 2;
/** A status such as 500 may be caused by the batch itself, which must not block the queue for ever. */
const MOST_SERVER_ERRORS = 10;
/** What a record costs in memory, or in a request, beside its text. */
const OVERHEAD = 60;

/** The statuses that say nothing about the batch: the server is busy or away. */
const TEMPORARY = [undefined, 429, 502, 503, 504];

const queueFull = reusedError('ENOBUFS', 'its queue is full, so reports are being dropped');

const sizeOf = ({ text }: HttpRecord): number => text.length + OVERHEAD;
const sum = (records: readonly HttpRecord[]): number => records.reduce((all, one) => all + sizeOf(one), 0);

/**
 * What the outbox is doing. A Cloudflare Worker cancels the timers and fetches of a request that has ended, without
 * a word. So a step that is long overdue counts as lost, and timers are ignored when stale, never cleared.
 */
interface Step {
  readonly kind: 'gathering' | 'sending' | 'backing off' | 'told to wait';
  readonly overdueAt: number;
  readonly batch?: readonly HttpRecord[];
}

/** Sends batches one at a time, so that they arrive in order. */
export class Outbox {
  readonly #endpoint: Endpoint;
  readonly #host: BackendHost;
  /** In a page, what waits should fit in the one small request that can be sent when the page is closed. */
  readonly #usualBatchSize = isPage() ? 48_000 : 512_000;
  #batchSize = this.#usualBatchSize;
  #queue: HttpRecord[] = [];
  /** Of the queue and of the requests under way. */
  #size = 0;
  #added = 0;
  #ended = 0;
  #step: Step | undefined;
  #pause = FIRST_PAUSE_MS;
  #failures = 0;
  #serverErrors = 0;
  #isClosed = false;
  /** The flushes that wait for the next answer. */
  #listeners: (() => void)[] = [];

  constructor(endpoint: Endpoint, host: BackendHost) {
    this.#endpoint = endpoint;
    this.#host = host;
  }

  /** Throws if there is no room. */
  add(record: HttpRecord): void {
    this.#forgetLostStep();
    if (this.#size > 0 && this.#size + sizeOf(record) > LIMITS.queue) throw queueFull();
    const wasFull = this.#size >= this.#batchSize;
    this.#queue.push(record);
    this.#size += sizeOf(record);
    this.#added++;
    const hasFilled = !wasFull && this.#size >= this.#batchSize;
    if (!this.#step || (hasFilled && this.#step.kind === 'gathering')) this.#gather();
  }

  /** Settles when all records so far are written or dropped, or when the server has not taken any for too long. */
  async flush(): Promise<void> {
    const added = this.#added;
    let giveUpAt = Date.now() + LIMITS.patience;
    this.#forgetLostStep();
    if (this.#step?.kind === 'backing off') this.#step = undefined;
    this.#pause = FIRST_PAUSE_MS;
    while (this.#ended < added && !this.#isClosed && Date.now() <= giveUpAt) {
      if (!this.#step || this.#step.kind === 'gathering') void this.#send();
      const ended = this.#ended;
      await new Promise<void>((resolve) => this.#listeners.push(resolve));
      if (this.#ended > ended) giveUpAt = Date.now() + LIMITS.patience;
    }
  }

  /** For a page that may be gone when this returns: it does not wait for a request that is under way. */
  sendBeforeLeaving(): void {
    if (this.#step?.kind === 'told to wait') return;
    const bytesOf = ({ text }: HttpRecord): number => new TextEncoder().encode(text).length + OVERHEAD;
    const batch = this.#take(this.#endpoint.roomWhenLeaving, bytesOf);
    if (batch.length > 0) void this.#endpoint.post(batch, true).then((answer) => this.#heed(answer, batch));
  }

  close(): void {
    this.#isClosed = true;
    this.#step = undefined;
    this.#queue = [];
    this.#wakeFlushes();
    this.#endpoint.abort();
  }

  #gather(): void {
    if (this.#queue.length > 0) this.#sendAfter(this.#size >= this.#batchSize ? 0 : GATHER_MS, 'gathering');
  }

  #sendAfter(milliseconds: number, kind: Step['kind']): void {
    const step = { kind, overdueAt: Date.now() + milliseconds + 1_000 };
    try {
      // A program that ends goes on while batches follow each other. For any other wait it gets a flush.
      platform.after(milliseconds, () => void (this.#step === step && this.#send()), milliseconds === 0);
      this.#step = step;
    } catch {
      // A Worker has no timers outside a request. The next report or flush sends these records too.
    }
  }

  #forgetLostStep(): void {
    if (!this.#step || Date.now() < this.#step.overdueAt) return;
    // On Node nothing is cancelled: the program has been busy, and the answer is still to be read.
    if (platform.process) return;
    this.#queue = [...(this.#step.batch ?? []), ...this.#queue];
    this.#step = undefined;
  }

  /** Takes the oldest records that fit in `room`, and at least one. */
  #take(room: number, measure = sizeOf): HttpRecord[] {
    const count = this.#queue.findIndex((record, index) => (room -= measure(record)) < 0 && index > 0);
    return this.#queue.splice(0, count < 0 ? this.#queue.length : count);
  }

  async #send(): Promise<void> {
    this.#step = undefined;
    const batch = this.#take(this.#batchSize);
    if (batch.length === 0) return;
    const step: Step = { kind: 'sending', overdueAt: Date.now() + TIMEOUT_MS + 1_000, batch };
    this.#step = step;
    const answer = await this.#endpoint.post(batch, false);
    if (this.#step !== step) return;
    this.#step = undefined;
    this.#heed(answer, batch);
  }

  #heed({ status, rejected, retryAfter, error }: Answer, batch: readonly HttpRecord[]): void {
    if (this.#isClosed) return;
    const isServerError = status !== undefined && status >= 500;
    if (rejected !== undefined) {
      this.#end(batch, Math.min(Math.max(rejected, 0), batch.length), error);
    } else if (status === 413 && batch.length > 1) {
      this.#batchSize = sum(batch) / 2;
      this.#queue = [...batch, ...this.#queue];
    } else if (TEMPORARY.includes(status) || (isServerError && ++this.#serverErrors < MOST_SERVER_ERRORS)) {
      this.#queue = [...batch, ...this.#queue];
      this.#retry(retryAfter, error);
    } else {
      this.#end(batch, batch.length, error);
    }
    if (!this.#step) this.#gather();
    this.#wakeFlushes();
  }

  #retry(retryAfter: number | undefined, error: Error): void {
    // At random, so that many clients do not all come back at the same moment.
    const pause = this.#pause * (0.75 + Math.random() / 2);
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE_MS);
    if (this.#step?.kind !== 'sending')
      this.#sendAfter(Math.max(pause, retryAfter ?? 0), retryAfter ? 'told to wait' : 'backing off');
    if (++this.#failures > QUIET_FAILURES) this.#host.fail(error);
  }

  #end(batch: readonly HttpRecord[], lost: number, error: Error): void {
    this.#size -= sum(batch);
    this.#ended += batch.length;
    this.#failures = this.#serverErrors = 0;
    this.#pause = FIRST_PAUSE_MS;
    if (this.#size === 0) this.#batchSize = this.#usualBatchSize;
    this.#host.written(batch.length - lost);
    if (lost === 0) return;
    this.#host.dropped(lost);
    this.#host.fail(error);
  }

  #wakeFlushes(): void {
    for (const wake of this.#listeners.splice(0)) wake();
  }
}

import type { Entry } from '../entry/entry';
import { isRecord, refuse } from '../support/check';
import { atExit, atIdle, isExiting } from '../support/exit';
import { inTime, isThenable } from '../support/wait';
import { isAnnouncement } from './announce';
import type { Backend, BackendHost, BackendTraits } from './backend';
import type { DispatcherStats } from './dispatcher';
import { Health, reusedError } from './health';
import { LoopGuard } from './loop-guard';
import { PendingWrites } from './pending';

const loopError = reusedError('ELOOP', 'its writes keep causing reports');
const pendingError = reusedError('ENOBUFS', 'too many of its writes have not finished');

/** Runs one dispatcher's back-end, and accounts for each record that it is given. */
export class Writer<Offers extends Pick<BackendHost, 'where'> = Pick<BackendHost, 'where'>> {
  readonly backend: Backend;
  readonly traits: BackendTraits;
  /** Whether the back-end may keep an entry, or run code that reports. */
  readonly runsUserCode: boolean;
  readonly #confirms: boolean;
  readonly #guard = new LoopGuard();
  readonly #health: Health;
  readonly #pending = new PendingWrites();
  readonly #flushes = new Set<Promise<void>>();
  #taken = 0;
  #waiting = 0;
  #dropped = 0;
  #takenWhenIdle = 0;
  /** Whether it has failed since it last wrote a record. */
  #isFailing = false;
  /** Whether all that waits are announcements. */
  #waitsForOwn = false;
  #stopWatching: (() => void) | undefined;

  /** `offers` is the part of the host that has nothing to do with counting. */
  constructor(
    dispatcher: { readonly name: string },
    offers: Offers,
    create: (host: Offers & Pick<BackendHost, 'declare' | 'written' | 'dropped' | 'fail'>) => Backend,
  ) {
    this.#health = new Health(dispatcher.name, dispatcher);
    let traits: BackendTraits = {};
    const backend = create({
      ...offers,
      declare: (declared) => void (traits = declared),
      written: (count) => this.#confirm(count),
      dropped: (count, options) => this.#drop(count, options?.isExpected),
      fail: (error) => this.#fail(error),
    });
    if (!isRecord(backend) || typeof backend.write !== 'function') {
      refuse(`${offers.where}: the result of the factory`, backend, '{ write, flush?, close? }');
    }
    this.backend = backend;
    this.traits = traits;
    this.runsUserCode = traits.reads !== 'line';
    this.#confirms = traits.confirms === true;
  }

  get stats(): DispatcherStats {
    const written = this.#taken - this.#waiting - this.#dropped;
    return { taken: this.#taken, written, waiting: this.#waiting, dropped: this.#dropped };
  }

  /** Whether it may hold something that needs more turns of the event loop to get out. */
  get isBusy(): boolean {
    if (this.#waiting > 0 || this.traits.finish) return true;
    return !this.#confirms && this.backend.flush !== undefined;
  }

  start(isReload: boolean): void {
    this.#run(() => this.traits.start?.(isReload));
  }

  /** Never throws: the dispatchers that open with this one can no longer be refused. */
  commit(isReload: boolean): void {
    void this.#attempt(() => this.traits.commit?.(isReload));
  }

  /** Whether the report comes from this back-end, and must not go back to it. */
  withholds(entry: Entry): boolean {
    const source = isAnnouncement(entry) ? 'application' : this.#guard.sourceOf(entry);
    if (source === 'loop') this.dropUnformatted(entry, loopError(), true);
    return source !== 'application';
  }

  /**
   * Returns false if the record is lost, or waits for a destination that is failing. Once the record is counted
   * nothing is thrown, not even when the call stack is so full that any call overflows it.
   */
  write(entry: Entry, line: string | Uint8Array): boolean {
    const dropped = this.#dropped;
    const isOwn = isAnnouncement(entry);
    this.#take(isOwn);
    try {
      try {
        this.#handOver(entry, line, isOwn);
      } catch (error) {
        // Counted here and not in a method: there may be no room for a call.
        const lost = this.#waiting > 0 ? 1 : 0;
        this.#waiting -= lost;
        this.#dropped += lost;
        this.#announceLoss(error, isOwn ? 0 : lost);
      }
      if (this.isBusy) {
        if (isExiting()) this.#exit();
        else this.#stopWatching ??= this.#watch();
      }
    } catch {
      // The stack has overflowed again. The counts are right, and only an announcement is lost.
    }
    return this.#dropped === dropped && !this.#isFailing;
  }

  /** Returns a test of whether the latest record has arrived. Only counts can tell, so any later loss makes it say no. */
  receipt(): () => boolean {
    const { taken, waiting, dropped } = this.stats;
    return () => waiting === 0 || (this.#dropped === dropped && this.#taken - this.#waiting >= taken);
  }

  /** Counts a report that does not get to the back-end, as when no record could be made of it. */
  dropUnformatted(entry: Entry, error: unknown, isOnlyCounted = isAnnouncement(entry)): void {
    this.#taken++;
    this.#dropped++;
    this.#announceLoss(error, isOnlyCounted ? 0 : 1);
  }

  /** This, `finish()` and `close()` never reject, and give up on a back-end that takes too long. */
  flush(): Promise<void> {
    return this.#settle(() => this.backend.flush?.());
  }

  finish(): Promise<void> {
    return this.traits.finish ? this.#settle(() => this.traits.finish?.()) : this.flush();
  }

  async close(): Promise<void> {
    const flushed = this.flush();
    // With nothing to wait for, descriptors and timers are given back before the call returns.
    if (this.isBusy) await flushed;
    await Promise.all([flushed, this.#attempt(() => this.backend.close?.())]);
    this.#stopWatching?.();
    this.#drop(this.#waiting);
    this.#health.settle();
  }

  #handOver(entry: Entry, line: string | Uint8Array, isOwn: boolean): void {
    if (this.#pending.isFull) throw pendingError();
    let result: unknown;
    if (typeof line !== 'string') this.traits.writeBytes?.(entry, line);
    else if (this.runsUserCode) result = this.#guard.run(() => this.backend.write(entry, line), true);
    else result = this.backend.write(entry, line);
    if (isThenable(result)) this.#track(result, isOwn);
    else if (!this.#confirms) this.#confirm(1);
  }

  #take(isOwn: boolean): void {
    this.#waitsForOwn = isOwn && (this.#waiting === 0 || this.#waitsForOwn);
    this.#taken++;
    this.#waiting++;
  }

  /** Whatever a back-end claims, no more records stop waiting than there are. */
  #release(count: number): number {
    const released = count > 0 ? Math.min(Math.floor(count), this.#waiting) : 0;
    this.#waiting -= released;
    return released;
  }

  #confirm(count: number): void {
    if (this.#release(count) > 0) this.#isFailing = false;
  }

  /** A lost announcement is only counted: failing dispatchers would tell each other of those without end. */
  #drop(count: number, isExpected = false, isOwn = this.#waitsForOwn): void {
    const lost = this.#release(count);
    this.#dropped += lost;
    if (!isOwn) this.#health.drop(lost, isExpected);
  }

  #fail(error: unknown): void {
    this.#isFailing = true;
    this.#health.fail(error);
  }

  #announceLoss(error: unknown, count: number): void {
    try {
      this.#fail(error);
    } finally {
      this.#health.drop(count, false);
    }
  }

  #watch(): () => void {
    const stops = [atExit(() => this.#exit()), atIdle(() => this.#idle())];
    return () => stops.forEach((stop) => stop());
  }

  /** Once for each run of reports: a flush gives the event loop work, after which it is idle again. */
  #idle(): void {
    if (this.#taken === this.#takenWhenIdle || !this.isBusy || !this.backend.flush) return;
    this.#takenWhenIdle = this.#taken;
    void this.flush();
  }

  #exit(): void {
    if (this.#waiting === 0) return;
    void this.#attempt(() => void this.traits.exit?.());
    this.#drop(this.#waiting);
  }

  #run(work: () => unknown): unknown {
    return this.runsUserCode ? this.#guard.run(work, false) : work();
  }

  #track(result: PromiseLike<unknown>, isOwn: boolean): void {
    const lose = (error: unknown): void => {
      this.#fail(error);
      this.#drop(1, false, isOwn);
    };
    void Promise.resolve(result)
      .then(() => this.#confirms || this.#confirm(1), lose)
      .then(this.#pending.add());
  }

  async #settle(flush: () => unknown): Promise<void> {
    const pending = this.#pending.settled();
    const own = this.#attempt(pending ? () => pending.then(flush) : flush);
    // An earlier flush may have records under way, of which this one knows nothing.
    await Promise.all([...this.#flushes.add(own)]);
    this.#flushes.delete(own);
    this.#health.settle();
  }

  async #attempt(work: () => unknown): Promise<void> {
    try {
      const result = this.#run(work);
      if (isThenable(result)) await this.#waitFor(result);
    } catch (error) {
      this.#health.fail(error);
    }
  }

  async #waitFor(result: PromiseLike<unknown>): Promise<void> {
    const { written } = this.stats;
    try {
      await inTime(result);
    } catch (error) {
      if (!this.traits.sendsInBatches || this.stats.written === written) throw error;
      await this.#waitFor(result);
    }
  }
}

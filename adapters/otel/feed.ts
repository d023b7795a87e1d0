import type { LogRecord } from '@opentelemetry/api-logs';
import type { BackendHost } from '../../src/index';
import { LIMITS, platform } from '../../src/setup/for-adapters';
import { isStandIn, type Provider } from './api';
import { Processors } from './sdk';

/** How many records go between two flushes to processors that cannot be seen: the SDK's default queue. */
const BLIND_ROOM = 2_048;
/** What a record costs in memory beside its texts. */
const OVERHEAD = 500;
/** How often to look again at processors that are busy with other people's records. */
const POLL_MS = 10;

/** A record, and whom to tell what became of it. */
export interface Emission {
  readonly scope: string;
  readonly record: LogRecord;
  readonly host: BackendHost;
}

function sizeOf({ record }: Emission): number {
  const texts = [record.body, ...Object.values(record.attributes ?? {})];
  return texts.reduce<number>((sum, text) => sum + String(text).length, OVERHEAD);
}

function nextPoll(): Promise<void> {
  return new Promise((resolve) => platform.after(POLL_MS, resolve, true));
}

/** Gives one provider records no faster than it can hold them, and follows each until it is exported. */
export class Feed {
  readonly #provider: Provider;
  readonly #processors: Processors;
  readonly #queue = new Set<Emission>();
  /** By timestamp, with the number of exports that it has yet to pass. */
  readonly #emitted = new Map<object, { readonly host: BackendHost; left: number }>();
  #size = 0;
  #isFailing = false;
  #flushes = 0;
  #flushed: Promise<void> = Promise.resolve();
  #cancelFlush: (() => void) | undefined;

  constructor(provider: Provider) {
    this.#provider = provider;
    this.#processors = new Processors(provider, (time, error) => this.#exported(time, error));
  }

  add(emission: Emission): void {
    const size = sizeOf(emission);
    if (this.#size > 0 && this.#size + size > LIMITS.queue) throw new Error('the queue is full');
    this.#queue.add(emission);
    this.#size += size;
    this.#pump();
    if (this.#queue.size > 0 && this.#flushes === 0 && !this.#isFailing) void this.flush();
    else this.#flushLater();
  }

  /** Never rejects. Flushes take turns. */
  flush(): Promise<void> {
    this.#flushes++;
    return (this.#flushed = this.#flushed.then(async () => {
      // What waits behind a failure waits on: to try it all would keep the program from ending.
      for (let isMore = true; isMore; isMore &&= !this.#isFailing) {
        while (this.#processors.areFlushing) await nextPoll();
        this.#pump();
        isMore = this.#queue.size > 0;
        if (isMore && this.#emitted.size === 0) await nextPoll();
        await this.#flushEmitted();
      }
      this.#flushes--;
      this.#flushLater();
    }));
  }

  /** Forgets what waits for a dispatcher that has closed. */
  forget(host: BackendHost): void {
    for (const emission of this.#queue) if (emission.host === host) this.#remove(emission);
  }

  #pump(): void {
    this.#processors.look();
    const { areVisible } = this.#processors;
    for (const emission of this.#queue) {
      if (this.#processors.areFull || (!areVisible && this.#emitted.size >= BLIND_ROOM)) return;
      this.#remove(emission);
      this.#emit(emission);
    }
  }

  #remove(emission: Emission): void {
    this.#queue.delete(emission);
    this.#size -= sizeOf(emission);
  }

  #emit({ scope, record, host }: Emission): void {
    const milliseconds = Number(record.timestamp);
    const time: [number, number] = [Math.floor(milliseconds / 1000), (milliseconds % 1000) * 1e6];
    const { count } = this.#processors;
    this.#emitted.set(time, { host, left: count });
    try {
      const logger = this.#provider.getLogger(scope);
      if (isStandIn(logger)) {
        throw new Error('no logger provider is registered, or it has been shut down');
      }
      logger.emit(count > 0 ? { ...record, timestamp: time } : record);
      if (!this.#provider.forceFlush) this.#settle(time, undefined);
    } catch (error) {
      this.#settle(time, error ?? new Error('the provider has thrown'));
    }
  }

  async #flushEmitted(): Promise<void> {
    const times = [...this.#emitted.keys()];
    let failure: unknown;
    try {
      await this.#provider.forceFlush?.();
      await this.#processors.exported();
    } catch (error) {
      failure = error ?? new Error('the flush failed');
    }
    // No exporter has told of these: they went where we cannot see, or the provider's own rules left them out.
    for (const time of times) this.#settle(time, failure);
  }

  #flushLater(): void {
    if (this.#queue.size + this.#emitted.size === 0) return;
    this.#cancelFlush ??= platform.after(LIMITS.patience, () => {
      this.#cancelFlush = undefined;
      if (this.#flushes === 0) void this.flush();
    });
  }

  #exported(time: object, error: unknown): void {
    const emitted = this.#emitted.get(time);
    if (emitted && (error || --emitted.left === 0)) this.#settle(time, error);
  }

  #settle(time: object, error: unknown): void {
    const host = this.#emitted.get(time)?.host;
    if (!host) return;
    this.#emitted.delete(time);
    if (this.#queue.size + this.#emitted.size === 0) {
      this.#cancelFlush?.();
      this.#cancelFlush = undefined;
    }
    this.#isFailing = error !== undefined;
    if (error === undefined) return host.written(1);
    host.fail(error);
    host.dropped(1);
  }
}

import { LIMITS } from '../../support/limits';
import { queueFull, type Tally } from './sink';

export interface Parcel {
  bytes: Buffer;
  records: number;
}

/** What a parcel costs in memory beside its bytes. */
const OVERHEAD = 200;

/** Bytes that wait for their destination. When it is full the newest are dropped, and counted. */
export class Queue {
  readonly #host: Tally;
  #parcels: (Parcel | undefined)[] = [];
  #start = 0;
  #size = 0;

  constructor(host: Tally) {
    this.#host = host;
  }

  get length(): number {
    return this.#parcels.length - this.#start;
  }

  /** Whether it is more than half full. */
  get isFilling(): boolean {
    return this.#size > LIMITS.queue / 2;
  }

  at(index: number): Parcel | undefined {
    return this.#parcels[this.#start + index];
  }

  add(bytes: Buffer, records: number): void {
    if (this.length > 0 && this.#size + bytes.length > LIMITS.queue) {
      this.#host.fail(queueFull());
      this.#host.dropped(records);
      return;
    }
    this.#parcels.push({ bytes, records });
    this.#size += bytes.length + OVERHEAD;
  }

  /** Gives up on the first parcel. */
  drop(): void {
    this.#host.dropped(this.#shift());
  }

  /** Removes `count` bytes from the first parcel, or all of it, which counts it as written. */
  consume(count = Infinity): void {
    const first = this.at(0);
    if (!first || count >= first.bytes.length) return this.#host.written(this.#shift());
    // Only a line's end tells where a record of a batch ends. The last one is not written yet, in any case.
    let records = 0;
    for (let at = first.bytes.indexOf(0x0a); at >= 0 && at < count; at = first.bytes.indexOf(0x0a, at + 1))
      records++;
    records = Math.max(0, Math.min(records, first.records - 1));
    first.bytes = first.bytes.subarray(count);
    first.records -= records;
    this.#size -= count;
    this.#host.written(records);
  }

  /** Empties the queue and returns what it held. */
  takeAll(): Parcel[] {
    const parcels = this.#parcels.slice(this.#start) as Parcel[];
    this.#parcels = [];
    this.#start = this.#size = 0;
    return parcels;
  }

  /** Gives up on all that waits. */
  abandon(isExpected = false): void {
    const records = this.takeAll().reduce((sum, parcel) => sum + parcel.records, 0);
    this.#host.dropped(records, { isExpected });
  }

  /** Removes the first parcel, and returns how many records it had. */
  #shift(): number {
    const first = this.at(0);
    if (!first) return 0;
    this.#size -= first.bytes.length + OVERHEAD;
    this.#parcels[this.#start++] = undefined;
    if (this.#start * 2 >= this.#parcels.length) {
      this.#parcels = this.#parcels.slice(this.#start);
      this.#start = 0;
    }
    return first.records;
  }
}

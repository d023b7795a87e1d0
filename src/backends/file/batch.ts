import { clearImmediate, setImmediate } from '../../node/timers';
import type { Encode } from '../io/charset';
import type { Sink } from '../io/sink';

/** More text than this outlives the young generation of the heap, which costs more than the writes save. */
const MOST_TEXT = 16_384;

/** Collects records into one write. With a capacity of 0, each record is written at once. */
export class Batch<S extends Sink = Sink> {
  readonly sink: S;
  readonly #encode: Encode;
  readonly #capacity: number;
  /** A format gives either text or bytes. */
  #text = '';
  #bytes: Uint8Array | undefined;
  #length = 0;
  #records = 0;
  #turn: NodeJS.Immediate | undefined;

  constructor(sink: S, encode: Encode, capacity: number) {
    this.sink = sink;
    this.#encode = encode;
    this.#capacity = capacity;
  }

  add(record: string | Uint8Array, isUrgent: boolean): void {
    const { length } = record;
    const capacity = typeof record === 'string' ? Math.min(this.#capacity, MOST_TEXT) : this.#capacity;
    // A failure that the draining announces may bring another record.
    while (this.#records > 0 && this.#length + length > capacity) this.drain();
    if (length > capacity)
      return this.sink.write(typeof record === 'string' ? this.#encode(record) : record, 1);
    if (typeof record === 'string') this.#text += record;
    else (this.#bytes ??= new Uint8Array(this.#capacity)).set(record, this.#length);
    this.#length += length;
    this.#records++;
    if (isUrgent) return this.drain();
    if (this.#turn) return;
    this.#turn = setImmediate(() => {
      this.#turn = undefined;
      this.drain();
    });
  }

  drain(): void {
    if (this.#records === 0) return;
    const bytes = this.#bytes;
    const data = bytes ? bytes.subarray(0, this.#length) : this.#encode(this.#text);
    const records = this.#records;
    this.#text = '';
    this.#length = this.#records = 0;
    // What is added while the sink works must not overwrite what it works on.
    this.#bytes = undefined;
    this.sink.write(data, records);
    if (this.#records === 0) this.#bytes = bytes;
  }

  flush(): void | Promise<void> {
    this.drain();
    return this.sink.flush();
  }

  exit(): void {
    this.drain();
    this.sink.exit();
  }

  close(): void | Promise<void> {
    this.drain();
    clearImmediate(this.#turn);
    return this.sink.close();
  }
}

import { clearImmediate, setImmediate } from '../../node/timers';
import type { Encode } from '../io/charset';
import type { Sink } from '../io/sink';

/** Collects records into one write. With a capacity of 0, each record is written at once. */
export class Batch<S extends Sink = Sink> {
  readonly sink: S;
  readonly #encode: Encode;
  readonly #capacity: number;
  #text = '';
  #records = 0;
  #turn: NodeJS.Immediate | undefined;

  constructor(sink: S, encode: Encode, capacity: number) {
    this.sink = sink;
    this.#encode = encode;
    this.#capacity = capacity;
  }

  add(record: string, isUrgent: boolean): void {
    if (this.#capacity === 0) return this.sink.write(this.#encode(record), 1);
    if (this.#text.length + record.length > this.#capacity) this.drain();
    this.#text += record;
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
    const text = this.#text;
    const records = this.#records;
    this.#text = '';
    this.#records = 0;
    this.sink.write(this.#encode(text), records);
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

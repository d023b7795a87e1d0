import { platform } from '../../support/platform';

/** A timer that lets sockets be read first: if it is we who were busy, their news is older than its end. */
export function afterReading(milliseconds: number, task: () => void, keepsAlive = false): () => void {
  let cancel = platform.after(milliseconds, () => (cancel = platform.after(1, task, keepsAlive)), keepsAlive);
  return () => cancel();
}

/** Syslog has no receipts. A record that the kernel has taken is sent once the server has had time to refuse it. */
export class Grace {
  milliseconds: number;
  readonly #confirm: (count: number) => void;
  #count = 0;
  #cancel: (() => void) | undefined;

  constructor(milliseconds: number, confirm: (count: number) => void) {
    this.milliseconds = milliseconds;
    this.#confirm = confirm;
  }

  /** How many records the server may yet refuse. */
  get count(): number {
    return this.#count;
  }

  add(): void {
    this.#count++;
    this.#cancel ??= this.#wait();
  }

  /** Stops the clock. */
  hold(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }

  /** Stops the clock, and leaves the verdict on the records to the caller. Returns how many they are. */
  stop(): number {
    const count = this.#count;
    this.hold();
    this.#count = 0;
    return count;
  }

  #wait(): () => void {
    const count = this.#count;
    return afterReading(this.milliseconds, () => {
      this.#count -= count;
      this.#cancel = this.#count > 0 ? this.#wait() : undefined;
      this.#confirm(count);
    });
  }
}

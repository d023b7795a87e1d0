import { isThenable } from '../../../src/setup/for-adapters';
import { randomHex } from '../crypto';
import { NO_SESSION, report, then } from '../own';
import type { MessageStore } from './store';

/** How long a page waits for the store. */
export const PATIENCE_MS = 2_000;

/** A store that never throws and never takes long. When it fails, that is alerted once and pages go on. */
export class GuardedStore {
  readonly #store: MessageStore;
  /** The writes under way, by queue. */
  readonly #writing = new Map<string, Promise<unknown>>();
  #secret: string | undefined;
  #isDown = false;

  constructor(store: MessageStore) {
    this.#store = store;
  }

  /** Gives a promise only if the store does. */
  append(id: string, items: readonly string[]): unknown {
    const append = (): unknown => then(this.#store.append(id, items), () => (this.#isDown = false));
    return this.delayReads(id, this.attempt(append));
  }

  /** `undefined` if the store failed. What this process is writing to the queue is waited for. */
  async take(id: string): Promise<readonly string[] | undefined> {
    await this.#writing.get(id);
    return this.attempt(async () => {
      const items = [...(await this.#store.take(id))];
      this.#isDown = false;
      return items;
    });
  }

  /** Makes `take(id)` wait for `work`, if that is a promise. */
  delayReads(id: string, work: unknown): unknown {
    if (!isThenable(work)) return work;
    const all = Promise.all([this.#writing.get(id), work]).then(() => {
      if (this.#writing.get(id) === all) this.#writing.delete(id);
    });
    this.#writing.set(id, all);
    return work;
  }

  /** The key that signs cookies. It is asked for each time, since the store may have lost it and made another. */
  secret(): string | undefined | Promise<string | undefined> {
    if (!this.#store.secret) return (this.#secret ??= randomHex(64));
    return this.attempt(() => then(this.#store.secret?.(), (secret) => (this.#secret = secret)));
  }

  /** For a response, which cannot wait: the key as it was last heard, if it has been. */
  secretAtHand(): string | undefined {
    void this.secret();
    return this.#secret;
  }

  /** What `work` gives, at once if that is no promise; `undefined` if it fails or is late. */
  attempt<T>(work: () => T | PromiseLike<T>): T | undefined | Promise<T | undefined> {
    try {
      const result = work();
      return isThenable(result) ? this.#inTime(result as PromiseLike<T>) : (result as T);
    } catch (cause) {
      return this.#failed(cause);
    }
  }

  async #inTime<T>(result: PromiseLike<T>): Promise<T | undefined> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_MS / 1000} s`)), PATIENCE_MS);
    });
    try {
      return await Promise.race([result, late]);
    } catch (cause) {
      return this.#failed(cause);
    } finally {
      clearTimeout(timer);
    }
  }

  #failed(cause: unknown): undefined {
    if (!this.#isDown)
      report.alert(
        'the message store failed, so visitors miss their messages',
        {},
        { cause, tags: NO_SESSION },
      );
    this.#isDown = true;
    return undefined;
  }
}

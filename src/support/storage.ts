import { type AsyncStorage, platform } from './platform';
import { shared } from './shared';

/** How long the storage stays on after its last use. Switching costs more than a try block does. */
const IDLE_MS = 200;

/**
 * The async storage, switched off when nothing can need it. Before Node 24 it slows every promise of the
 * process for as long as it is on.
 */
class RestingStorage<Store> implements AsyncStorage<Store> {
  readonly #inner: AsyncStorage<Store>;
  #isPinned = false;
  #holders = 0;
  #isWaiting = false;

  constructor(inner: AsyncStorage<Store>) {
    this.#inner = inner;
  }

  getStore(): Store | undefined {
    return this.#inner.getStore();
  }

  /** Nothing tells when the last work of `fn` has ended, so from now on the storage stays on. */
  run<Result, Args extends unknown[]>(store: Store, fn: (...args: Args) => Result, ...args: Args): Result {
    this.#isPinned = true;
    return this.#inner.run(store, fn, ...args);
  }

  /** For a store that matters only between `hold(1)` and `hold(-1)`. */
  runHeld<Result>(store: Store, fn: () => Result): Result {
    return this.#inner.run(store, fn);
  }

  hold(change: 1 | -1): void {
    this.#holders += change;
    if (this.#holders > 0 || this.#isPinned || this.#isWaiting) return;
    this.#isWaiting = true;
    platform.after(IDLE_MS, () => {
      this.#isWaiting = false;
      if (this.#holders === 0 && !this.#isPinned) this.#inner.disable?.();
    });
  }
}

/** For a runtime without AsyncLocalStorage. A store holds until `fn` returns, so no other work ever sees it. */
class SynchronousStorage<Store> implements AsyncStorage<Store> {
  #store: Store | undefined;

  getStore(): Store | undefined {
    return this.#store;
  }

  run<Result, Args extends unknown[]>(store: Store, fn: (...args: Args) => Result, ...args: Args): Result {
    const outer = this.#store;
    this.#store = store;
    try {
      return fn(...args);
    } finally {
      this.#store = outer;
    }
  }
}

/** Only a storage that rests has the optional members. */
export type Storage<Store> = AsyncStorage<Store> & Partial<Pick<RestingStorage<Store>, 'runHeld' | 'hold'>>;

export const storage = shared<Storage<unknown>>('storage', () => {
  const inner = platform.createStorage();
  if (!inner) return new SynchronousStorage();
  return platform.hasCostlyStorage() ? new RestingStorage(inner) : inner;
});

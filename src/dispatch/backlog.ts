import type { Entry, ScopeId } from '../entry/entry';
import { LIMITS } from '../support/limits';

/** The characters that one scope's backlog, or one throttle, may hold. */
export const MOST_HELD = LIMITS.queue / 2;

const NO_SCOPE: ScopeId = { outer: undefined, depth: 0 };

interface Held {
  readonly order: number;
  readonly entry: Entry;
  readonly size: number;
}

/** A queue whose oldest item goes in constant time, which `shift()` does not promise. */
class Ring {
  #items: (Held | undefined)[] = [];
  #start = 0;
  #size = 0;

  get held(): Held[] {
    return this.#items.slice(this.#start) as Held[];
  }

  /** The oldest go, so that `most` remain and their size is within bounds. The newest stays in any case. */
  add(item: Held, most: number): void {
    this.#items.push(item);
    this.#size += item.size;
    while (this.#items.length - this.#start > (this.#size > MOST_HELD ? 1 : most)) {
      this.#size -= this.#items[this.#start]?.size ?? 0;
      this.#items[this.#start++] = undefined;
    }
    if (this.#start * 2 < this.#items.length) return;
    this.#items = this.held;
    this.#start = 0;
  }
}

/** The latest minor reports of each scope. A scope's ring goes when the scope does. */
class Backlog {
  readonly #rings = new WeakMap<ScopeId, Ring>();
  #order = 0;

  hold(entry: Entry, most: number, size: number): void {
    const scope = entry.scope ?? NO_SCOPE;
    let ring = this.#rings.get(scope);
    if (!ring) this.#rings.set(scope, (ring = new Ring()));
    ring.add({ order: this.#order++, entry, size }, most);
  }

  /** Takes what led up to `failure`: the reports of its scope and of the scopes around that, in order. */
  release(failure: Entry): Entry[] {
    const rings = [];
    for (let scope: ScopeId | undefined = failure.scope ?? NO_SCOPE; scope; scope = scope.outer) {
      rings.push(this.#rings.get(scope)?.held ?? []);
      this.#rings.delete(scope);
    }
    return rings
      .flat()
      .sort((a, b) => a.order - b.order)
      .map(({ entry }) => entry);
  }
}

/** What a dispatcher shares with those that replace it under its name. */
export class Lineage {
  /** Stands for them all in the trail of a report, so that a replay does not write it again. */
  readonly first: object;
  #backlog: Backlog | undefined;

  constructor(first: object) {
    this.first = first;
  }

  /** `most` is the length of the backlog, and `size` about the characters of the entry. */
  hold(entry: Entry, most: number, size = 0): void {
    (this.#backlog ??= new Backlog()).hold(entry, most, size);
  }

  /** What was held for this failure, oldest first. */
  release(failure: Entry): readonly Entry[] {
    return this.#backlog?.release(failure) ?? [];
  }
}

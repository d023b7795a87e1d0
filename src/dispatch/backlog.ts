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
class Queue {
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

/** What a dispatcher shares with those that replace it under its name: its identity, and its backlog. */
export class Lineage {
  /** Stands for them all in the trail of a report, so that a replay does not write it again. */
  readonly first: object;
  /** The latest minor reports of each scope, which go when the scope does. */
  readonly #queues = new WeakMap<ScopeId, Queue>();
  #order = 0;

  constructor(first: object) {
    this.first = first;
  }

  /** `most` is the length of the backlog, and `size` about the characters of the entry. */
  hold(entry: Entry, most: number, size = 0): void {
    const scope = entry.scope ?? NO_SCOPE;
    let queue = this.#queues.get(scope);
    if (!queue) this.#queues.set(scope, (queue = new Queue()));
    queue.add({ order: this.#order++, entry, size }, most);
  }

  /** Takes what led up to `failure`: the reports of its scope and of the scopes around that, in order. */
  release(failure: Entry): Entry[] {
    const held = [];
    for (let scope: ScopeId | undefined = failure.scope ?? NO_SCOPE; scope; scope = scope.outer) {
      held.push(this.#queues.get(scope)?.held ?? []);
      this.#queues.delete(scope);
    }
    return held
      .flat()
      .sort((a, b) => a.order - b.order)
      .map(({ entry }) => entry);
  }
}

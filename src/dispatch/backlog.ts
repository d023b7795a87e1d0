import type { Entry, ScopeId } from '../entry/entry';

const NO_SCOPE: ScopeId = { outer: undefined, depth: 0 };

/** The latest minor reports of each scope. A scope's ring goes when the scope does. */
export class Backlog {
  readonly #size: number;
  readonly #rings = new WeakMap<ScopeId, { order: number; entry: Entry }[]>();
  #order = 0;

  constructor(size: number) {
    this.#size = size;
  }

  hold(entry: Entry): void {
    const scope = entry.scope ?? NO_SCOPE;
    let ring = this.#rings.get(scope);
    if (!ring) this.#rings.set(scope, (ring = []));
    if (ring.push({ order: this.#order++, entry }) > this.#size) ring.shift();
  }

  /** Takes what led up to `failure`: the reports of its scope and of the scopes around that, in order. */
  release(failure: Entry): Entry[] {
    const held = [];
    for (let scope: ScopeId | undefined = failure.scope ?? NO_SCOPE; scope; scope = scope.outer) {
      held.push(...(this.#rings.get(scope) ?? []));
      this.#rings.delete(scope);
    }
    return held.sort((a, b) => a.order - b.order).map(({ entry }) => entry);
  }
}

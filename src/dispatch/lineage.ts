import type { Entry } from '../entry/entry';
import { lazy } from '../support/lazy';
import type { Backlog } from './backlog';

export const backlogs = lazy((): typeof import('./backlog') => require('./backlog'));

/** What a dispatcher shares with those that replace it under its name. */
export class Lineage {
  /** Stands for them all in the trail of a report, so that a replay does not write it again. */
  readonly first: object;
  #backlog: Backlog | undefined;

  constructor(first: object) {
    this.first = first;
  }

  hold(entry: Entry, size: number): void {
    (this.#backlog ??= new (backlogs().Backlog)()).hold(entry, size);
  }

  /** What was held for this failure, oldest first. */
  release(failure: Entry): readonly Entry[] {
    return this.#backlog?.release(failure) ?? [];
  }
}

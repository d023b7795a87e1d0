import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';

/** The writes between two flushes. */
interface Group {
  left: number;
  onEnd?: () => void;
}

/** Counts the writes whose promise has not settled. It keeps no promise, so one that is abandoned costs nothing. */
export class PendingWrites {
  #count = 0;
  #group: Group = { left: 0 };
  /** One turn of the event loop may make any number of writes, since none can settle before the turn ends. */
  #limit: 'not reached' | 'reached in this turn' | 'in force' = 'not reached';

  get isFull(): boolean {
    return this.#limit === 'in force';
  }

  /** Returns what to call when the write has settled. */
  add(): () => void {
    const group = this.#group;
    group.left++;
    if (++this.#count >= LIMITS.pendingWrites && this.#limit === 'not reached') {
      this.#limit = 'reached in this turn';
      platform.after(
        0,
        () => (this.#limit = this.#count >= LIMITS.pendingWrites ? 'in force' : 'not reached'),
      );
    }
    return () => {
      if (--this.#count < LIMITS.pendingWrites && this.isFull) this.#limit = 'not reached';
      if (--group.left === 0) group.onEnd?.();
    };
  }

  /** Settles with the writes since the last call, if there are any. So a write that hangs is waited for once. */
  settled(): Promise<void> | undefined {
    const group = this.#group;
    if (group.left === 0) return undefined;
    this.#group = { left: 0 };
    return new Promise((resolve) => (group.onEnd = resolve));
  }
}

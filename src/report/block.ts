import { type AsyncState, type Interceptor, openInterceptor, ROOT, states } from '../entry/async-state';
import { travel } from '../entry/deliver';
import type { Entry } from '../entry/entry';
import { countBlock, gateOf } from '../entry/gates';
import type { Detail } from '../entry/modes';
import { from, type ReasonSet } from '../entry/reasons';

export interface BlockSettings {
  readonly hide?: ReasonSet;
  readonly accept?: ReasonSet;
  readonly detail?: Detail;
  readonly limit: number;
}

const NOTICE_AND_UP = from('NOTICE');

/** Whether a dispatcher takes the entry, or it comes from a logger that has its own destination. */
function wouldBeWritten(entry: Entry): boolean {
  return (
    entry.writeOwnLine !== undefined || (entry.bit & gateOf(entry.domain, entry.loggerLevel).needs) !== 0
  );
}

/** An open try block: collects the reports made inside it. */
export class Block implements Interceptor {
  outer: Interceptor | undefined;
  readonly wanted: ReasonSet;
  readonly detail: Detail | undefined;
  readonly isBlock = true;
  isOpen = true;
  /** How many reports it would have collected but for its limit. */
  overflow = 0;
  #state: AsyncState;
  readonly #settings: BlockSettings;
  #entries: Entry[] = [];
  /** The latest fatal report past the limit. It waits, because it may be the one that ends the block. */
  #waiting: Entry | undefined;

  constructor(state: AsyncState, settings: BlockSettings) {
    this.outer = openInterceptor(state);
    this.wanted = settings.accept ?? settings.detail?.shown ?? NOTICE_AND_UP;
    this.detail = settings.detail;
    this.#state = state;
    this.#settings = settings;
    countBlock(this.wanted, 1);
    states.hold?.(1);
  }

  receive(entry: Entry): boolean {
    const { hide = 0, accept, limit } = this.#settings;
    const isWanted =
      entry.isFatal || entry.bit & this.wanted || (accept === undefined && wouldBeWritten(entry));
    if (this.#entries.length < limit) {
      if (isWanted && entry.keep().trail?.isNewTo(this, entry.bit)) this.#entries.push(entry);
      return !entry.isFatal && (entry.bit & hide) === 0;
    }
    if (entry.isFatal) {
      this.#releaseWaiting();
      this.#waiting = entry;
    } else if (isWanted) this.overflow++;
    return !entry.isFatal;
  }

  /** Ends the block and gives the entries that it got, of which only `fatal` is still fatal. */
  close(fatal: Entry | undefined): Entry[] {
    this.isOpen = false;
    countBlock(this.wanted, -1);
    states.hold?.(-1);
    if (fatal && this.#waiting === fatal) this.#entries.push(fatal);
    else this.#releaseWaiting();
    const entries = this.#entries.map((entry) => {
      if (entry.trail === fatal?.trail && entry.bit === fatal?.bit) return fatal;
      return entry.isFatal ? entry.derive({ isFatal: false }) : entry;
    });
    // Work that outlives the block keeps it. If that starts the next block, the chain must not hold them all.
    this.outer = openInterceptor(this.#state);
    this.#state = ROOT;
    this.#entries = [];
    this.#waiting = undefined;
    return entries;
  }

  #releaseWaiting(): void {
    if (!this.#waiting) return;
    this.overflow++;
    travel(this.#waiting.derive({ isFatal: false }), this.#state, this.outer);
  }
}

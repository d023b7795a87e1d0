import { countBlock, gateOf } from '../dispatch/hub';
import type { Report } from '../entry/entry';
import { type Frame, openStation, type Station } from '../entry/async-state';
import type { Detail } from '../entry/modes';
import { from, type Mask } from '../entry/reasons';
import { travel } from './travel';

export interface BlockSettings {
  readonly hide?: Mask;
  readonly accept?: Mask;
  readonly detail?: Detail;
  readonly limit: number;
}

const NOTICE_AND_UP = from('NOTICE');

/** An open try block: collects the reports made inside it. */
export class Block implements Station {
  readonly outer: Station | undefined;
  readonly wanted: Mask;
  readonly detail: Detail | undefined;
  readonly isBlock = true;
  isOpen = true;
  readonly #frame: Frame;
  readonly #settings: BlockSettings;
  readonly #entries: Report[] = [];
  /** The latest fatal report past the limit. It waits, because it may be the one that ends the block. */
  #overflow: Report | undefined;

  constructor(frame: Frame, settings: BlockSettings) {
    this.outer = openStation(frame);
    this.wanted = settings.accept ?? settings.detail?.shown ?? NOTICE_AND_UP;
    this.detail = settings.detail;
    this.#frame = frame;
    this.#settings = settings;
    countBlock(this.wanted, 1);
  }

  receive(entry: Report): boolean {
    const { hide = 0, accept, limit } = this.#settings;
    const isFull = this.#entries.length >= limit;
    if (entry.isFatal && isFull) {
      this.#releaseOverflow();
      this.#overflow = entry;
      return false;
    }
    if (isFull) return true;
    const isWanted =
      entry.bit & this.wanted || (accept === undefined && entry.bit & gateOf(entry.domain).needs);
    if ((entry.isFatal || isWanted) && entry.keep().trail?.isNewTo(this, entry.bit))
      this.#entries.push(entry);
    return !entry.isFatal && (entry.bit & hide) === 0;
  }

  /** Ends the block and gives its entries, of which only `fatal` is still fatal. */
  close(fatal: Report | undefined): Report[] {
    this.isOpen = false;
    countBlock(this.wanted, -1);
    if (this.#overflow !== fatal) this.#releaseOverflow();
    const entries = this.#entries.map((entry) => {
      if (entry.trail === fatal?.trail && entry.bit === fatal?.bit) return fatal;
      return entry.isFatal ? entry.derive({ isFatal: false }) : entry;
    });
    if (fatal && !entries.includes(fatal)) entries.push(fatal);
    return entries;
  }

  #releaseOverflow(): void {
    if (this.#overflow) travel(this.#overflow.derive({ isFatal: false }), this.#frame, this.outer);
  }
}

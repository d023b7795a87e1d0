import { Entry, throwIfAny } from '../entry/entry';
import type { Overrides } from '../entry/options';
import { replay } from '../entry/replay';
import type { Block } from './block';

/** What a try block's result has, whether it failed or not. */
export interface Outcome {
  /** The reports made in the block, in order. */
  readonly entries: readonly Entry[];
  /** How many reports are missing from `entries` because the block had passed its `limit`. */
  readonly overflow: number;
  /**
   * The entry that ended the block, if there is one and it has the tag.
   * @example
   * if (result.wasFatal('row')) skipped++;
   */
  wasFatal(tag?: string | RegExp): Entry | undefined;
  /**
   * Replays all entries. Throws after that if one of them is fatal.
   * @example
   * if (result.failed) result.reportAll({ reason: 'WARNING' });
   */
  reportAll(overrides?: Overrides): void;
  /**
   * Replays the entry that ended the block, if any.
   * @example
   * result.reportFatal({ isFatal: false }); // logs the error, and does not throw it
   */
  reportFatal(overrides?: Overrides): void;
  /**
   * What ended the block. Empty after a success.
   * @example
   * String(result); // try block stopped with error: there is no CD 9
   */
  toString(): string;
}

/** What a try block came to. `success` and `failed` narrow `value`; `died` is what was thrown. */
export type TryResult<T, Died = unknown> =
  | (Outcome & {
      readonly success: true;
      readonly failed: false;
      readonly value: T;
      readonly died: undefined;
    })
  | (Outcome & {
      readonly success: false;
      readonly failed: true;
      readonly value: undefined;
      readonly died: Died;
    });

/** A promise of the result if `T` is a promise. A function that only throws counts as synchronous. */
export type Tried<T, Died = unknown> = [T] extends [never]
  ? TryResult<never, Died>
  : 0 extends 1 & T
    ? TryResult<T, Died>
    : T extends PromiseLike<unknown>
      ? Promise<TryResult<Awaited<T>, Died>>
      : TryResult<T, Died>;

export class Result implements Outcome {
  readonly success: boolean;
  readonly failed: boolean;
  readonly value: unknown;
  readonly died: unknown;
  readonly entries: readonly Entry[];
  readonly overflow: number;
  readonly #fatal: Entry | undefined;

  constructor(block: Block, value: unknown, died: unknown, fatal: Entry | undefined) {
    this.success = !fatal;
    this.failed = !this.success;
    this.value = value;
    this.died = died;
    const entries = block.close(fatal);
    // An error that was thrown without being reported has not passed the block.
    if (fatal && !entries.includes(fatal)) entries.push(fatal);
    this.entries = entries;
    this.overflow = block.overflow;
    this.#fatal = fatal;
  }

  wasFatal(tag?: string | RegExp): Entry | undefined {
    return tag === undefined || this.#fatal?.taggedWith(tag) ? this.#fatal : undefined;
  }

  reportAll(overrides?: Overrides): void {
    throwIfAny(replay(this.entries, overrides, 'reportAll'), Result.prototype.reportAll);
  }

  reportFatal(overrides?: Overrides): void {
    const entries = this.#fatal ? [this.#fatal] : [];
    throwIfAny(replay(entries, overrides, 'reportFatal'), Result.prototype.reportFatal);
  }

  toString(): string {
    return this.#fatal ? `try block stopped with ${Entry.prototype.toString.call(this.#fatal)}` : '';
  }
}

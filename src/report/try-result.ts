import { Entry } from '../entry/entry';
import type { Overrides } from '../entry/options';
import type { Block } from './block';
import { replay } from '../entry/replay';

/** What a try block's result has, whether it failed or not. */
export interface Outcome {
  /** The reports made in the block, in order. */
  readonly entries: readonly Entry[];
  /** The entry that ended the block, if there is one and it has the tag. */
  wasFatal(tag?: string | RegExp): Entry | undefined;
  /** Replays all entries. Throws after that if one of them is fatal. */
  reportAll(overrides?: Overrides): void;
  /** Replays the entry that ended the block, if any. */
  reportFatal(overrides?: Overrides): void;
  /** What ended the block, as `try block stopped with error: …`. Empty after a success. */
  toString(): string;
}

/** What a try block came to. `success` and `failed` narrow `value`; `died` is what was thrown. */
export type TryResult<T> =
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
      readonly died: unknown;
    });

/** A promise of the result if `T` is a promise. A function that only throws counts as synchronous. */
export type Tried<T> = [T] extends [never]
  ? TryResult<never>
  : 0 extends 1 & T
    ? TryResult<T>
    : T extends PromiseLike<unknown>
      ? Promise<TryResult<Awaited<T>>>
      : TryResult<T>;

export class Result implements Outcome {
  readonly success: boolean;
  readonly failed: boolean;
  readonly value: unknown;
  readonly died: unknown;
  readonly entries: readonly Entry[];
  readonly #fatal: Entry | undefined;

  constructor(block: Block, value: unknown, died: unknown, fatal: Entry | undefined) {
    this.success = !fatal;
    this.failed = !this.success;
    this.value = value;
    this.died = died;
    this.entries = block.close(fatal);
    this.#fatal = fatal;
  }

  wasFatal(tag?: string | RegExp): Entry | undefined {
    return tag === undefined || this.#fatal?.taggedWith(tag) ? this.#fatal : undefined;
  }

  reportAll(overrides?: Overrides): void {
    replay(this.entries, overrides, 'reportAll');
  }

  reportFatal(overrides?: Overrides): void {
    replay(this.#fatal ? [this.#fatal] : [], overrides, 'reportFatal');
  }

  toString(): string {
    return this.#fatal ? `try block stopped with ${Entry.prototype.toString.call(this.#fatal)}` : '';
  }
}

import type { ReasonSet } from './reasons';

/** Who has had a report, and under which reasons. Replays of one report share it. */
export class Trail {
  readonly #takers: object[] = [];
  readonly #reasons: ReasonSet[] = [];
  /** Whether any back-end was handed it. */
  wasWritten = false;
  /** Only for a fatal report: for each back-end that was handed it, a test of whether it has arrived by now. */
  receipts: (() => boolean)[] | undefined = undefined;

  /** True the first time that `taker` gets the report under the reason `bit`. */
  isNewTo(taker: object, bit: ReasonSet): boolean {
    let index = this.#takers.indexOf(taker);
    if (index < 0) index = this.#takers.push(taker) - 1;
    const before = this.#reasons[index] ?? 0;
    this.#reasons[index] = before | bit;
    return (before & bit) === 0;
  }
}

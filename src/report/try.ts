import { type AsyncState, currentState, states } from '../entry/async-state';
import type { Entry } from '../entry/entry';
import { checkMode, type ModeName, MODES } from '../entry/modes';
import type { Overrides } from '../entry/options';
import { type Accept, checkAccept, checkReason, type Reason, type ReasonName } from '../entry/reasons';
import { ReportError } from '../entry/report-error';
import { callable, callableOr, checkOptions, integer } from '../support/check';
import { LIMITS } from '../support/limits';
import { trouble } from '../support/trouble';
import { isThenable } from '../support/wait';
import { Block, type BlockSettings } from './block';
import type { Origin } from './compose';
import { replay } from './replay';
import { entryOfThrown } from './thrown';

type OnDie = (thrown: unknown) => ReasonName | undefined;

/** How a try block treats the reports inside it. */
export interface TryOptions {
  /** What does not travel on to the dispatchers until it is replayed. Default `NONE`. */
  hide?: Accept;
  /** What is collected. Default: `NOTICE-` and what any dispatcher needs. A fatal report always is. */
  accept?: Accept;
  /** Collects what this mode shows, with its locations and stacks. */
  mode?: ModeName;
  /** The reason for anything thrown that is not a report. Default: FAULT for a system error, else PANIC. */
  onDie?: ReasonName | OnDie;
  /** Past this many entries, reports pass on unhidden and uncollected. Default 10,000. */
  limit?: number;
}

interface Outcome {
  /** The reports made in the block, in order. */
  readonly entries: readonly Entry[];
  /** The entry that ended the block, if there is one and it has the tag. */
  wasFatal(tag?: string | RegExp): Entry | undefined;
  /** Replays all entries. Throws after that if one of them is fatal. */
  reportAll(overrides?: Overrides): void;
  /** Replays the entry that ended the block, if any. */
  reportFatal(overrides?: Overrides): void;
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

class Result implements Outcome {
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
}

const OPTIONS = {
  hide: checkAccept,
  accept: checkAccept,
  mode: checkMode,
  onDie: callableOr<OnDie, Reason>(checkReason),
  limit: integer(0),
};
const checkFunction = callable<() => unknown>();

interface Settings extends BlockSettings {
  readonly onDie?: Reason | OnDie;
}

const DEFAULTS: Settings = { limit: LIMITS.tryEntries };

function settingsOf(options: TryOptions): Settings {
  const { mode, ...rest } = checkOptions(options, OPTIONS, 'report.try');
  return { ...DEFAULTS, ...rest, detail: mode && MODES[mode] };
}

function reasonFor(thrown: unknown, onDie: Settings['onDie']): Reason | undefined {
  if (typeof onDie !== 'function') return onDie;
  try {
    const chosen = onDie(thrown);
    return chosen === undefined ? undefined : checkReason(chosen, 'onDie');
  } catch (error) {
    trouble("a try block's onDie", error);
    return undefined;
  }
}

function failure(
  block: Block,
  thrown: unknown,
  origin: Origin,
  state: AsyncState,
  settings: Settings,
): Result {
  if (thrown instanceof ReportError) return new Result(block, undefined, thrown, thrown.entry);
  const where = { ...state, context: state.context.merge(origin.context) };
  const entry = entryOfThrown(thrown, where, origin.gate.domain, reasonFor(thrown, settings.onDie));
  return new Result(block, undefined, thrown, entry);
}

export function runTry(origin: Origin, fn: () => unknown, options: TryOptions | undefined): unknown {
  checkFunction(fn, 'report.try');
  const settings = options === undefined ? DEFAULTS : settingsOf(options);
  const state = currentState();
  const block = new Block(state, settings);
  const inner = { ...state, station: block };
  try {
    const value = states.run(inner, fn);
    if (!isThenable(value)) return new Result(block, value, undefined, undefined);
    // A thenable such as a query builder starts its work in then(), which belongs inside the block.
    return states
      .run(inner, () => Promise.resolve(value))
      .then(
        (resolved) => new Result(block, resolved, undefined, undefined),
        (thrown: unknown) => failure(block, thrown, origin, state, settings),
      );
  } catch (thrown) {
    return failure(block, thrown, origin, state, settings);
  }
}

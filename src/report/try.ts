import { type AsyncState, currentState, states } from '../entry/async-state';
import { ReportError } from '../entry/entry';
import { travel } from '../entry/deliver';
import { checkMode, type ModeName, MODES } from '../entry/modes';
import type { Origin } from '../entry/origin';
import { type Accept, checkAccept, checkReason, type Reason, type ReasonName } from '../entry/reasons';
import { callable, callableOr, checkOptions, integer } from '../support/check';
import { LIMITS } from '../support/limits';
import { INTERCEPTOR } from '../support/older-copies';
import { trouble } from '../support/trouble';
import { isThenable } from '../support/wait';
import { toTest } from '../value/functions';
import { Block, type BlockSettings } from './block';
import { checkOnly, type Only } from './only';
import { entryOfThrown } from './thrown';
import { Result } from './try-result';

type OnDie = (thrown: unknown) => ReasonName | undefined;
type Rethrow = ((thrown: unknown) => unknown) | (abstract new (...args: never[]) => unknown);

/** How a try block treats the reports inside it, and what it catches. */
export interface TryOptions<Catches extends Only = Only> {
  /**
   * What the block catches: what `defineErrors()` returned, one of its errors, a class, or a list of those. Anything
   * else is thrown on, and `died` has the type of what is caught. Default: everything.
   */
  only?: Catches;
  /**
   * A class, or a test, for what the block must not catch, such as a framework's redirect. A test may also say yes by
   * throwing what it was given. It wins over `only`. Default: none.
   */
  rethrow?: Rethrow;
  /** The reasons that the dispatchers do not get until they are replayed. Default `NONE`. */
  hide?: Accept;
  /** The reasons that are collected. A fatal report always is. Default: `NOTICE-`, and what any dispatcher needs. */
  accept?: Accept;
  /** Collects what this mode shows, with its locations and stacks. Default: none. */
  mode?: ModeName;
  /**
   * The reason for anything thrown that is not a report, or a function that picks it. Default: FAULT for a system
   * error, else PANIC.
   */
  onDie?: ReasonName | OnDie;
  /** Past this many entries, reports are neither hidden nor collected, and `overflow` counts them. Default 10,000. */
  limit?: number;
}

const OPTIONS = {
  hide: checkAccept,
  accept: checkAccept,
  mode: checkMode,
  onDie: callableOr<OnDie, Reason>(checkReason),
  limit: integer(0),
  only: checkOnly,
  rethrow: (value: unknown, where: string) => toTest(callable<(thrown: unknown) => unknown>()(value, where)),
};
const checkFunction = callable<() => unknown>();

interface Settings extends BlockSettings {
  readonly onDie?: Reason | OnDie;
  readonly only?: (thrown: unknown) => boolean;
  readonly rethrow?: (thrown: unknown) => unknown;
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

function mustPass(thrown: unknown, { only, rethrow }: Settings): boolean {
  try {
    return only?.(thrown) === false || Boolean(rethrow?.(thrown));
  } catch (error) {
    // Next's unstable_rethrow() says yes by throwing.
    if (error !== thrown) trouble("a try block's only or rethrow", error);
    return error === thrown;
  }
}

function failure(
  block: Block,
  thrown: unknown,
  origin: Origin,
  state: AsyncState,
  settings: Settings,
): Result {
  const fatal = thrown instanceof ReportError ? thrown.entry : undefined;
  if (mustPass(thrown, settings)) {
    // Nobody gets a result to replay, so what the block held back goes on now.
    for (const entry of block.close(fatal)) travel(entry, state, state[INTERCEPTOR]);
    throw thrown;
  }
  const entry = fatal ?? entryOfThrown(thrown, origin, state, block, reasonFor(thrown, settings.onDie));
  return new Result(block, undefined, thrown, entry);
}

function within<T>(state: AsyncState, fn: () => T): T {
  return states.runHeld ? states.runHeld(state, fn) : states.run(state, fn);
}

export function runTry(origin: Origin, fn: () => unknown, options: TryOptions | undefined): unknown {
  checkFunction(fn, 'report.try');
  const settings = options === undefined ? DEFAULTS : settingsOf(options);
  const state = currentState();
  const block = new Block(state, settings);
  const inner = { ...state, [INTERCEPTOR]: block };
  try {
    const value = within(inner, fn);
    if (!isThenable(value)) return new Result(block, value, undefined, undefined);
    // A thenable such as a query builder starts its work in then(), which belongs inside the block.
    return within(inner, () => Promise.resolve(value)).then(
      (resolved) => new Result(block, resolved, undefined, undefined),
      (thrown: unknown) => failure(block, thrown, origin, state, settings),
    );
  } catch (thrown) {
    return failure(block, thrown, origin, state, settings);
  }
}

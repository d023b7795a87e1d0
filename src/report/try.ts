import { type AsyncState, currentState, states } from '../entry/async-state';
import { travel } from '../entry/gates';
import { checkMode, type ModeName, MODES } from '../entry/modes';
import { type Accept, checkAccept, checkReason, type Reason, type ReasonName } from '../entry/reasons';
import { ReportError } from '../entry/report-error';
import { callable, callableOr, checkOptions, integer } from '../support/check';
import { LIMITS } from '../support/limits';
import { INTERCEPTOR } from '../support/older-copies';
import { trouble } from '../support/trouble';
import { isThenable } from '../support/wait';
import { toTest } from '../value/functions';
import { Block, type BlockSettings } from './block';
import type { Origin } from './compose';
import { entryOfThrown } from './thrown';
import { Result } from './try-result';

type OnDie = (thrown: unknown) => ReasonName | undefined;
type Rethrow = ((thrown: unknown) => unknown) | (abstract new (...args: never[]) => unknown);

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
  /** A test or a class for what must pass through the block untouched, such as a framework's redirect. */
  rethrow?: Rethrow;
}

const OPTIONS = {
  hide: checkAccept,
  accept: checkAccept,
  mode: checkMode,
  onDie: callableOr<OnDie, Reason>(checkReason),
  limit: integer(0),
  rethrow: (value: unknown, where: string) => toTest(callable<(thrown: unknown) => unknown>()(value, where)),
};
const checkFunction = callable<() => unknown>();

interface Settings extends BlockSettings {
  readonly onDie?: Reason | OnDie;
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

function mustPass(thrown: unknown, { rethrow }: Settings): boolean {
  try {
    return Boolean(rethrow?.(thrown));
  } catch (error) {
    // Next's unstable_rethrow() says yes by throwing.
    if (error !== thrown) trouble("a try block's rethrow", error);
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
  const entry =
    fatal ??
    entryOfThrown(thrown, state, origin.gate.domain, reasonFor(thrown, settings.onDie), origin.context);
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

export type { TryResult } from './try-result';

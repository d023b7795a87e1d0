import { hub } from '../dispatch/hub';
import {
  type AsyncState,
  currentState,
  type Interceptor,
  isInBlock,
  openInterceptor,
  states,
} from '../entry/async-state';
import type { Entry } from '../entry/entry';
import { listenFor } from '../entry/gates';
import { checkContext } from '../entry/options';
import { type Accept, checkAccept, from, type ReasonSet } from '../entry/reasons';
import type { AnyValues } from '../message/placeholders';
import { callable, callableOr, type Checked, checkOptions, text } from '../support/check';
import { LIMITS } from '../support/limits';
import { INTERCEPTOR } from '../support/older-copies';
import { trouble } from '../support/trouble';
import { isThenable } from '../support/wait';
import { isObject, kindOf } from '../value/values';
import { escape } from './escaped';

/** What holds for all that a function does, its async work included. */
export interface ScopeOptions {
  /** Added to each report. */
  context?: AnyValues;
  /** The language of `message.toString()`, or what gives it each time. Dispatchers keep their own. */
  locale?: string | (() => string | undefined);
  /** Sees each report of the scope once, before the dispatchers do, unless a try block within holds it back. */
  onReport?: (entry: Entry) => void;
  /** What `onReport` gets. Default `NOTICE-`. */
  accept?: Accept;
}

type OnReport = (entry: Entry) => unknown;

const OPTIONS = {
  context: checkContext,
  locale: callableOr<() => string | undefined, string>(text),
  onReport: callable<OnReport>(),
  accept: checkAccept,
};
const checkFunction = callable<() => unknown>();
const NOTICE_AND_UP = from('NOTICE');

/** Past the limit a new listener takes the place of the inner half, unless a try block is open among those. */
function shortened(outer: Interceptor | undefined): Interceptor | undefined {
  if (!outer?.outer) return outer;
  const chain: Interceptor[] = [];
  for (let next: Interceptor | undefined = outer; next && chain.length < LIMITS.depth; next = next.outer) {
    if (next.isOpen) chain.push(next);
  }
  if (chain.length < LIMITS.depth) return outer;
  return chain.find(({ isBlock }, index) => isBlock || index === LIMITS.depth / 2);
}

class Listener implements Interceptor {
  readonly outer: Interceptor | undefined;
  readonly wanted: ReasonSet;
  readonly detail = undefined;
  readonly isBlock = false;
  readonly isOpen = true;
  readonly #onReport: OnReport;

  constructor(outer: Interceptor | undefined, wanted: ReasonSet, onReport: OnReport) {
    this.outer = shortened(outer);
    this.wanted = wanted;
    this.#onReport = onReport;
    listenFor(wanted);
  }

  receive(entry: Entry): boolean {
    if ((entry.bit & this.wanted) === 0 || !entry.keep().trail?.isNewTo(this, entry.bit)) return true;
    try {
      // What the listener reports itself starts outside it.
      const result = states.run({ ...currentState(), [INTERCEPTOR]: this.outer }, this.#onReport, entry);
      if (isThenable(result)) result.then(undefined, listenerFailed);
    } catch (error) {
      listenerFailed(error);
    }
    return true;
  }
}

function listenerFailed(error: unknown): void {
  trouble("a scope's onReport", error);
}

export function runScope<T>(options: ScopeOptions, fn: () => T): T {
  return enterScope(
    checkOptions(options, OPTIONS, 'report.scope'),
    checkFunction(fn, 'report.scope') as () => T,
  );
}

export type ScopeSettings = Checked<typeof OPTIONS>;

/** The web adapters open a scope for each request, with settings that need no check. */
export function enterScope<T>({ context, locale, onReport, accept }: ScopeSettings, fn: () => T): T {
  const outer = currentState();
  const interceptor = openInterceptor(outer);
  const depth = outer.scope?.depth ?? 0;
  const state: AsyncState = {
    locale: locale ?? outer.locale,
    context: context ? outer.context.merge(context) : outer.context,
    // Work that starts its own next scope, as a polling loop does, must not build an endless chain.
    scope: depth < LIMITS.depth ? { outer: outer.scope, depth: depth + 1 } : { outer: undefined, depth: 1 },
    [INTERCEPTOR]: onReport ? new Listener(interceptor, accept ?? NOTICE_AND_UP, onReport) : interceptor,
    muted: outer.muted,
  };
  let result: T;
  try {
    result = states.run(state, fn);
  } catch (thrown) {
    return escape(thrown, state);
  }
  return isWatched(result, fn, outer)
    ? (result.then(undefined, (thrown) => escape(thrown, state)) as T)
    : result;
}

/**
 * A rejection can be seen only by handing on another promise in place of `result`. Nobody can tell that for an
 * async function. Any other may return a promise that others hold, so there it takes a use for the error's scope.
 */
function isWatched(result: unknown, fn: unknown, outer: AsyncState): result is Promise<unknown> {
  if (!isObject(result)) return false;
  if (kindOf(fn) === 'AsyncFunction') return true;
  if (kindOf(result) !== 'Promise' || result.constructor.name !== 'Promise') return false;
  const isOfUse = isInBlock(outer) || hub.dispatchers.some(({ hasBacklog }) => hasBacklog);
  return isOfUse && Object.getOwnPropertyNames(result).length === 0;
}

import { announce } from '../dispatch/announce';
import { hub } from '../dispatch/hub';
import {
  type AsyncState,
  currentState,
  type Interceptor,
  isInBlock,
  openInterceptor,
  states,
} from '../entry/async-state';
import type { Entry, ScopeId } from '../entry/entry';
import { noteEscape, watchRejection } from '../entry/escaped';
import { listenFor } from '../entry/gates';
import { checkContext } from '../entry/options';
import { type Accept, checkAccept, from, type ReasonSet } from '../entry/reasons';
import type { AnyValues } from '../message/placeholders';
import { callable, callableOr, type Checked, checkOptions, text } from '../support/check';
import { LIMITS } from '../support/limits';
import { ASSIGN_IN_OLDER_SCOPE, INTERCEPTOR } from '../support/older-copies';
import { isFirst } from '../support/once';
import { trouble } from '../support/trouble';
import { isThenable } from '../support/wait';
import { type Context, NO_CONTEXT } from '../value/context';
import { isObject, kindOf } from '../value/values';

/** What holds for all that a function does, its async work included. */
export interface ScopeOptions {
  /** Added to each report. Default: none. */
  context?: AnyValues;
  /**
   * The language of `message.toString()`, or a function that gives it each time. Dispatchers keep their own.
   * Default: that of the enclosing scope, else the process's.
   */
  locale?: string | (() => string | undefined);
  /**
   * Called once with each report of the scope, before the dispatchers get it, unless a try block inside the scope
   * holds the report back. Default: none.
   */
  onReport?: (entry: Entry) => void;
  /** The reasons that `onReport` gets. Default `NOTICE-`. */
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

/** A scope's context is worked out each time, since `assign()` may have added to it or to a scope around it. */
class Scope implements ScopeId {
  readonly outer: ScopeId | undefined;
  readonly depth: number;
  /** The context around it when it was opened. That serves where there is no outer scope to ask. */
  readonly #inherited: Context;
  #own: Context;

  constructor({ scope, context }: AsyncState, own: Context) {
    // Work that starts its own next scope, as a polling loop does, must not build an endless chain.
    this.outer = scope && scope.depth < LIMITS.depth ? scope : undefined;
    this.depth = (this.outer?.depth ?? 0) + 1;
    this.#inherited = scope?.context ?? context;
    this.#own = own;
  }

  get context(): Context {
    return (this.outer?.context ?? this.#inherited).merge(this.#own);
  }

  assign(added: Context): void {
    this.#own = this.#own.merge(added);
  }
}

/** `report.assign()`. */
export function assign(context: AnyValues): void {
  const added = checkContext(context, 'report.assign');
  const { scope } = currentState();
  if (scope?.assign) return scope.assign(added);
  const text = scope
    ? ASSIGN_IN_OLDER_SCOPE
    : 'report.assign() has no effect outside report.scope() or a request';
  if (isFirst(text)) announce('WARNING', text);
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
  const scope = new Scope(outer, context ?? NO_CONTEXT);
  const state = {
    locale: locale ?? outer.locale,
    context: scope.context,
    scope,
    [INTERCEPTOR]: onReport ? new Listener(interceptor, accept ?? NOTICE_AND_UP, onReport) : interceptor,
    muted: outer.muted,
  };
  let result: T;
  try {
    result = states.run(state, fn);
  } catch (thrown) {
    noteEscape(thrown, state);
    throw thrown;
  }
  return isWatched(result, fn, outer) ? (watchRejection(result, state) as T) : result;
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

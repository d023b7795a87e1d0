// A library that runs one caller's callback from another's socket takes the async context along. What is reported
// there would go to the wrong visitor. Only our own context is put right here; the host's are left as they are.
import { type AsyncState, currentState, states } from '../entry/async-state';
import { Context } from '../value/context';
import type { Values } from '../value/values';
import { enterScope, type ScopeSettings } from './scope';

/** Marks a request's scope with what held outside it. The symbol is global, for other installed copies. */
const OUTSIDE = Symbol.for('reasonlog.outsideRequest');
const REQUEST = Symbol('request');
type Marked = NonNullable<AsyncState['scope']> & { [OUTSIDE]?: AsyncState; [REQUEST]?: object };

function outsideRequests(state: AsyncState): AsyncState {
  for (let scope: Marked | undefined = state.scope; scope; scope = scope.outer)
    if (scope[OUTSIDE]) return scope[OUTSIDE];
  return state;
}

type RequestSettings = Omit<ScopeSettings, 'context'> & { readonly context: Values };

/** The scope of one request. */
export class RequestScope {
  readonly #request: object;
  #state: AsyncState | undefined;

  /** `request` is whatever the adapter keeps of the request. */
  constructor(request: object) {
    this.#request = request;
  }

  /** The request that the calling code runs for. */
  static current(): object | undefined {
    for (let scope: Marked | undefined = currentState().scope; scope; scope = scope.outer)
      if (scope[REQUEST]) return scope[REQUEST];
    return undefined;
  }

  /** Runs `work` in a new scope. It lies inside another request's only if `isNested` says that this is the same one. */
  open<T>(settings: RequestSettings, isNested: boolean, work: () => T): T {
    const current = currentState();
    const outside = outsideRequests(current);
    if (outside !== current && !isNested) return states.run(outside, () => this.open(settings, false, work));
    return enterScope({ ...settings, context: new Context(settings.context) }, () => {
      this.#state = currentState();
      const scope = this.#state.scope as Marked;
      scope[OUTSIDE] = outside;
      scope[REQUEST] = this.#request;
      return work();
    });
  }

  /** Runs `work` in the scope again. If the context has not strayed, the try blocks and scopes within it stay. */
  resume<T>(work: () => T): T {
    for (let { scope } = currentState(); scope; scope = scope.outer)
      if (scope === this.#state?.scope) return work();
    return this.#state ? states.run(this.#state, work) : work();
  }
}

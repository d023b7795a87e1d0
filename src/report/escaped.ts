// An error that is no report knows nothing of scopes. The scope that it leaves is noted here, so that its
// report, made further out, has that scope's context and backlog.
import type { AsyncState } from '../entry/async-state';
import type { ScopeId } from '../entry/entry';
import { shared } from '../support/shared';
import { isObject } from '../value/values';

type Place = Pick<AsyncState, 'scope' | 'context'>;

const escaped = shared('escaped', () => new WeakMap<object, Place>());

function isWithin(inner: ScopeId | undefined, outer: ScopeId | undefined): boolean {
  for (let scope = inner?.outer; scope; scope = scope.outer) if (scope === outer) return true;
  return outer === undefined;
}

/** The innermost scope within `state` that `thrown` has left. The same object may be thrown in others too. */
export function escapedFrom(thrown: unknown, state: Place): Place | undefined {
  const place = isObject(thrown) ? escaped.get(thrown) : undefined;
  return place && isWithin(place.scope, state.scope) ? place : undefined;
}

/** Notes that `thrown` leaves the scope of `state`, and lets it go on. */
export function escape(thrown: unknown, state: AsyncState): never {
  if (isObject(thrown) && !escapedFrom(thrown, state))
    escaped.set(thrown, { scope: state.scope, context: state.context });
  throw thrown;
}

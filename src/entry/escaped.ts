// An error that is no report knows nothing of scopes. The scope that it leaves is noted here, so that its
// report, made further out, has that scope's context and backlog.
//
// One error object can leave several scopes, as when two jobs await one rejected promise. So there is a note for
// each place where it may be caught, and a note never names a scope that may be somebody else's.
import { olderEscapeOf, shareEscape } from '../support/older-copies';
import { shared } from '../support/shared';
import { isObject } from '../value/values';
import { type AsyncState, openInterceptor, ROOT } from './async-state';
import type { ScopeId } from './entry';

interface Note {
  /** The innermost scope that holds all those that the error has left on its way here. */
  readonly scope: ScopeId | undefined;
  /** Once the error has been reported, the next time that it is thrown is a new event. */
  isReported: boolean;
}

/** For each error, the notes by where it may be caught: a try block, a scope, or `ROOT`. */
const notes = shared('escapeNotes', () => new WeakMap<object, WeakMap<object, Note>>());

/** Set while the code runs that was waiting for the promise of one scope. There is no doubt about that scope. */
let awaited: { readonly thrown: unknown; readonly scope: ScopeId } | undefined;

function isWithin(inner: ScopeId | undefined, outer: ScopeId | undefined): boolean {
  for (let scope = inner; scope; scope = scope.outer) if (scope === outer) return true;
  return outer === undefined;
}

function scopeAround(one: ScopeId | undefined, other: ScopeId): ScopeId | undefined {
  let scope = one;
  while (scope && !isWithin(other, scope)) scope = scope.outer;
  return scope;
}

/** The innermost scope that `thrown` is known to have left on its way to `state`, or else the scope of `state`. */
function scopeLeft(thrown: object, state: AsyncState, block: object | undefined): ScopeId | undefined {
  const byPlace = notes.get(thrown);
  const candidates = [
    awaited?.thrown === thrown ? awaited : undefined,
    block && byPlace?.get(block),
    byPlace?.get(state.scope ?? ROOT),
    olderEscapeOf(thrown),
  ];
  return candidates.find((note) => note?.scope && isWithin(note.scope, state.scope))?.scope ?? state.scope;
}

/** The scope to which the report of `thrown` belongs. `block` is the try block that it was caught in, or by. */
export function scopeOfReport(
  thrown: unknown,
  state: AsyncState,
  block: object | undefined = openInterceptor(state),
): ScopeId | undefined {
  if (!isObject(thrown) || !(notes.has(thrown) || olderEscapeOf(thrown))) return state.scope;
  const scope = scopeLeft(thrown, state, block);
  for (const place of placesAround(state, state.scope)) {
    const note = notes.get(thrown)?.get(place);
    if (note && note.scope === scope) note.isReported = true;
  }
  return scope;
}

/** The open try blocks of `state`, and the scopes from `innermost` outwards. */
function placesAround(state: AsyncState, innermost: ScopeId | undefined): object[] {
  const places: object[] = [ROOT];
  for (let block = openInterceptor(state); block; block = block.outer) places.push(block);
  for (let scope = innermost; scope; scope = scope.outer) places.push(scope);
  return places;
}

/** Notes that `thrown` leaves the scope of `state`. Returns the innermost scope that it has left. */
export function noteEscape(thrown: unknown, state: AsyncState & { scope: ScopeId }): ScopeId {
  if (!isObject(thrown)) return state.scope;
  const left = scopeLeft(thrown, state, undefined) ?? state.scope;
  const byPlace = notes.get(thrown) ?? new WeakMap<object, Note>();
  notes.set(thrown, byPlace);
  for (const place of placesAround(state, state.scope.outer)) {
    const earlier = byPlace.get(place);
    const scope = earlier && !earlier.isReported ? scopeAround(earlier.scope, left) : left;
    byPlace.set(place, { scope, isReported: false });
  }
  shareEscape(thrown, left);
  return left;
}

/** A promise that settles as `result` does, and notes a rejection as leaving the scope of `state`. */
export function watchRejection(
  result: Promise<unknown>,
  state: AsyncState & { scope: ScopeId },
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    result.then(resolve, (thrown: unknown) => {
      const scope = noteEscape(thrown, state);
      // Promise callbacks run in the order in which they were queued, so these two run around those that wait here.
      void Promise.resolve().then(() => (awaited = { thrown, scope }));
      reject(thrown);
      void Promise.resolve().then(() => (awaited = undefined));
    });
  });
}

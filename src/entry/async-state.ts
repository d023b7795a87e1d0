import type { Ambient } from '../message/ambient';
import { INTERCEPTOR } from '../support/older-copies';
import { type Storage, storage } from '../support/storage';
import { NO_CONTEXT } from '../value/context';
import type { Entry, ScopeId } from './entry';
import type { Detail } from './modes';
import type { ReasonSet } from './reasons';

/** A try block or a scope's listener: something that a report passes on its way to the dispatchers. */
export interface Interceptor {
  readonly outer: Interceptor | undefined;
  /** What it takes even if no dispatcher needs it. */
  readonly wanted: ReasonSet;
  readonly detail: Detail | undefined;
  /** False once a block has ended. */
  readonly isOpen: boolean;
  /** Whether it catches what is thrown. */
  readonly isBlock: boolean;
  /** Returns whether the report travels on. */
  receive(entry: Entry): boolean;
}

/** What follows the flow of control across async calls. */
export interface AsyncState extends Ambient {
  readonly scope: ScopeId | undefined;
  /** The innermost try block or listener. */
  readonly [INTERCEPTOR]: Interceptor | undefined;
  /**
   * Set in code that a back-end has started. A dispatcher in this list gets nothing that is reported here. Any
   * other item marks one call of a back-end, by which its dispatcher recognises a loop.
   */
  readonly muted: readonly object[] | undefined;
}

export const states = storage as Storage<AsyncState>;

export const ROOT: AsyncState = {
  locale: undefined,
  context: NO_CONTEXT,
  scope: undefined,
  [INTERCEPTOR]: undefined,
  muted: undefined,
};

export function currentState(): AsyncState {
  return states.getStore() ?? ROOT;
}

/** The nearest interceptor that is still open, so that ended blocks do not pile up behind long-lived work. */
export function openInterceptor(state: AsyncState): Interceptor | undefined {
  let interceptor = state[INTERCEPTOR];
  while (interceptor && !interceptor.isOpen) interceptor = interceptor.outer;
  return interceptor;
}

export function isInBlock(state: AsyncState): boolean {
  return openInterceptor(state)?.isBlock === true;
}

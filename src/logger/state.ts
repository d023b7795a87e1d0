// What a logger knows.
import type { Boundary } from '../entry/locations';
import type { Origin } from '../entry/origin';
import type { ReasonSet, Reason } from '../entry/reasons';
import { textSources } from '../message/ambient';
import type { Piece } from '../value/bytes';
import { type Context, NO_CONTEXT } from '../value/context';
import type { Levels, Threshold } from './levels';
import type { Output } from './output';
import type { Shaping } from './shaping';
import type { Logger, LogMethod } from './types';

/** Under a symbol and not private, so that a logger still works behind a framework's proxy. */
export const STATE = Symbol('state');

/** What a logger shares with all its children. */
export interface Family {
  readonly domain: string;
  /** The text domain of that name, once it has been found. */
  source?: Origin['domain'];
  /** Its own destination. Without one, its calls only go to the dispatchers. */
  readonly output: Output | undefined;
  /** pino's `hooks.logMethod`. */
  readonly aroundCall?: (this: Logger, args: unknown[], method: LogMethod, level: number) => void;
}

export interface State {
  readonly family: Family;
  readonly parent: State | undefined;
  levels: Levels;
  shaping: Shaping;
  /** Without one it follows its parent, also when that one's level changes. */
  threshold: Threshold | undefined;
  /** The bindings as a report's context. With an output, this is made from `bound` when it is first needed. */
  context: Context | undefined;
  /** With an output, the bindings as they stand in each line. */
  bound: Piece | undefined;
  /** pino's `formatters.bindings`, which a child does not inherit. */
  formatBindings: ((bindings: object) => object) | undefined;
}

export type LoggerWithState = Logger & { readonly [STATE]: State };

/** One of a logger's methods, such as `warn`. */
export interface Method {
  readonly name: string;
  /** The level's number. */
  readonly value: number;
  readonly reason: Reason;
  readonly bit: ReasonSet;
  /** The function that the application calls, below which a report's location is found. */
  readonly boundary: Boundary;
}

export function thresholdIn(state: State): Threshold {
  while (state.threshold === undefined) state = state.parent as State;
  return state.threshold;
}

/** A logger makes no text domain, since those are never freed. It has the context of one that exists. */
export function domainOf(family: Family): Origin['domain'] {
  return (family.source ??= textSources.get(family.domain)) ?? { context: NO_CONTEXT };
}

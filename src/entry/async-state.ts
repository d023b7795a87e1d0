import type { AsyncLocalStorage } from 'node:async_hooks';
import { type Ambient, storage } from '../message/ambient';
import { NO_CONTEXT } from '../value/context';
import type { Report, ScopeId } from './entry';
import type { Detail } from './modes';
import type { Mask } from './reasons';

/** A try block or a scope's listener: something that a report passes on its way to the dispatchers. */
export interface Station {
  readonly outer: Station | undefined;
  /** What it takes even if no dispatcher needs it. */
  readonly wanted: Mask;
  readonly detail: Detail | undefined;
  /** False once a block has ended. */
  readonly isOpen: boolean;
  /** Whether it catches what is thrown. */
  readonly isBlock: boolean;
  /** Returns whether the report travels on. */
  receive(entry: Report): boolean;
}

/** What follows the flow of control across async calls. */
export interface Frame extends Ambient {
  readonly scope: ScopeId | undefined;
  readonly station: Station | undefined;
  /** The dispatchers whose back-ends this code runs for. They do not get what it reports. */
  readonly muted: readonly object[] | undefined;
}

export const frames = storage as AsyncLocalStorage<Frame | undefined>;

export const ROOT: Frame = {
  locale: undefined,
  context: NO_CONTEXT,
  scope: undefined,
  station: undefined,
  muted: undefined,
};

export function currentFrame(): Frame {
  return frames.getStore() ?? ROOT;
}

/** The nearest station that is still open, so that ended blocks do not pile up behind long-lived work. */
export function openStation(frame: Frame): Station | undefined {
  let { station } = frame;
  while (station && !station.isOpen) station = station.outer;
  return station;
}

export function isInBlock(frame: Frame): boolean {
  return openStation(frame)?.isBlock === true;
}

import { callable, refuse } from '../../src/support/check';
import type { FatalHandler } from './failure';
import type { SiteOptions } from './options';

/** The options of the Express and Fastify adapters. */
export interface FrameworkOptions extends Omit<SiteOptions, 'limits'> {
  /** Asked in order about each uncaught fatal report, until one returns an answer. */
  fatalHandlers?: readonly FatalHandler[];
}

export function fatalHandlersOf({ fatalHandlers = [] }: FrameworkOptions, caller: string): FatalHandler[] {
  const where = `${caller}.fatalHandlers`;
  if (!Array.isArray(fatalHandlers)) refuse(where, fatalHandlers, 'a list of functions');
  return fatalHandlers.map((handler) => callable<FatalHandler>()(handler, where));
}

import type { IncomingMessage } from 'node:http';
import type { Entry } from '../../src/index';
import type { AdapterOptions } from '../http/options';
import type { Context } from './context';

/** The options that the router, Express and Fastify share. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an interface, so that applications can augment it
export interface SiteOptions extends AdapterOptions<IncomingMessage> {}

/** Gives the id of the request's session, if it has one. */
export type SessionId = NonNullable<SiteOptions['sessionId']>;

/** Gets an uncaught fatal report, which has been logged. Returns the answer, or any false value to pass. */
export type FatalHandler = (entry: Entry, c: Context) => unknown;

/** The options of the Express and Fastify adapters. */
export interface FrameworkOptions extends Omit<SiteOptions, 'limits'> {
  /** Asked in order about each uncaught fatal report, until one returns an answer. Default: none. */
  fatalHandlers?: readonly FatalHandler[];
}

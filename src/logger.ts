/**
 * A logger with pino's methods, whose calls are reports.
 * @module reasonlog/logger
 */
/** @internal Starts the library. The declarations leave this out, since it would bring in Node's types. */
import './index';

// A user's compiler can name a type only through an entry point that is part of the program.
export type {} from './core';
export { createLogger } from './logger/create';
export { nestLogger } from './logger/nest';
export type { ChildOptions, Logger, LoggerOptions, LogMethod, NestLogger, Serializers } from './logger/types';

// "reasonlog/pino" on Node. As with pino, the module is the function.
/** @internal Starts the library. */
import './index';
import { pino } from './pino/pino';

export = pino;

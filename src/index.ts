/**
 * Reports, errors, messages and dispatchers. `reasonlog/core` has the same, without what needs Node.
 * @module reasonlog
 */
import type { CallbackOptions } from './backends/callback';
import type { ConsoleOptions } from './backends/console';
import type { FileDispatcher, FileOptions } from './backends/file/options';
import type { HttpOptions } from './backends/http/http';
import type { Log4jsOptions } from './backends/log4js/log4js';
import type { LoggerTypeOptions } from './backends/logger';
import type { SyslogOptions } from './backends/syslog/options';
import type { Dispatcher } from './dispatch/dispatcher';
import type { Dispatchers } from './dispatch/registry';
import type { CaptureOptions } from './node/capture';
import { addNodeFeatures, startOnNode } from './setup/node';
import { dispatchers as portable } from './setup/portable-dispatchers';
import { lazy } from './support/lazy';

startOnNode();
addNodeFeatures();

type BuiltIn = {
  console: { options: ConsoleOptions; dispatcher: Dispatcher };
  file: { options: FileOptions; dispatcher: FileDispatcher };
  syslog: { options: SyslogOptions; dispatcher: Dispatcher };
  log4js: { options: Log4jsOptions; dispatcher: Dispatcher };
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
  logger: { options: LoggerTypeOptions; dispatcher: Dispatcher; mayBeRegistered: true };
  http: { options: HttpOptions; dispatcher: Dispatcher; mayBeRegistered: true };
};

/**
 * Decides where reports go. All installed copies of the package share these.
 * @example
 * dispatchers.open('log', { type: 'file', to: 'app.log', format: 'json' });
 */
export const dispatchers = portable as unknown as Dispatchers<BuiltIn>;

const capturing = lazy((): typeof import('./node/capture') => require('./node/capture'));

/**
 * Turns `console.*` calls, process warnings and uncaught errors into reports. Returns a function that undoes that.
 * @example
 * const stop = capture();
 * console.warn('%d retries left', 2); // now a WARNING
 * stop();
 */
export function capture(options: CaptureOptions = {}): () => void {
  return capturing().startCapture(options);
}

export * from './setup/api';
export type { ConsoleOptions } from './backends/console';
export type { FileDispatcher, FileOptions, Period, RotateOptions } from './backends/file/options';
export type { Log4jsOptions } from './backends/log4js/log4js';
export type { SyslogOptions } from './backends/syslog/options';
export type { CaptureOptions } from './node/capture';

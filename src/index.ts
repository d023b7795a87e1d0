import type { CallbackOptions } from './backends/callback';
import type { ConsoleOptions } from './backends/console';
import type { FileDispatcher, FileOptions } from './backends/file/options';
import type { Log4jsOptions } from './backends/log4js/log4js';
import type { LoggerTypeOptions } from './backends/logger';
import type { SyslogOptions } from './backends/syslog/options';
import type { Dispatcher } from './dispatch/dispatcher';
import { type Dispatchers, registry } from './dispatch/registry';
import type { CaptureOptions } from './node/capture';
import { installNode } from './node/install';
import { start } from './start';
import { lazy } from './support/lazy';

installNode();
start();

type BuiltIn = {
  console: { options: ConsoleOptions; dispatcher: Dispatcher };
  file: { options: FileOptions; dispatcher: FileDispatcher };
  syslog: { options: SyslogOptions; dispatcher: Dispatcher };
  log4js: { options: Log4jsOptions; dispatcher: Dispatcher };
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
  logger: { options: LoggerTypeOptions; dispatcher: Dispatcher };
};

/** Decides where reports go. All installed copies of the package share these. */
export const dispatchers = registry as unknown as Dispatchers<BuiltIn>;

const capturing = lazy((): typeof import('./node/capture') => require('./node/capture'));

/** Routes `console.*`, process warnings and uncaught errors into reports. Returns its undo. */
export function capture(options: CaptureOptions = {}): () => void {
  return capturing().startCapture(options);
}

export * from './api';
export type { ConsoleOptions } from './backends/console';
export type { FileDispatcher, FileOptions, Period, RotateOptions } from './backends/file/options';
export type { Log4jsOptions } from './backends/log4js/log4js';
export type { SyslogOptions } from './backends/syslog/options';
export type { CaptureOptions } from './node/capture';

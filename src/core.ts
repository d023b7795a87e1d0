// The package without Node: "reasonlog/core", and "reasonlog" itself in browsers and at the edge.
import type { CoreConsoleOptions } from './backends/browser-console';
import type { CallbackOptions } from './backends/callback';
import type { LoggerTypeOptions } from './backends/logger';
import type { Dispatcher } from './dispatch/dispatcher';
import { type Dispatchers, registry } from './dispatch/registry';

/** The types of dispatcher that need nothing of Node, each with its options and the dispatcher that it gives. */
export type CoreTypes = {
  console: { options: CoreConsoleOptions; dispatcher: Dispatcher };
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
  logger: { options: LoggerTypeOptions; dispatcher: Dispatcher };
};

/** Decides where reports go. All installed copies of the package share these. */
export const dispatchers = registry as unknown as Dispatchers<CoreTypes>;

export * from './core-base';

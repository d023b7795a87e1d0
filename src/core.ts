// The package without Node: "reasonlog/core", and "reasonlog" itself in browsers and at the edge.
import type { CoreConsoleOptions } from './backends/browser-console';
import type { CallbackOptions } from './backends/callback';
import type { LoggerTypeOptions } from './backends/logger';
import type { Dispatcher } from './dispatch/dispatcher';
import { type Dispatchers, registry } from './dispatch/registry';

type BuiltIn = {
  console: { options: CoreConsoleOptions; dispatcher: Dispatcher };
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
  logger: { options: LoggerTypeOptions; dispatcher: Dispatcher };
};

/** Decides where reports go. All installed copies of the package share these. */
export const dispatchers = registry as unknown as Dispatchers<BuiltIn>;

export * from './core-base';

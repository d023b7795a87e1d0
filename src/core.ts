// The package without Node: "reasonlog/core", and "reasonlog" itself in browsers and at the edge.
import type { CoreConsoleOptions } from './backends/browser-console';
import type { CallbackOptions } from './backends/callback';
import type { LoggerTypeOptions } from './backends/logger';
import type { Dispatcher } from './dispatch/dispatcher';
import { type Dispatchers, registry, start } from './dispatch/registry';
import { needsNode, platform } from './support/platform';

/** The types of dispatcher that need nothing of Node, each with its options and the dispatcher that it gives. */
export type CoreTypes = {
  console: { options: CoreConsoleOptions; dispatcher: Dispatcher };
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
  logger: { options: LoggerTypeOptions; dispatcher: Dispatcher };
};

/**
 * jest's jsdom environment asks for the browser's package while it runs on Node, where a program may open files.
 * Only a module that is not in a bundle has a file name, and the call is one that no bundler follows.
 */
function nodeEntryPoint(): { capture(): unknown } | undefined {
  const own = typeof module === 'object' ? module : undefined;
  return platform.simulatesPage() && own?.filename ? own.require('./index') : undefined;
}

/** @internal So that a program for Node still builds, and is told what it lacks. */
export const capture = nodeEntryPoint()?.capture ?? needsNode('capture()').run;

start();

/** Decides where reports go. All installed copies of the package share these. */
export const dispatchers = registry as unknown as Dispatchers<CoreTypes>;

export * from './api';

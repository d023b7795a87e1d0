// The package without Node: "reasonlog/core", and "reasonlog" itself in browsers and at the edge.
import { browserConsoleType } from './backends/browser-console';
import { start } from './setup/start';
import { needsNode } from './support/platform';

start(browserConsoleType);

/** @internal So that a program for Node still builds, and is told what it lacks. */
export const capture = needsNode('capture()');

export * from './setup/api';
export { dispatchers } from './setup/portable-dispatchers';

// The core but for `dispatchers`, which a page's bundle can do without.
import { start } from './start';
import { needsNode, platform } from './support/platform';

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

export * from './api';

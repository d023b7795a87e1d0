// The core as CommonJS, for what asks for a browser's or an edge runtime's package but is no bundler.
import { browserConsoleType } from '../backends/browser-console';
import { needsNode, platform } from '../support/platform';
import { start } from './start';

// jest's jsdom environment is such a case, and runs on Node, where a program may open files. Only a module that is
// not in a bundle has a file name, and a bundler would follow `module.require()` but not `own.require()`.
const own = module;
const onNode: typeof import('../index') | undefined =
  platform.simulatesPage() && own.filename ? own.require('./index.js') : undefined;

if (!onNode) start(browserConsoleType);

export const capture = onNode?.capture ?? needsNode('capture()');

export * from './api';
export { dispatchers } from './portable-dispatchers';

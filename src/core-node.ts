// "reasonlog/core" on Node, where a report belongs on stderr whichever entry point is loaded first.
import { registry } from './dispatch/registry';
import { installProcess } from './node/install';
import { start } from './start';

installProcess();
start();

export const dispatchers = registry;

export * from './api';

// "reasonlog/core" on Node, where a report belongs on stderr whichever entry point is loaded first.
import { registry, start } from './dispatch/registry';
import { installProcess } from './node/install';

installProcess();
start();

export const dispatchers = registry;

export * from './api';

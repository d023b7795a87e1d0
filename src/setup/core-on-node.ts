// "reasonlog/core" on Node, where a report belongs on stderr whichever entry point is loaded first.
import { startOnNode } from './node';

startOnNode();

export * from './api';
export { dispatchers } from './portable-dispatchers';

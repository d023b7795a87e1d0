// What "reasonlog" and "reasonlog/core" have in common.
import { browserConsoleType } from './backends/browser-console';
import { callbackType } from './backends/callback';
import { defineTypes } from './dispatch/types';
import { lazy } from './support/lazy';
import { needsNode } from './support/platform';

const logger = lazy((): typeof import('./backends/logger') => require('./backends/logger'));
const refused = (type: string): (() => never) => needsNode<() => never>(`the dispatcher type "${type}"`).run;

// node/install.ts replaces the console type and those that are refused.
defineTypes({
  console: () => browserConsoleType,
  file: refused('file'),
  syslog: refused('syslog'),
  log4js: refused('log4js'),
  callback: () => callbackType,
  logger: () => logger().loggerType,
});

export { Message } from './message/message';
export { ReportError } from './entry/report-error';
export { textdomain } from './report/domain';
export {
  report,
  __,
  __x,
  __n,
  __nx,
  __xn,
  __p,
  __px,
  __np,
  __npx,
  __mf,
  N__,
  N__n,
  N__w,
} from './report/default-domain';

export type { HostLogger, LoggerTypeOptions } from './backends/logger';
export type { Backend, BackendFactory, BackendHost, BackendTraits, TypeOptions } from './dispatch/backend';
export type { Dispatcher, DispatcherOptions, DispatcherStats, Filter } from './dispatch/dispatcher';
export type { Entry } from './entry/entry';
export type { ReportOptions } from './entry/options';
export type { Mode } from './entry/modes';
export type { Accept, Reason } from './entry/reasons';
export type { Reporter } from './report/reporter';
export type { TryOptions, TryResult } from './report/try';
export type { Domain } from './report/domain';
export type { Translator } from './translate/translator';

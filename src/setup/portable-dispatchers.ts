import type { CoreConsoleOptions } from '../backends/browser-console';
import { type CallbackOptions, callbackType } from '../backends/callback';
import type { HttpOptions } from '../backends/http/http';
import type { LoggerTypeOptions } from '../backends/logger';
import { defineTypes, offerTypes } from '../dispatch/built-in';
import type { Dispatcher } from '../dispatch/dispatcher';
import { type Dispatchers, registry } from '../dispatch/registry';
import { needsNode } from '../support/platform';

/** The types of dispatcher that work in every runtime. */
type PortableTypes = {
  console: { options: CoreConsoleOptions; dispatcher: Dispatcher };
  callback: { options: CallbackOptions; dispatcher: Dispatcher };
  logger: { options: LoggerTypeOptions; dispatcher: Dispatcher; mayBeRegistered: true };
  http: { options: HttpOptions; dispatcher: Dispatcher; mayBeRegistered: true };
};

defineTypes({
  file: needsNode('the dispatcher type "file"'),
  syslog: needsNode('the dispatcher type "syslog"'),
  log4js: needsNode('the dispatcher type "log4js"'),
  callback: () => callbackType,
});
offerTypes({
  logger: () => require('../backends/logger').loggerType,
  http: () => require('../backends/http/http').httpType,
});

/** Decides where reports go. All installed copies of the package share these. */
export const dispatchers = registry as unknown as Dispatchers<PortableTypes>;

import type { Dispatcher } from '../dispatch/dispatcher';
import type { DriverType } from '../dispatch/driver';
import type { Entry } from '../entry/entry';
import { callable } from '../support/check';

/** The options of the `callback` type. */
export interface CallbackOptions {
  /** Gets each report. `flush()` and `close()` wait for a promise that it returns. */
  callback: (entry: Entry, dispatcher: Dispatcher) => unknown;
}

const OPTIONS = { callback: callable<CallbackOptions['callback']>() };

export const callbackType: DriverType<typeof OPTIONS> = {
  options: OPTIONS,
  create(options, { dispatcher }, where) {
    const callback = OPTIONS.callback(options.callback, `${where}.callback`);
    return { isForeign: true, skipsFormat: true, write: (entry) => callback(entry, dispatcher) };
  },
};

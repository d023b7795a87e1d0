import type { Dispatcher } from '../dispatch/dispatcher';
import type { BackendType } from '../dispatch/backend';
import type { Entry } from '../entry/entry';
import { callable } from '../support/check';

/** The options of the `callback` type. */
export interface CallbackOptions {
  /** Gets each report. `flush()` and `close()` wait for a promise that it returns. */
  callback: (entry: Entry, dispatcher: Dispatcher) => unknown;
}

const OPTIONS = { callback: callable<CallbackOptions['callback']>() };

export const callbackType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  factory(options, dispatcher, host) {
    const callback = OPTIONS.callback(options.callback, `${host.where}.callback`);
    host.declare({ reads: 'entry' });
    return { write: (entry) => callback(entry, dispatcher) as void | PromiseLike<unknown> };
  },
};
